import { search } from '../../../shared/search.js'
import { codePoints, lengthOf } from './characters.js'
import { isSameOrEqual } from './compare.js'
import { fail } from './fault.js'
import { account, reserveItems, spend } from './memory.js'
import { Range } from './objects/range.js'
import { likeOriginal } from './print.js'
import { readEntries } from './running.js'
import { needInt, needText, wrongType } from './signature.js'
import { Dict, type Entry, Instance, itemsOf, type PyValue, Tuple, textOf, Undefined } from './values.js'

export function isIterable(value: PyValue): boolean {
  return iterableOf(value) !== undefined
}

export function iterate(value: PyValue): Iterable<PyValue> {
  return iterableOf(value) ?? wrongType('something to loop over', value)
}

/** Python's `list`: always a new one. */
export function toList(value: PyValue): PyValue[] {
  const known = itemsOf(value)
  if (known) return account(known.slice())
  reserveItems(sizeOf(value) ?? 0)
  const items: PyValue[] = []
  for (const item of iterate(value)) {
    reserveItems(items.push(item))
    spend(textOf(item)?.length ?? 0)
  }
  return items
}

/** Python's `len`, or undefined for a value that has none. */
export function sizeOf(value: PyValue): number | undefined {
  const text = textOf(value)
  if (text !== undefined) return lengthOf(text)
  if (value instanceof Dict) return value.size
  if (value instanceof Undefined) return value.unlessStrict(0)
  return value instanceof Instance ? value.size?.() : itemsOf(value)?.length
}

export function len(value: PyValue): number {
  return sizeOf(value) ?? wrongType('something with a length', value, isIterable(value) ? 'add "| list"' : undefined)
}

/** Python's `in`. */
export function contains(container: PyValue, wanted: PyValue): boolean {
  const text = textOf(container)
  if (text !== undefined) return search(text, needText(wanted)) !== -1
  if (container instanceof Dict) return container.has(wanted)
  if (container instanceof Range && typeof wanted === 'number') return container.has(wanted)
  for (const item of iterate(container)) if (isSameOrEqual(item, wanted)) return true
  return false
}

export function unpack(value: PyValue, count: number): PyValue[] {
  const items = itemsOf(value) ?? toList(value)
  return items.length === count ? items : fail(`expected ${count} values to unpack, but got ${items.length}`)
}

/** The entries of a dict, or of a list of pairs. */
export function entriesOf(value: PyValue): Entry[] {
  if (value instanceof Undefined) value.fail()
  return value instanceof Dict ? readEntries(value) : toList(value).map((pair) => unpack(pair, 2) as Entry)
}

/** Python's `value[start:stop:step]`, where null is a part that is left out. */
export function slice(value: PyValue, start: PyValue, stop: PyValue, step: PyValue): PyValue {
  const text = textOf(value)
  const sequence = text === undefined ? itemsOf(value) : codePoints(text)
  const length = value instanceof Range ? value.size() : sequence?.length
  if (length === undefined) return wrongType('a string, list or tuple to slice', value, 'add "| list"')
  const stride = step === null ? 1 : needInt(step)
  if (stride === 0) fail('the step of a slice cannot be zero')
  const [lowest, highest] = stride > 0 ? [0, length] : [-1, length - 1]
  const clamp = (index: number): number => Math.min(Math.max(index < 0 ? index + length : index, lowest), highest)
  const [first, last] = stride > 0 ? [lowest, highest] : [highest, lowest]
  const from = start === null ? first : clamp(needInt(start))
  const to = stop === null ? last : clamp(needInt(stop))
  if (value instanceof Range) return new Range(value.at(from), value.at(to), value.step * stride)
  if (typeof sequence === 'string' && stride === 1) return likeOriginal(value, sequence.slice(from, to))
  const items = toList(new Range(from, to, stride)).map((index) => sequence?.[index as number] as PyValue)
  if (text !== undefined) return likeOriginal(value, items.join(''))
  return value instanceof Tuple ? new Tuple(items) : items
}

function iterableOf(value: PyValue): Iterable<PyValue> | undefined {
  if (value instanceof Dict) return value.keys()
  if (value instanceof Undefined) return value.unlessStrict([])
  return value instanceof Instance ? value.iterate?.() : (itemsOf(value) ?? textOf(value))
}
