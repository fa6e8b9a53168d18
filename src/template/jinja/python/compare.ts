import { compareTexts } from './characters.js'
import { fail } from './fault.js'
import { spend } from './memory.js'
import { numberOf } from './numbers.js'
import { readEntries, readKey } from './running.js'
import { Dict, Float, Instance, itemsOf, Markup, type PyValue, Tuple, textOf, typeName, Undefined } from './values.js'

/** Python's `bool`. */
export function isTruthy(value: PyValue): boolean {
  if (value === null || typeof value !== 'object') return Boolean(value)
  if (Array.isArray(value)) return value.length > 0
  if (value instanceof Dict) return value.size > 0
  if (value instanceof Float) return value.value !== 0
  if (value instanceof Markup) return value.text !== ''
  if (value instanceof Tuple) return value.items.length > 0
  if (value instanceof Undefined) return value.unlessStrict(false)
  return value.isTruthy?.() ?? value.size?.() !== 0
}

/** Python's `==`. */
export function equals(left: PyValue, right: PyValue): boolean {
  if (typeof left === 'string' && typeof right === 'string') return left === right
  if (left instanceof Undefined || right instanceof Undefined) {
    for (const side of [left, right]) if (side instanceof Undefined) side.unlessStrict(true)
    return left instanceof Undefined && right instanceof Undefined
  }
  const a = numberOf(left)
  const b = numberOf(right)
  if (a !== undefined && b !== undefined) return a <= b && a >= b
  if (left === right) return true
  if (textOf(left) !== undefined) return textOf(left) === textOf(right)
  const sequences = sameKindOfSequence(left, right)
  if (sequences) return sequences[0].length === sequences[1].length && firstDifference(...sequences) === -1
  if (left instanceof Dict && right instanceof Dict) {
    return left.size === right.size && readEntries(left).every(([key, value]) => holds(right, key, value))
  }
  const keys = comparables(left, right)
  return keys !== undefined && equals(...keys)
}

/** How containers compare their items: a value is the same as itself, even a NaN. */
export function isSameOrEqual(left: PyValue, right: PyValue): boolean {
  return left === right || equals(left, right)
}

/** Negative if `left` comes first, positive if `right` does, zero if neither, and NaN for a NaN. */
export function order(left: PyValue, right: PyValue): number {
  const a = numberOf(left)
  const b = numberOf(right)
  if (a !== undefined && b !== undefined) {
    if (a < b) return -1
    if (a > b) return 1
    return a >= b ? 0 : Number.NaN
  }
  const leftText = textOf(left)
  const rightText = textOf(right)
  if (leftText !== undefined && rightText !== undefined) return compareTexts(leftText, rightText)
  const sequences = sameKindOfSequence(left, right)
  if (sequences) {
    const [ours, theirs] = sequences
    const index = firstDifference(ours, theirs)
    return index === -1 ? ours.length - theirs.length : order(ours[index] as PyValue, theirs[index] as PyValue)
  }
  for (const side of [left, right]) if (side instanceof Undefined) side.fail()
  const keys = comparables(left, right)
  if (keys && !(keys[0] instanceof Dict)) return order(...keys)
  return fail(`${typeName(left)} and ${typeName(right)} cannot be put in order`, {
    hint: 'convert one of them, as with "| int" or "| string"',
  })
}

/** Python's `sorted`: equal items keep their order, in reverse too. */
export function sorted<T>(items: T[], keyOf: (item: T) => PyValue, isReversed = false): T[] {
  const keyed = items.map((item) => {
    spend()
    return { item, key: keyOf(item) }
  })
  keyed.sort((a, b) => (isReversed ? order(b.key, a.key) : order(a.key, b.key)))
  return keyed.map(({ item }) => item)
}

function sameKindOfSequence(left: PyValue, right: PyValue): [PyValue[], PyValue[]] | undefined {
  const ours = itemsOf(left)
  const theirs = itemsOf(right)
  return ours && theirs && Array.isArray(left) === Array.isArray(right) ? [ours, theirs] : undefined
}

function firstDifference(ours: PyValue[], theirs: PyValue[]): number {
  return ours.findIndex((item, index) => index < theirs.length && !isSameOrEqual(item, theirs[index] as PyValue))
}

function holds(dict: Dict, key: PyValue, value: PyValue): boolean {
  const found = readKey(dict, key)
  return found !== undefined && isSameOrEqual(found, value)
}

function comparables(left: PyValue, right: PyValue): [PyValue, PyValue] | undefined {
  if (!(left instanceof Instance && right instanceof Instance) || left.typeName !== right.typeName) return undefined
  return left.comparable && right.comparable ? [left.comparable(), right.comparable()] : undefined
}
