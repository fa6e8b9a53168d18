import { MEGABYTE } from '../../../shared/limits.js'
import { account, reservePieces } from './memory.js'

/** Python's white space, for a character class. JavaScript's lacks U+001C–U+001F and U+0085, and has U+FEFF. */
export const SPACES = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000'
/** Python's `\w`, for a character class. */
export const WORD = '\\p{L}\\p{N}_'

const SPACE = new RegExp(`[${SPACES}]`)
const SURROGATE = /[\ud800-\udfff]/
const patterns = new Map<string, RegExp>()

/** Compiles at first use: Unicode classes in a literal would cost time at every start. */
export function pattern(source: string, flags = 'u'): RegExp {
  const key = `${flags}/${source}`
  const found = patterns.get(key) ?? new RegExp(source, flags)
  patterns.set(key, found)
  return found
}

export function isSpace(character: string): boolean {
  return character === ' ' || ((character < '!' || character > '~') && SPACE.test(character))
}

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text)
}

/** Python counts code points, JavaScript counts UTF-16 units. For most texts that is the same. */
export function codePoints(text: string): string | string[] {
  if (!SURROGATE.test(text)) return text
  return text.length < MEGABYTE ? [...text] : Array.from(text, account)
}

export function lengthOf(text: string): number {
  return codePoints(text).length
}

export function sliceText(text: string, start: number, end?: number): string {
  const part = codePoints(text).slice(start, end)
  return typeof part === 'string' ? part : part.join('')
}

export function compareTexts(left: string, right: string): number {
  if (left === right) return 0
  let index = 0
  while (left.charCodeAt(index) === right.charCodeAt(index)) index++
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1)
}

/** Takes white space, or any of `characters`, off one or both ends. */
export function strip(text: string, sides: 'start' | 'end' | 'both' = 'both', characters?: string): string {
  const points = characters === undefined ? text : codePoints(text)
  const unwanted = characters === undefined ? undefined : new Set(characters)
  const goes = (index: number): boolean => unwanted?.has(points[index] as string) ?? isSpace(points[index] as string)
  let start = 0
  let end = points.length
  if (sides !== 'end') while (start < end && goes(start)) start++
  if (sides !== 'start') while (start < end && goes(end - 1)) end--
  return typeof points === 'string' ? points.slice(start, end) : points.slice(start, end).join('')
}

export function splitWords(text: string): string[] {
  const gap = pattern(`[${SPACES}]+`, 'gu')
  return reservePieces(text, gap).split(gap).filter(Boolean)
}

export function splitLines(text: string, keepsEnds = false): string[] {
  const lineEnd = pattern('(\\r\\n|[\\n-\\r\\x1c-\\x1e\\x85\\u2028\\u2029])', 'gu')
  const parts = reservePieces(text, lineEnd).split(lineEnd)
  const lines: string[] = []
  for (let index = 0; index < parts.length; index += 2) {
    const [line = '', end = ''] = [parts[index], parts[index + 1]]
    if (line !== '' || end !== '') lines.push(keepsEnds ? line + end : line)
  }
  return lines
}

/** `\xe9`, `\u20ac` or `\U0001f600`. */
export function backslashed(character: string): string {
  const code = character.codePointAt(0) as number
  const hex = code.toString(16)
  if (code <= 0xff) return `\\x${hex.padStart(2, '0')}`
  return code <= 0xffff ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`
}
