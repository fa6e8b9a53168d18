import {
  type CST,
  type Document,
  isAlias,
  isMap,
  isScalar,
  type Pair,
  type ParsedNode,
  parseAllDocuments,
  type YAMLSeq,
} from 'yaml'
import { checkYaml } from '../../shared/yaml-limits.js'
import { type Block, dataOfBlock, type Outline, type Place, rootBlock, SETTING } from './format.js'
import { columnOf, endOfLine } from './lines.js'

/** Half of what a spec may have, because a merge holds two parsed versions of its file at once. */
export const MOST_TOKENS = 750_000
/** The library's own search for doubled keys is quadratic, and the outline shows them anyway. */
const OPTIONS = { uniqueKeys: false, keepSourceTokens: true, logLevel: 'error', prettyErrors: false } as const

/** Each document is a place, and an item of the data. Its `---` counts among the comments above its first key. */
export function outlineYaml(text: string): Outline | undefined {
  checkYaml(text, MOST_TOKENS)
  const documents = [...parseAllDocuments(text, OPTIONS)]
  if (documents.some(({ errors }) => errors.length > 0)) return undefined
  try {
    const starts = documents.map(({ range }, index) => (index === 0 ? 0 : range[0] - columnOf(text, range[0])))
    const { end } = rootBlock(text, 'map', [])
    const places = documents.map((document, index) =>
      documentPlace(text, document, starts[index] ?? 0, (starts[index + 1] ?? end + 1) - 1),
    )
    const data = documents.map((document) => document.toJS({ maxAliasCount: 10_000 }))
    return { root: rootBlock(text, 'set', places), data }
  } catch {
    // An alias has no anchor, or there are too many.
    return undefined
  }
}

function documentPlace(text: string, { contents }: Document.Parsed, start: number, end: number): Place {
  const inner = valuePlace(text, contents, start)
  const isBare = inner.block && !inner.block.hasCommas
  const places = inner.end > inner.start ? [{ ...inner, key: '', isWrapper: true }] : []
  const block: Block = { ...(isBare ? (inner.block as Block) : { kind: 'map', places }), start, end }
  // Kubernetes manifests, the commonest files with several documents, name theirs like this.
  const { kind, metadata } = Object(inner.value)
  const variant = JSON.stringify([kind, metadata?.name])
  return { key: 'document', variant, isWrapper: true, start, valueStart: start, end, value: inner.value, block }
}

/** `opened` is just after the colon or dash that the value follows. */
function valuePlace(text: string, node: ParsedNode | null, opened: number): Place {
  if (!node || node.range[0] === node.range[1]) {
    const end = afterProperties(text, opened)
    return { start: opened, valueStart: opened, end, value: withProperties(node, null) }
  }
  const [start, valueEnd] = node.range
  if (isAlias(node)) return { start, valueStart: start, end: valueEnd, value: `*alias ${node.source}` }
  if (isScalar(node)) {
    const end = start + text.slice(start, valueEnd).replace(/\n[ \t\n]*$/, '').length
    // Numbers are often versions, and then 3.10 is not another spelling of 3.1. In YAML 1.1, no is not "no".
    const isBareBool = node.type === 'PLAIN' && /^(?:yes|no|on|off)$/i.test(node.source)
    const value = typeof node.value === 'number' || isBareBool ? `bare ${node.source}` : node.value
    return { start, valueStart: start, end, value: withProperties(node, value) }
  }
  const places = isMap(node) ? node.items.map((pair) => pairPlace(text, pair)) : asSettings(itemPlaces(text, node))
  const kind = isMap(node) ? 'map' : 'list'
  const block: Block = node.flow
    ? { kind, start: start + 1, end: valueEnd - 1, hasCommas: true, places }
    : {
        kind,
        start: Math.min(afterProperties(text, opened), places[0]?.start ?? start),
        end: endOfBlock(text, places),
        places,
      }
  return { start, valueStart: start, end: node.flow ? valueEnd : block.end, value: dataOfBlock(block), block }
}

function pairPlace(text: string, { key, value, srcToken }: Pair<ParsedNode, ParsedNode | null>): Place {
  const colon = srcToken?.sep?.find(({ type }) => type === 'map-value-ind')
  const lead = srcToken?.start.find(({ type }) => ['anchor', 'tag', 'explicit-key-ind'].includes(type))
  const name = isScalar(key) ? String(key.value) : text.slice(key.range[0], key.range[1])
  const place = valuePlace(text, value, colon ? colon.offset + 1 : key.range[1])
  return { ...place, key: name, start: lead?.offset ?? key.range[0] }
}

function itemPlaces(text: string, list: YAMLSeq.Parsed): Place[] {
  const items = list.items as ParsedNode[]
  if (list.flow) return items.map((item) => valuePlace(text, item, item.range[0]))
  const dashes = (list.srcToken as CST.BlockSequence).items.flatMap(({ start }) =>
    start.filter(({ type }) => type === 'seq-item-ind'),
  )
  return dashes.map(({ offset }, index) => ({ ...valuePlace(text, items[index] ?? null, offset + 1), start: offset }))
}

/** A list of `NAME=value`, or of `name` and `value`, is a mapping in all but form. */
function asSettings(items: Place[]): Place[] {
  const names = items.map(({ value }): unknown => {
    if (typeof value === 'string') return /^[A-Z_][A-Z\d_]*(?==)/.exec(value)?.[0]
    const { name, ...rest } = Object(value)
    return /^value(?:From)?$/.test(Object.keys(rest).join()) ? name : undefined
  })
  if (!names.every((name) => typeof name === 'string')) return items
  return items.map((item, index) => ({ ...item, key: names[index], league: SETTING }))
}

/** Comments below the last member are the block's own if they are indented as far, and further than what follows. */
function endOfBlock(text: string, places: Place[]): number {
  const last = places.at(-1) as Place
  const column = columnOf(text, last.start)
  const end = endOfLine(text, last.end)
  const comments = new RegExp(`(?:\\n {${column},}#[^\\n]*)+(?=\\n(?! {${column}}))`, 'y')
  comments.lastIndex = end
  return end + (column > 0 ? (comments.exec(text)?.[0].length ?? 0) : 0)
}

function afterProperties(text: string, offset: number): number {
  const properties = /(?:[ \t]+[&!][^\s,\]}]*)*/y
  properties.lastIndex = offset
  return offset + (properties.exec(text)?.[0].length ?? 0)
}

/** A new anchor or tag is a change too. */
function withProperties(node: ParsedNode | null, value: unknown): unknown {
  return node?.anchor || node?.tag ? `&${node.anchor} !${node.tag} ${JSON.stringify(value)}` : value
}
