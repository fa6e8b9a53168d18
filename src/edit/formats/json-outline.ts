import { type Node, type ParseError, parseTree } from 'jsonc-parser'
import { type Block, dataOfBlock, type Outline, type Place, rootBlock } from './format.js'

/** The whole value is the one place of the root. What is wrong with the text is put into `errors`. */
export function outlineJson(text: string, errors: ParseError[] = []): Outline | undefined {
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true })
  if (errors.length > 0) return undefined
  const places = tree ? [{ ...placeOf(tree), key: '', isWrapper: true }] : []
  return { root: rootBlock(text, 'map', places), data: places[0]?.value }
}

function placeOf(node: Node): Place {
  const [start, end] = [node.offset, node.offset + node.length]
  const children = node.children ?? []
  if (node.type === 'property') return { ...placeOf(children[1] as Node), key: children[0]?.value, start }
  if (node.type !== 'object' && node.type !== 'array') return { start, valueStart: start, end, value: node.value }
  const kind = node.type === 'object' ? 'map' : 'list'
  const block: Block = { kind, start: start + 1, end: end - 1, hasCommas: true, places: children.map(placeOf) }
  return { start, valueStart: start, end, value: dataOfBlock(block), block }
}
