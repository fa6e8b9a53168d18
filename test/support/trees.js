import { parseTree } from '../../src/index.js'

export function flatten(nodes, parent = '') {
  return nodes.flatMap(({ name, type, target, children = [] }) => [
    `${parent}${name}${type === 'dir' ? '/' : ''}${type === 'link' ? `->${target}` : ''}`,
    ...flatten(children, `${parent}${name}/`),
  ])
}

export async function paths(text, options) {
  return flatten((await parseTree(text, options)).children)
}

/** A text's paths, the contents of its files, and the warnings. */
export async function reading(text, options) {
  const warnings = []
  const { children } = await parseTree(text, { ...options, onWarning: (warning) => warnings.push(warning) })
  return { paths: flatten(children), contents: Object.fromEntries(contentsOf(children)), warnings }
}

function contentsOf(nodes, parent = '') {
  return nodes.flatMap(({ name, content, children = [] }) =>
    content === undefined ? contentsOf(children, `${parent}${name}/`) : [[parent + name, content]],
  )
}
