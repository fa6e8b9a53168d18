// JavaScript rounds ties away from zero and Python rounds them to even, so these work on a float's exact value.
import { bitLength } from './numbers.js'

/** A finite float has no digit other than zero further behind the point than this. */
export const MAX_DECIMALS = 1100

/** The fraction in lowest terms that a finite float stands for. */
export function ratioOf(value: number): [numerator: bigint, denominator: bigint] {
  let whole = value
  let doublings = 0n
  for (; !Number.isInteger(whole); doublings++) whole *= 2
  return [BigInt(whole), 1n << doublings]
}

/** `value` times ten to the `decimals`, rounded to an int. */
export function scaled(value: number, decimals: number): bigint {
  const [numerator, denominator] = ratioOf(value)
  const power = 10n ** BigInt(Math.abs(decimals))
  return decimals < 0 ? roundRatio(numerator, denominator * power) : roundRatio(numerator * power, denominator)
}

export function roundRatio(numerator: bigint, denominator: bigint): bigint {
  if (numerator < 0n) return -roundRatio(-numerator, denominator)
  const whole = numerator / denominator
  const twiceRest = (numerator % denominator) * 2n
  return twiceRest > denominator || (twiceRest === denominator && whole % 2n === 1n) ? whole + 1n : whole
}

/** Python's `round(value, decimals)` for a float. */
export function roundFloat(value: number, decimals: number): number {
  if (!Number.isFinite(value) || value === 0 || decimals > MAX_DECIMALS) return value
  if (decimals < -400) return value * 0
  return Math.sign(value) * Number(`${scaled(Math.abs(value), decimals)}e${-decimals}`)
}

/** The float nearest to a fraction. */
export function nearestFloat(numerator: bigint, denominator: bigint): number {
  if (denominator < 0n) return -nearestFloat(numerator, -denominator)
  if (numerator < 0n) return -nearestFloat(-numerator, denominator)
  const divide = (shift: number): bigint =>
    shift < 0
      ? roundRatio(numerator << BigInt(-shift), denominator)
      : roundRatio(numerator, denominator << BigInt(shift))
  let shift = Math.max(bitLength(numerator) - bitLength(denominator) - 53, -1074)
  if (bitLength(divide(shift)) > 53) shift++
  const powerOfTwo = (exponent: number): number => Number(1n << BigInt(Math.min(exponent, 1024)))
  const digits = Number(divide(shift))
  // In two steps, since the smallest floats need a divisor that is too large for a float.
  return shift >= 0 ? digits * powerOfTwo(shift) : digits / powerOfTwo(-shift >> 1) / powerOfTwo((1 - shift) >> 1)
}
