import { equals } from '../python/compare.js'
import { isLower, isUpper } from '../python/methods/letter-case.js'
import { numberOf } from '../python/numbers.js'
import { Bytes } from '../python/objects/bytes.js'
import { Range } from '../python/objects/range.js'
import { COMPARISONS, calculate } from '../python/operators.js'
import { str } from '../python/print.js'
import { isIterable } from '../python/sequences.js'
import { tableOf, takes } from '../python/signature.js'
import { Dict, Float, Instance, itemsOf, Markup, type PyValue, textOf, Undefined } from '../python/values.js'
import { type Filter, inEnvironment } from './library.js'

const ALIASES = {
  '==': 'eq equalto',
  '!=': 'ne',
  '<': 'lt lessthan',
  '<=': 'le',
  '>': 'gt greaterthan',
  '>=': 'ge',
}

export const TESTS = tableOf<Filter>({
  defined: takes('', (value) => !(value instanceof Undefined)),
  undefined: takes('', (value) => value instanceof Undefined),
  none: takes('', (value) => value === null),
  true: takes('', (value) => value === true),
  false: takes('', (value) => value === false),
  boolean: takes('', (value) => typeof value === 'boolean'),
  integer: takes('', (value) => typeof value === 'number' || typeof value === 'bigint'),
  float: takes('', (value) => value instanceof Float),
  number: takes('', (value) => numberOf(value) !== undefined),
  string: takes('', (value) => textOf(value) !== undefined),
  escaped: takes('', (value) => value instanceof Markup),
  mapping: takes('', (value) => value instanceof Dict),
  sequence: takes('', isSequence),
  iterable: takes('', isIterable),
  callable: takes('', (value) => value instanceof Undefined || (value instanceof Instance && Boolean(value.call))),
  lower: takes('', (value) => isLower(str(value))),
  upper: takes('', (value) => isUpper(str(value))),
  odd: takes('', (value) => equals(calculate('%', value, 2), 1)),
  even: takes('', (value) => equals(calculate('%', value, 2), 0)),
  divisibleby: takes('num', (value, divisor) => equals(calculate('%', value, divisor), 0)),
  sameas: takes('other', (value, other) => value === other),
  in: takes('seq', COMPARISONS.in),
  filter: exists('filter'),
  test: exists('test'),
})

for (const [operator, aliases] of Object.entries(ALIASES)) {
  const test = takes('other', COMPARISONS[operator as keyof typeof ALIASES])
  for (const name of [operator, ...aliases.split(' ')]) TESTS.set(name, test)
}

/** Whatever has a length and items, so a dict too. */
function isSequence(value: PyValue): boolean {
  if (value instanceof Undefined) return value.mode !== 'strict'
  return [Dict, Range, Bytes].some((type) => value instanceof type) || (textOf(value) ?? itemsOf(value)) !== undefined
}

function exists(kind: 'filter' | 'test'): Filter {
  return inEnvironment(({ find }) => takes('', (name) => find(kind, textOf(name) ?? '') !== undefined))
}
