import { expect } from 'vitest'
import { generate } from '../../src/index.js'
import { failure, group, read, tree, write } from '../support/index.js'

const specOf = (file, node) => `vars: {v: {default: 'a"b'}}\ntree:\n  ${file}: ${node}\n`

/** Runs one node twice on a file, and returns the file. The second run must change nothing. */
export async function edited(before, node, file = 'f', options = {}) {
  if (before !== undefined) write({ [`out/${file}`]: before })
  await generate(group(specOf(file, node)), { dir: 'out', ...options })
  expect((await generate('./g', { dir: 'out', ...options })).changes[0].action).toBe('unchanged')
  return read(`out/${file}`)
}

/** The error of a node that must write nothing. */
export async function refused(before, node, file = 'f') {
  write({ [`out/${file}`]: before })
  const error = await failure(generate(group(`${specOf(file, node)}  other:\n`), { dir: 'out' }))
  expect(tree('out')).toEqual({ [file]: before })
  return error
}
