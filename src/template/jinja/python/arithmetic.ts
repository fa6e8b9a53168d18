import { MAX_DECIMALS, nearestFloat, ratioOf } from './exact.js'
import { fail, refuse } from './fault.js'
import { reserveItems } from './memory.js'
import { bitLength, type Int, narrow } from './numbers.js'
import { Float } from './values.js'

export type Arithmetic = '+' | '-' | '*' | '/' | '//' | '%' | '**'

export function calculateInts(operator: Arithmetic, left: Int, right: Int): Int | Float {
  if (typeof left === 'number' && typeof right === 'number' && operator !== '**') {
    const { value } = calculateFloats(operator, left, right)
    if (operator === '/') return new Float(value)
    // Adding zero turns -0 into 0.
    if (Number.isSafeInteger(value) && (operator !== '//' || Math.abs(left) < 2 ** 50)) return value + 0
  }
  const a = BigInt(left)
  const b = BigInt(right)
  if (operator === '+') return narrow(a + b)
  if (operator === '-') return narrow(a - b)
  if (operator === '*') {
    reserveItems(bitLength(a) + bitLength(b))
    return narrow(a * b)
  }
  if (operator === '**') {
    if (b < 0n) return calculateFloats('**', Number(a), Number(b))
    reserveItems((bitLength(a) - 1) * Number(b))
    return narrow(a ** b)
  }
  if (b === 0n) divisionByZero()
  if (operator === '/') return finite(nearestFloat(a, b))
  const rest = ((a % b) + b) % b
  return narrow(operator === '%' ? rest : (a - rest) / b)
}

export function calculateFloats(operator: Arithmetic, left: number, right: number): Float {
  if (operator === '+') return new Float(left + right)
  if (operator === '-') return new Float(left - right)
  if (operator === '*') return new Float(left * right)
  if (operator === '**') return power(left, right)
  if (right === 0) divisionByZero()
  if (operator === '/') return new Float(left / right)
  // Python's remainder has the sign of the divisor, and JavaScript's that of the dividend.
  const rest = left % right
  const isOpposite = rest !== 0 && rest < 0 !== right < 0
  if (operator === '%') return new Float(rest === 0 ? Math.sign(right) * 0 : rest + (isOpposite ? right : 0))
  const quotient = (left - rest) / right - (isOpposite ? 1 : 0)
  if (quotient === 0) return new Float(Math.sign(left / right) * 0)
  return new Float(Math.floor(quotient) + (quotient - Math.floor(quotient) > 0.5 ? 1 : 0))
}

function power(base: number, exponent: number): Float {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return new Float(1)
  if (!Number.isFinite(base) || !Number.isFinite(exponent)) return new Float(base ** exponent)
  if (base === 0) return exponent < 0 ? divisionByZero() : new Float(base ** exponent)
  if (!Number.isInteger(exponent) && base < 0) refuse('a complex number')
  if (exponent === 0.5) return new Float(Math.sqrt(base))
  if (!Number.isInteger(exponent) || Math.abs(exponent) > MAX_DECIMALS) return finite(base ** exponent)
  // V8's own power can be wrong in the last digit, even for 10 ** -5.
  const [above, below] = ratioOf(base).map((part) => part ** BigInt(Math.abs(exponent))) as [bigint, bigint]
  return finite(exponent < 0 ? nearestFloat(below, above) : nearestFloat(above, below))
}

function finite(value: number): Float {
  return Number.isFinite(value) ? new Float(value) : fail('the result is too large for a float')
}

function divisionByZero(): never {
  return fail('division by zero', { hint: 'test the divisor first' })
}
