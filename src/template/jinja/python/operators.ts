import { type Arithmetic, calculateFloats, calculateInts } from './arithmetic.js'
import { equals, order } from './compare.js'
import { fail } from './fault.js'
import { percentFormat } from './format/percent.js'
import { joinTexts, repeatText, reserveItems } from './memory.js'
import { intOf, numberOf, toDouble } from './numbers.js'
import { escapeHtml, likeOriginal } from './print.js'
import { contains } from './sequences.js'
import { wrongType } from './signature.js'
import { Float, Instance, itemsOf, Markup, type PyValue, Tuple, textOf, typeName, Undefined } from './values.js'

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in'

export const COMPARISONS: Record<Comparison, (left: PyValue, right: PyValue) => boolean> = {
  '==': equals,
  '!=': (left, right) => !equals(left, right),
  '<': (left, right) => order(left, right) < 0,
  '<=': (left, right) => order(left, right) <= 0,
  '>': (left, right) => order(left, right) > 0,
  '>=': (left, right) => order(left, right) >= 0,
  in: (left, right) => contains(right, left),
  'not in': (left, right) => !contains(right, left),
}

export function calculate(operator: Arithmetic, left: PyValue, right: PyValue): PyValue {
  const a = numberOf(left)
  const b = numberOf(right)
  if (a !== undefined && b !== undefined) {
    const hasFloat = left instanceof Float || right instanceof Float
    return hasFloat ? calculateFloats(operator, toDouble(a), toDouble(b)) : calculateInts(operator, a, b)
  }
  const result = onSequences(operator, left, right) ?? onInstances(operator, left, right)
  if (result !== undefined) return result
  for (const side of [left, right]) if (side instanceof Undefined) side.fail()
  return fail(`"${operator}" does not work on ${typeName(left)} and ${typeName(right)}`, {
    hint:
      operator === '+' ? 'join texts with ~, or convert one side with "| int"' : 'convert with "| int" or "| float"',
  })
}

export function applySign(sign: '+' | '-', value: PyValue): PyValue {
  if (value instanceof Float) return sign === '-' ? new Float(-value.value) : value
  return calculateInts(sign, 0, intOf(value) ?? wrongType(`a number after "${sign}"`, value))
}

function onSequences(operator: Arithmetic, left: PyValue, right: PyValue): PyValue | undefined {
  if (operator === '+') return concatenate(left, right)
  if (operator === '*') return repeat(left, right) ?? repeat(right, left)
  const format = operator === '%' ? textOf(left) : undefined
  return format === undefined ? undefined : likeOriginal(left, percentFormat(format, right, left instanceof Markup))
}

function onInstances(operator: Arithmetic, left: PyValue, right: PyValue): PyValue | undefined {
  const result = left instanceof Instance ? left.operate?.(operator, right, false) : undefined
  return result ?? (right instanceof Instance ? right.operate?.(operator, left, true) : undefined)
}

function concatenate(left: PyValue, right: PyValue): PyValue | undefined {
  if (typeof left === 'string' && typeof right === 'string') return joinTexts([left, right], '')
  if (textOf(left) !== undefined && textOf(right) !== undefined) {
    return new Markup(joinTexts([escapeHtml(left).text, escapeHtml(right).text], ''))
  }
  const first = itemsOf(left)
  const second = itemsOf(right)
  if (!first || !second || Array.isArray(left) !== Array.isArray(right)) return undefined
  reserveItems(first.length + second.length)
  return Array.isArray(left) ? first.concat(second) : new Tuple(first.concat(second))
}

function repeat(sequence: PyValue, count: PyValue): PyValue | undefined {
  const times = intOf(count)
  const text = textOf(sequence)
  const items = itemsOf(sequence)
  if (times === undefined) return undefined
  if (text !== undefined) return likeOriginal(sequence, repeatText(text, Number(times)))
  if (!items) return undefined
  const length = Math.max(0, items.length * Number(times))
  reserveItems(length)
  const repeated = Array.from({ length }, (_, index) => items[index % items.length] as PyValue)
  return sequence instanceof Tuple ? new Tuple(repeated) : repeated
}
