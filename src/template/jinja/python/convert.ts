import { MAX_DEPTH, MAX_NODES, overLimit } from '../../../shared/limits.js'
import type { Value } from '../../../spec/value.js'
import { repr, str } from './print.js'
import { Dict, Float, Instance, itemsOf, Markup, type PyValue, Tuple, Undefined } from './values.js'

/** A whole number becomes an int, since a Value cannot tell 1.0 from 1. */
export function fromValue(value: Value): PyValue {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? value + 0 : new Float(value)
  if (value === null || typeof value !== 'object') return value
  if (Array.isArray(value)) return value.map(fromValue)
  return new Dict(Object.entries(value).map(([key, item]) => [key, fromValue(item)]))
}

/** What a Value has no type for becomes its text: keys, dates, paths, and ints beyond 2^53. */
export function toValue(root: PyValue): Value {
  let nodes = 0
  const convert = (value: PyValue, depth: number): Value => {
    if (depth > MAX_DEPTH) throw overLimit('depth')
    if (++nodes > MAX_NODES) throw overLimit('nodes')
    if (typeof value === 'bigint') return repr(value)
    if (value === null || typeof value !== 'object') return value
    if (value instanceof Float) return value.value
    if (value instanceof Undefined) return value.unlessStrict(null)
    if (value instanceof Markup || (value instanceof Instance && !value.iterate)) return str(value)
    if (value instanceof Dict) {
      return Object.fromEntries(value.entries().map(([key, item]) => [str(key), convert(item, depth + 1)]))
    }
    const items = value instanceof Instance ? value.iterate?.() : itemsOf(value)
    return Array.from(items ?? [], (item) => convert(item, depth + 1))
  }
  return convert(root, 0)
}

/** Python's `copy.deepcopy`: what was shared within the value is shared within the copy. */
export function deepCopy<T extends PyValue>(root: T): T {
  const copies = new Map<PyValue, PyValue>()
  const copy = (value: PyValue): PyValue => {
    if (value instanceof Tuple) return new Tuple(value.items.map(copy), value.fields)
    if (copies.has(value)) return copies.get(value) as PyValue
    if (Array.isArray(value)) {
      const list: PyValue[] = []
      copies.set(value, list)
      for (const item of value) list.push(copy(item))
      return list
    }
    if (!(value instanceof Dict)) return value
    const dict = new Dict()
    dict.typeName = value.typeName
    copies.set(value, dict)
    for (const [key, item] of value.entries()) dict.set(key, copy(item))
    return dict
  }
  return copy(root) as T
}
