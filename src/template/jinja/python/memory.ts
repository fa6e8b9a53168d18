import { MAX_TEMPLATE_BYTES, overLimit } from '../../../shared/limits.js'
import { BYTES_PER_OBJECT, spend } from '../../../shared/memory.js'
import { currentWatch } from './running.js'
import { Dict, itemsOf, type PyValue, textOf } from './values.js'

export { replaceMatches, reservePieces, spend } from '../../../shared/memory.js'

const BYTES_PER_ITEM = 8
const LONG_TEXT = 4096

/** To be called before a text of this length is made. */
export function reserveText(length: number): void {
  if (length > (currentWatch()?.maxLength ?? MAX_TEMPLATE_BYTES)) throw overLimit('memory')
}

/** To be called before a list of this length is made. */
export function reserveItems(count: number): void {
  reserveText(count * BYTES_PER_ITEM)
}

/** Beyond ASCII, a character takes at least two bytes in memory or in the file. */
export function isWide(text: string): boolean {
  return /[\u0080-\uffff]/.test(text)
}

export function joinTexts(texts: string[], separator: string): string {
  const length = texts.reduce((sum, text) => sum + text.length, separator.length * (texts.length - 1))
  reserveText(length * (length > MAX_TEMPLATE_BYTES / 2 && (isWide(separator) || texts.some(isWide)) ? 2 : 1))
  return texts.join(separator)
}

export function repeatText(text: string, times: number): string {
  if (times <= 0 || text === '') return ''
  reserveText(text.length * times * (isWide(text) ? 2 : 1))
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
