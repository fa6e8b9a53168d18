import { MAX_TEMPLATE_BYTES, MEGABYTE, overLimit } from '../../../shared/limits.js'
import { currentWatch, runningAt } from './running.js'
import { Dict, itemsOf, type PyValue, textOf } from './values.js'

const BYTES_PER_ITEM = 8
const BYTES_PER_OBJECT = 64
const MEASURE_EVERY = 8 * MEGABYTE
const LONG_TEXT = 4096

/** To be called before a text of this length is made. */
export function reserveText(length: number): void {
  if (length > (currentWatch()?.maxLength ?? MAX_TEMPLATE_BYTES)) throw overLimit('memory', { at: runningAt() })
}

/** To be called before a list of this length is made. */
export function reserveItems(count: number): void {
  reserveText(count * BYTES_PER_ITEM)
}

/** To be called before work on a text that may take a list item for each character, such as splitting it. */
export function reservePieces(text: string): string {
  if (text.length * BYTES_PER_ITEM > MAX_TEMPLATE_BYTES) throw overLimit('memory', { at: runningAt() })
  return text
}

export function joinTexts(texts: string[], separator: string): string {
  reserveText(texts.reduce((sum, text) => sum + text.length, separator.length * (texts.length - 1)))
  return texts.join(separator)
}

export function repeatText(text: string, times: number): string {
  if (times <= 0 || text === '') return ''
  reserveText(text.length * times)
  return text.repeat(times)
}

/** Counts a value that was just made, which catches many modest values that are too much together. */
export function account<T extends PyValue>(value: T): T {
  const text = textOf(value)
  if (text === undefined) {
    spend(value instanceof Dict ? value.size * BYTES_PER_OBJECT : (itemsOf(value)?.length ?? 0) * BYTES_PER_ITEM)
    if (typeof value === 'bigint') spend(value.toString(16).length / 2)
    return value
  }
  reserveText(text.length)
  // V8 joins strings lazily. A search makes it take the memory now, while that can still be measured.
  if (text.length > LONG_TEXT) text.lastIndexOf('\0', 0)
  spend(text.length)
  return value
}

/** Most of what a template makes is soon garbage, so only the heap can tell how much it holds. */
export function spend(bytes: number): void {
  const watch = currentWatch()
  if (!watch) return
  watch.unmeasured += bytes + BYTES_PER_OBJECT
  if (watch.unmeasured < MEASURE_EVERY) return
  const { used_heap_size: heap, external_memory: external } = process.getBuiltinModule('node:v8').getHeapStatistics()
  watch.unmeasured = 0
  watch.smallestHeap = Math.min(watch.smallestHeap, heap + external)
  if (heap + external - watch.smallestHeap > MAX_TEMPLATE_BYTES) throw overLimit('memory', { at: runningAt() })
}
