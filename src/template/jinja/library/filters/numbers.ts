import { isTruthy } from '../../python/compare.js'
import { roundFloat, roundRatio } from '../../python/exact.js'
import { fail } from '../../python/fault.js'
import { formatValue } from '../../python/format/spec.js'
import { type Int, intOf, narrow, numberOf, readFloat, readInt, toDouble, truncate } from '../../python/numbers.js'
import { applySign, calculate } from '../../python/operators.js'
import { needInt, needNumber, takes, wrongType } from '../../python/signature.js'
import { Float, type PyValue, textOf, Undefined } from '../../python/values.js'
import type { Filter } from '../library.js'

export const NUMBER_FILTERS: Record<string, Filter> = {
  abs: takes('', (value) =>
    value instanceof Float ? new Float(Math.abs(value.value)) : applySign(needInt(value) < 0 ? '-' : '+', value),
  ),
  int: takes('default? base?', (value, fallback = 0, base = 10) => toInt(value, base) ?? fallback),
  float: takes('default?', (value, fallback = new Float(0)) => {
    const number = toFloat(value)
    return number === undefined ? fallback : new Float(number)
  }),
  round: takes('precision? method?', (value, precision = 0, method = 'common') => {
    if (method === 'common') return round(value, precision)
    if (method !== 'ceil' && method !== 'floor') fail('the method must be common, ceil or floor')
    const scale = calculate('**', 10, precision)
    const moved = calculate('*', value, scale)
    return calculate('/', intOf(moved) ?? truncate(Math[method](needNumber(moved))), scale)
  }),
  filesizeformat: takes('binary?', (value, isBinary = false) =>
    fileSize(toFloat(value) ?? wrongType('a number', value), isTruthy(isBinary)),
  ),
}

function toFloat(value: PyValue): number | undefined {
  if (value instanceof Undefined) value.fail()
  const text = textOf(value)
  const number = numberOf(value)
  if (text !== undefined) return readFloat(text)
  return number === undefined ? undefined : toDouble(number)
}

/** A text that is no int gets a second try as a float, so that "3.9" gives 3. */
function toInt(value: PyValue, base: PyValue): Int | undefined {
  const text = textOf(value)
  const exact = text === undefined ? intOf(value) : readInt(text, Number(intOf(base) ?? -1))
  if (exact !== undefined) return exact
  const number = toFloat(value) ?? Number.NaN
  return Number.isNaN(number) || (text !== undefined && !Number.isFinite(number)) ? undefined : truncate(number)
}

function round(value: PyValue, precision: PyValue): PyValue {
  const decimals = needInt(precision ?? 0)
  if (value instanceof Float) {
    const rounded = roundFloat(value.value, decimals)
    return precision === null ? truncate(rounded) : new Float(rounded)
  }
  const int = intOf(value) ?? wrongType('a number', value, 'add "| float"')
  if (decimals >= 0) return int
  const unit = BigInt(calculate('**', 10, -decimals) as Int)
  return narrow(roundRatio(BigInt(int), unit) * unit)
}

function fileSize(bytes: number, isBinary: boolean): string {
  const base = isBinary ? 1024 : 1000
  if (bytes === 1) return '1 Byte'
  if (bytes < base) return `${truncate(bytes)} Bytes`
  const unitAt = (step: number): bigint => BigInt(base) ** BigInt(step + 2)
  let step = 0
  while (step < 7 && !(bytes < unitAt(step))) step++
  const size = formatValue(new Float((base * bytes) / Number(unitAt(step))), '.1f')
  return `${size} ${isBinary ? `${'KMGTPEZY'[step]}i` : 'kMGTPEZY'[step]}B`
}
