import type { TreeNode } from '../../spec/model.js'
import { formatMode } from '../../spec/tree.js'
import { quote } from './names.js'

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

export function writeDirtt(nodes: TreeNode[]): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<dirtt>', ...elements(nodes, '  '), '</dirtt>']
  return `${lines.join('\n')}\n`
}

function elements(nodes: TreeNode[], margin: string): string[] {
  return nodes.flatMap(({ name, type, target, mode, owner, group, children = [] }) => {
    const attributes = Object.entries({
      [name.startsWith('/') ? 'dirname' : 'basename']: protect(name),
      ...(name.startsWith('/') && { basename: '.' }),
      ref: target && protect(target),
      perms: mode === undefined ? undefined : formatMode(mode),
      username: owner,
      group,
    }).flatMap(([key, value]) =>
      value ? ` ${key}="${value.replace(/[&<>"]/g, (symbol) => ENTITIES[symbol] as string)}"` : [],
    )
    const opening = `${margin}<${type}${attributes.join('')}`
    return children.length === 0
      ? `${opening}/>`
      : [`${opening}>`, ...elements(children, `${margin}  `), `${margin}</${type}>`]
  })
}

/** Quotes what XML cannot hold, and what would be taken for a placeholder. */
function protect(name: string): string {
  const quoted = quote(name).replace(/(?<=[{$])\{/g, '\\u007b')
  return quoted === `"${name}"` ? name : quoted
}
