import { ratioOf } from '../exact.js'
import { fail } from '../fault.js'
import { bitLength, type Int, intOf, narrow } from '../numbers.js'
import { boundMethod } from '../objects/host-objects.js'
import { type Method, tableOf, takes } from '../signature.js'
import { Float, type PyValue, Tuple } from '../values.js'

const INT_METHODS = tableOf<Method<Int>>({
  bit_length: takes('', (int) => bitLength(BigInt(int))),
  bit_count: takes('', (int) => int.toString(2).replace(/[-0]/g, '').length),
  as_integer_ratio: takes('', (int) => new Tuple([int, 1])),
  conjugate: takes('', (int) => int),
})

const FLOAT_METHODS = tableOf<Method<number>>({
  is_integer: takes('', (value) => Number.isInteger(value)),
  as_integer_ratio: takes('', (value) =>
    Number.isFinite(value) ? new Tuple(ratioOf(value).map(narrow)) : fail('only a finite float is a ratio'),
  ),
  conjugate: takes('', (value) => new Float(value)),
})

export function numberAttribute(number: PyValue, name: string): PyValue | undefined {
  if (number instanceof Float) {
    return tableOf({ real: number, imag: new Float(0) }).get(name) ?? boundMethod(FLOAT_METHODS, number.value, name)
  }
  const int = intOf(number) as Int
  return (
    tableOf({ real: int, imag: 0, numerator: int, denominator: 1 }).get(name) ?? boundMethod(INT_METHODS, int, name)
  )
}
