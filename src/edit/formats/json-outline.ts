import type { Node, ParseError, ParseOptions } from 'jsonc-parser'
import { MAX_MERGED_VALUES } from '../../shared/data-limits.js'
import { parseJsonTree } from '../../shared/json-tree.js'
import { type Block, dataOfBlock, type Format, type Outline, type Place, rootBlock } from './format.js'

const EXACT_DIGITS = 15
const LENIENT = { allowTrailingComma: true, allowEmptyContent: true }

/** Without comments and last commas. A file that had none may be read by a program that refuses them. */
export const strictJsonFormat: Format = {
  name: 'JSON',
  outline: (text) => outlineJson(text, [], { disallowComments: true, allowEmptyContent: true }),
}

/** The whole value is the one place of the root. What is wrong with the text is put into `errors`. */
export function outlineJson(
  text: string,
  errors: ParseError[] = [],
  options: ParseOptions = LENIENT,
): Outline | undefined {
  const tree = parseJsonTree(text, errors, options, { most: MAX_MERGED_VALUES })
  if (errors.length > 0) return undefined
  const places = tree ? [{ ...placeOf(text, tree), key: '', isWrapper: true }] : []
  return { root: rootBlock(text, 'map', places), data: tree && dataOf(tree) }
}

function placeOf(text: string, node: Node): Place {
  const [start, end] = [node.offset, node.offset + node.length]
  const children = node.children ?? []
  if (node.type === 'property') return { ...placeOf(text, children[1] as Node), key: children[0]?.value, start }
  if (node.type !== 'object' && node.type !== 'array') {
    // As a number, a long one would lose digits.
    const isLong = node.type === 'number' && node.length > EXACT_DIGITS
    return { start, valueStart: start, end, value: isLong ? `number ${text.slice(start, end)}` : node.value }
  }
  const kind = node.type === 'object' ? 'map' : 'list'
  const block: Block = {
    kind,
    start: start + 1,
    end: end - 1,
    hasCommas: true,
    places: children.map((child) => placeOf(text, child)),
  }
  return { start, valueStart: start, end, value: dataOfBlock(block), block }
}

function dataOf(node: Node): unknown {
  const children = node.children ?? []
  if (node.type === 'array') return children.map(dataOf)
  if (node.type !== 'object') return node.value
  return Object.fromEntries(children.map((property) => property.children?.map(dataOf) ?? []))
}
