import { isAscii, pattern, strip } from './characters.js'
import { fail } from './fault.js'
import { Float, type PyValue } from './values.js'

export type Int = number | bigint

/** Python's own limit for converting between an int and its decimal text. */
const MAX_DIGITS = 4300
const PREFIXES = new Map([
  ['0b', 2],
  ['0o', 8],
  ['0x', 16],
])

/** The int that a value is. A bool is one too. */
export function intOf(value: PyValue | undefined): Int | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value
  return typeof value === 'boolean' ? Number(value) : undefined
}

/** For comparisons, which JavaScript makes exactly between numbers and bigints. */
export function numberOf(value: PyValue | undefined): number | bigint | undefined {
  return value instanceof Float ? value.value : intOf(value)
}

export function narrow(value: bigint): Int {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value
}

export function toDouble(value: number | bigint): number {
  const double = Number(value)
  return typeof value === 'bigint' && !Number.isFinite(double) ? fail('the int is too large for a float') : double
}

export function truncate(value: number): Int {
  return Number.isFinite(value) ? narrow(BigInt(Math.trunc(value))) : fail(`${floatText(value)} cannot become an int`)
}

export function intText(value: Int): string {
  if (typeof value === 'number') return String(value)
  const text = bitLength(value) > MAX_DIGITS * 4 ? undefined : String(value)
  return text && text.replace('-', '').length <= MAX_DIGITS ? text : fail('the int has too many digits to print')
}

export function floatText(value: number): string {
  if (Number.isNaN(value)) return 'nan'
  if (!Number.isFinite(value)) return value < 0 ? '-inf' : 'inf'
  if (Object.is(value, -0)) return '-0.0'
  const size = Math.abs(value)
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/(?<=e[+-])\d$/, '0$&')
  return Number.isInteger(value) ? `${value}.0` : String(value)
}

/** Python's `int(text, base)`, or undefined where that fails. */
export function readInt(text: string, base = 10): Int | undefined {
  const [, sign, body] = /^([+-]?)(\w+)$/.exec(plainDigits(text).toLowerCase()) ?? []
  if (body === undefined || base === 1 || base < 0 || base > 36) return undefined
  const prefixed = PREFIXES.get(body.slice(0, 2))
  const radix = base || prefixed || 10
  const digits = prefixed === radix ? body.slice(2).replace(/^_/, '') : body
  if (/^_|__|_$|^$/.test(digits) || (base === 0 && !prefixed && /^0.*[1-9]/.test(digits))) return undefined
  if (digits.length > MAX_DIGITS) return undefined
  let total = 0n
  for (const digit of digits.replaceAll('_', '')) {
    const value = Number.parseInt(digit, radix)
    if (Number.isNaN(value)) return undefined
    total = total * BigInt(radix) + BigInt(value)
  }
  return narrow(sign === '-' ? -total : total)
}

/** Python's `float(text)`, or undefined where that fails. */
export function readFloat(text: string): number | undefined {
  const plain = plainDigits(text)
    .toLowerCase()
    .replace(/(?<=\d)_(?=\d)/g, '')
  if (/^[+-]?nan$/.test(plain)) return Number.NaN
  if (/^[+-]?inf(?:inity)?$/.test(plain)) return (plain[0] === '-' ? -1 : 1) * Number.POSITIVE_INFINITY
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/.test(plain) ? Number(plain) : undefined
}

export function bitLength(value: bigint): number {
  const hex = (value < 0n ? -value : value).toString(16)
  return (hex.length - 1) * 4 + 32 - Math.clz32(Number.parseInt(hex.charAt(0), 16))
}

/** Python reads the digits of every script. Unicode keeps each set of ten in a row, from zero. */
function plainDigits(text: string): string {
  if (isAscii(text)) return strip(text)
  return strip(text).replace(pattern('\\p{Nd}', 'gu'), (digit) => {
    const code = digit.codePointAt(0) as number
    let zero = code
    while (pattern('\\p{Nd}').test(String.fromCodePoint(zero - 1))) zero--
    return String((code - zero) % 10)
  })
}
