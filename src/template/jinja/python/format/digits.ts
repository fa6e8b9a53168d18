import { MAX_DECIMALS, scaled } from '../exact.js'
import { repeatText } from '../memory.js'
import { floatText, type Int, intText } from '../numbers.js'

const RADIXES = new Map([
  ['b', 2],
  ['o', 8],
  ['x', 16],
])

/** The digits of an int without its sign, and the prefix that the flag `#` adds, for a type such as `d` or `X`. */
export function intDigits(value: Int, type: string): { prefix: string; digits: string } {
  const size = value < 0 ? -value : value
  const radix = RADIXES.get(type.toLowerCase())
  if (!radix) return { prefix: '', digits: intText(size) }
  return { prefix: `0${type}`, digits: type === 'X' ? size.toString(radix).toUpperCase() : size.toString(radix) }
}

/** The digits of a float without its sign, for the types `e`, `f` and `g`, their capitals, and no type. */
export function floatDigits(value: number, type: string, precision: number | undefined, keepsPoint: boolean): string {
  const lower = type.toLowerCase()
  if (type !== lower) return floatDigits(value, lower, precision, keepsPoint).toUpperCase()
  const size = Math.abs(value)
  if (!Number.isFinite(size)) return floatText(size)
  const withPoint = (text: string): string => (keepsPoint && !text.includes('.') ? text.replace(/e|$/, '.$&') : text)
  if (type === 'f') return withPoint(fixed(size, precision ?? 6))
  if (type === 'e') return withPoint(scientific(size, precision ?? 6))
  if (type === '' && precision === undefined) return withPoint(floatText(size))
  const significant = Math.max(precision ?? 6, 1)
  const asScientific = scientific(size, significant - 1)
  const exponent = Number(asScientific.slice(asScientific.indexOf('e') + 1))
  const isFixed = exponent >= -4 && exponent < significant - (type === '' ? 1 : 0)
  const text = isFixed ? fixed(size, significant - 1 - exponent) : asScientific
  if (keepsPoint) return withPoint(text)
  const short = text.replace(/(\.\d*[1-9]|(?=\.))\.?0*(?=e|$)/, '$1')
  return type === '' && /^\d+$/.test(short) ? `${short}.0` : short
}

export function isNegative(value: number | bigint): boolean {
  return value < 0 || Object.is(value, -0)
}

function fixed(size: number, decimals: number): string {
  const exact = Math.min(decimals, MAX_DECIMALS)
  const digits = String(scaled(size, exact)).padStart(exact + 1, '0')
  if (decimals === 0) return digits
  return `${digits.slice(0, -exact)}.${digits.slice(-exact)}${repeatText('0', decimals - exact)}`
}

function scientific(size: number, decimals: number): string {
  const exact = Math.min(decimals, MAX_DECIMALS)
  let exponent = Number(size.toExponential(100).split('e')[1])
  // Rounding up can add a digit, as from 9.99 to 10.0.
  if (String(scaled(size, exact - exponent)).length > exact + 1) exponent++
  const digits = String(scaled(size, exact - exponent)).padEnd(exact + 1, '0') + repeatText('0', decimals - exact)
  const power = `${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`
  return `${digits[0]}${decimals > 0 ? '.' : ''}${digits.slice(1)}e${power}`
}
