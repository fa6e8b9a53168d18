import { spend } from './memory.js'

export type Side = 'start' | 'end'

/** Up to this length of the wanted text, V8's own search is quick enough even at its worst. */
const SHORT = 16

/**
 * `indexOf` or `lastIndexOf` in linear time, by Knuth, Morris and Pratt's method. V8's own search can take the product
 * of the two lengths, and the time limit cannot stop it.
 */
export function search(text: string, wanted: string, side: Side = 'start'): number {
  if (wanted.length <= SHORT) return side === 'start' ? text.indexOf(wanted) : text.lastIndexOf(wanted)
  if (wanted.length > text.length) return -1
  // Most texts lack even the beginning, which V8 finds out many times faster.
  if (side === 'start' && !text.includes(wanted.slice(0, SHORT))) return -1
  const unitAt = (of: string, index: number): number => of.charCodeAt(side === 'start' ? index : of.length - 1 - index)
  spend(wanted.length * Int32Array.BYTES_PER_ELEMENT)
  // For each prefix of `wanted`, the length of the longest shorter prefix that it ends with.
  const borders = new Int32Array(wanted.length)
  const extend = (matched: number, unit: number): number => {
    let length = matched
    while (length > 0 && unitAt(wanted, length) !== unit) length = borders[length - 1] as number
    return unitAt(wanted, length) === unit ? length + 1 : 0
  }
  for (let index = 1; index < wanted.length; index++) {
    borders[index] = extend(borders[index - 1] as number, unitAt(wanted, index))
  }
  for (let index = 0, matched = 0; index < text.length; index++) {
    matched = extend(matched, unitAt(text, index))
    if (matched === wanted.length) return side === 'start' ? index + 1 - matched : text.length - 1 - index
  }
  return -1
}

/** `search` from an offset on. */
export function searchFrom(text: string, wanted: string, start: number): number {
  const found = search(text.slice(start), wanted)
  return found < 0 ? found : start + found
}

/** `includes` in linear time. Bytes are searched for the text in UTF-8. */
export function contains(text: string | Buffer, wanted: string): boolean {
  if (typeof text === 'string') return search(text, wanted) >= 0
  const bytes = Buffer.from(wanted)
  return text.includes(bytes.subarray(0, SHORT)) && contains(text.toString('latin1'), bytes.toString('latin1'))
}
