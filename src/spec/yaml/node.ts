import { checkData } from '../../shared/data-limits.js'
import type { Value } from '../value.js'

/**
 * YAML as it was typed. Scalars keep their text, because `1.10` and `0755` must not turn into numbers, and
 * keys keep their order. Values from arguments and from the API take the same form, to pass the same checks.
 */
export type YamlNode = YamlScalar | YamlList | YamlMap

export interface YamlScalar {
  kind: 'scalar'
  text: string
  quoted: boolean
  offset: number
  end?: number
  tag?: string
  /** What follows a tag that is none of YAML's own. `text` then has both, as an expression may start with `!`. */
  untagged?: YamlScalar
}

export interface YamlList {
  kind: 'list'
  items: YamlNode[]
  offset: number
  tag?: string
  /** An argument such as `[id]` as it was typed, for a var that takes text. */
  typed?: string
}

export interface YamlMap {
  kind: 'map'
  entries: YamlEntry[]
  offset: number
  tag?: string
}

export interface YamlEntry {
  key: string
  offset: number
  value: YamlNode
}

const NULLS = new Set(['', '~', 'null', 'Null', 'NULL'])
const BOOLEANS = new Map([
  ['true', true],
  ['True', true],
  ['false', false],
  ['False', false],
])

export function isNull(node: YamlNode): boolean {
  return node.kind === 'scalar' && !node.quoted && NULLS.has(node.text)
}

export function entriesOf(node: YamlNode | undefined): YamlEntry[] {
  return node?.kind === 'map' ? node.entries : []
}

export function itemsOf(node: YamlNode | undefined): YamlNode[] {
  return node?.kind === 'list' ? node.items : []
}

/** The value under a key; nothing if it is absent or null. */
export function field(node: YamlNode | undefined, key: string): YamlNode | undefined {
  const value = entriesOf(node).find((entry) => entry.key === key)?.value
  return value && !isNull(value) ? value : undefined
}

export function textOf(node: YamlNode | undefined): string | undefined {
  return node?.kind === 'scalar' ? node.text : undefined
}

export function textsOf(node: YamlNode | undefined): string[] | undefined {
  return node?.kind === 'list' ? node.items.flatMap((item) => textOf(item) ?? []) : undefined
}

export function isTrue(node: YamlNode | undefined): boolean {
  return node !== undefined && toValue(node) === true
}

/** Text becomes a number only if it prints back the same. */
export function toValue(node: YamlNode): Value {
  if (node.kind === 'list') return node.items.map(toValue)
  if (node.kind === 'map') {
    // No prototype: `__proto__` and `constructor` are fair keys.
    const object: Record<string, Value> = Object.create(null)
    for (const { key, value } of node.entries) object[key] = toValue(value)
    return object
  }
  if (node.quoted) return node.text
  if (NULLS.has(node.text)) return null
  const number = Number(node.text)
  return BOOLEANS.get(node.text) ?? (Number.isFinite(number) && String(number) === node.text ? number : node.text)
}

export function fromValue(value: Value, offset = 0): YamlNode {
  return nodeOf(checkData(value), offset)
}

function nodeOf(value: Value, offset: number): YamlNode {
  if (Array.isArray(value)) return { kind: 'list', items: value.map((item) => nodeOf(item, offset)), offset }
  if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).map(([key, item]) => ({ key, offset, value: nodeOf(item, offset) }))
    return { kind: 'map', entries, offset }
  }
  return { kind: 'scalar', text: String(value), quoted: typeof value === 'string', offset }
}

export function scalarsIn(node: YamlNode | undefined): YamlScalar[] {
  if (!node) return []
  if (node.kind === 'scalar') return [node]
  return (node.kind === 'list' ? node.items : node.entries.map((entry) => entry.value)).flatMap(scalarsIn)
}
