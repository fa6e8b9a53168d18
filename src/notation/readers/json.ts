import { findNodeAtLocation, type Node, type ParseError, printParseErrorCode } from 'jsonc-parser'
import type { Spot } from '../../shared/errors.js'
import { parseJsonTree } from '../../shared/json-tree.js'
import { MAX_DEPTH } from '../../shared/limits.js'
import type { Branch } from '../branch.js'
import type { Builder } from '../builder.js'
import { type Block, textOfBlock, unreadable } from '../source-block.js'
import type { Reading } from './contract.js'

const TREE_J_TYPES: Record<string, 'file' | 'dir' | 'link' | undefined> = {
  directory: 'dir',
  file: 'file',
  link: 'link',
}

interface Walk {
  builder: Builder
  spot: (offset: number) => Spot
}

/** Nested objects, a flat map of paths, arrays of paths and arrays of segments, in any mix. */
export function readJson(block: Block, { builder }: Reading): void {
  const text = textOfBlock(block)
  const walk = { builder, spot: (offset: number): Spot => ({ source: block.source, offset: block.start + offset }) }
  const errors: ParseError[] = []
  // `tree -J` takes an object and a list for each folder.
  const root = parseJsonTree(
    text,
    errors,
    { allowTrailingComma: true },
    { spot: walk.spot, deepest: MAX_DEPTH * 2 + 2 },
  )
  const [error] = errors
  if (error || !root) {
    const problem = error
      ? printParseErrorCode(error.error)
          .replace(/(?<=.)[A-Z]/g, ' $&')
          .toLowerCase()
      : 'it is empty'
    throw unreadable(
      `invalid JSON: ${problem}`,
      walk.spot(error?.offset ?? 0),
      'mend it here, or name another notation with --from',
    )
  }
  builder.isFlat = true
  builder.evidence.isExact = true
  readChildren(root, builder.root, walk)
}

function readChildren(node: Node, parent: Branch, walk: Walk): void {
  if (node.type !== 'object' && node.type !== 'array') throw unexpected(node, walk)
  for (const child of node.children ?? []) {
    if (node.type === 'object') readProperty(child, parent, walk)
    else if (child.type === 'object') readRecord(child, parent, walk)
    else readItem(child, parent, walk)
  }
}

function readProperty(property: Node, parent: Branch, walk: Walk): void {
  const [key, value] = property.children as [Node, Node]
  const at = walk.spot(key.offset)
  if (value.value === false) return
  if (value.value === true) addPath(key.value, at, parent, walk)
  else if (value.type === 'string' || (value.type === 'null' && !key.value.endsWith('/'))) {
    walk.builder.add(parent, key.value, { at, type: 'file', content: value.value || undefined })
  } else {
    const folder = walk.builder.add(parent, key.value, { at, type: 'dir' })
    if (value.type !== 'null') readChildren(value, folder, walk)
  }
}

function readItem(item: Node, parent: Branch, walk: Walk): void {
  const at = walk.spot(item.offset)
  const segments = item.type === 'array' ? (item.children ?? []) : [item]
  const odd = segments.find(({ type }) => type !== 'string')
  if (odd) throw unexpected(odd, walk)
  addPath(segments.map(({ value }) => value).join('/'), at, parent, walk)
}

/** An item of `tree -J`, or else nested objects in a list. */
function readRecord(item: Node, parent: Branch, walk: Walk): void {
  const [kind, name, target, contents] = ['type', 'name', 'target', 'contents'].map((key) =>
    findNodeAtLocation(item, [key]),
  )
  if (kind?.value === 'report') return
  const type = Object.hasOwn(TREE_J_TYPES, kind?.value) ? TREE_J_TYPES[kind?.value] : undefined
  if (!type || name?.type !== 'string') {
    readChildren(item, parent, walk)
    return
  }
  const facts = { at: walk.spot(name.offset), type, target: type === 'link' ? String(target?.value) : undefined }
  const branch = walk.builder.add(parent, name.value, facts)
  if (contents && type === 'dir') readChildren(contents, branch, walk)
}

function addPath(path: string, at: Spot, parent: Branch, { builder }: Walk): void {
  builder.add(parent, path, path.endsWith('/') ? { at, type: 'dir', slashed: true } : { at })
}

function unexpected(node: Node, { spot }: Walk): Error {
  const hint = 'null is a file, {} a folder and a string the content; a list holds paths'
  return unreadable(`a ${node.type} has no meaning here`, spot(node.offset), hint)
}
