// Jinja's precedence is not Python's: "~" lies between "+" and "*", "**" groups to the left, and a sign binds tighter.
import type { Arithmetic } from '../python/arithmetic.js'
import type { Comparison } from '../python/operators.js'
import { tableOf } from '../python/signature.js'
import type { PyValue } from '../python/values.js'
import type { Arguments, Expression, Use } from './nodes.js'
import type { Reader } from './reader.js'

type Read = (reader: Reader) => Expression

export const CONSTANTS = new Map<string, PyValue>([
  ['true', true],
  ['True', true],
  ['false', false],
  ['False', false],
  ['none', null],
  ['None', null],
])
const LEVELS = tableOf({ '+': 1, '-': 1, '~': 2, '*': 3, '/': 3, '//': 3, '%': 3, '**': 4 })
const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=', 'in'])

export function readExpression(reader: Reader): Expression {
  return reader.nested(() => {
    const firstUse = reader.uses.length
    let yes = readOr(reader)
    while (reader.sees('if')) {
      const { at } = reader.next()
      const test = readOr(reader)
      yes = { kind: 'choice', at, test, yes, no: reader.skip('else') ? readExpression(reader) : undefined }
      for (const use of reader.uses.slice(firstUse)) use.isConditional = true
    }
    return yes
  })
}

/** One expression, or a tuple of several without parentheses. */
export function readTuple(reader: Reader, readItem: Read = readExpression): Expression {
  const { at } = reader.token
  const items = [readItem(reader)]
  if (!reader.sees(',')) return items[0] as Expression
  while (reader.skip(',') && !reader.seesClose() && !reader.sees(')')) items.push(readItem(reader))
  return { kind: 'tuple', at, items }
}

/** An expression without `if`, for tags where that word means something else. */
export function readOr(reader: Reader): Expression {
  return readLogic(reader, 'or', readAnd)
}

export function readFilter(reader: Reader): Use {
  const use = startUse(reader, 'filter')
  if (reader.skip('(')) use.args = readArguments(reader)
  return use
}

function readAnd(reader: Reader): Expression {
  return readLogic(reader, 'and', readNot)
}

function readLogic(reader: Reader, kind: 'and' | 'or', readOperand: Read): Expression {
  let left = readOperand(reader)
  while (reader.sees(kind)) left = { kind, at: reader.next().at, left, right: readOperand(reader) }
  return left
}

function readNot(reader: Reader): Expression {
  if (!reader.sees('not')) return readComparison(reader)
  return { kind: 'not', at: reader.next().at, operand: reader.nested(() => readNot(reader)) }
}

function readComparison(reader: Reader): Expression {
  const first = readArithmetic(reader)
  const { at } = reader.token
  const rest: { operator: Comparison; operand: Expression }[] = []
  for (;;) {
    const isNegated = reader.sees('not') && reader.seesSecond('in') && reader.skip('not')
    if (!COMPARISONS.has(reader.token.text) || reader.seesClose()) break
    const { text } = reader.next()
    rest.push({ operator: isNegated ? 'not in' : (text as Comparison), operand: readArithmetic(reader) })
  }
  return rest.length === 0 ? first : { kind: 'compare', at, first, rest }
}

/** Reads operands joined by operators that bind at least as tightly as `least`. */
function readArithmetic(reader: Reader, least = 1): Expression {
  let left = readFiltered(reader)
  for (let level = levelOf(reader); level >= least; level = levelOf(reader)) {
    const { text, at } = reader.next()
    const right = readArithmetic(reader, level + 1)
    if (text !== '~') left = { kind: 'arithmetic', at, operator: text as Arithmetic, left, right }
    else if (left.kind === 'concat') left.items.push(right)
    else left = { kind: 'concat', at: left.at, items: [left, right] }
  }
  return left
}

function levelOf({ token }: Reader): number {
  return (token.kind === 'operator' && LEVELS.get(token.text)) || 0
}

function readFiltered(reader: Reader): Expression {
  let subject = readSigned(reader)
  for (;;) {
    if (reader.skip('|')) {
      const use = readFilter(reader)
      subject = { kind: 'filter', at: use.at, subject, use }
    } else if (reader.skip('is')) subject = readTest(reader, subject)
    else if (reader.skip('(')) subject = { kind: 'call', at: subject.at, callee: subject, args: readArguments(reader) }
    else return subject
  }
}

function readTest(reader: Reader, subject: Expression): Expression {
  const isNegated = reader.skip('not')
  const use = startUse(reader, 'test')
  const { kind, text, at } = reader.token
  const startsValue = ['name', 'string', 'number'].includes(kind) || reader.sees('[') || reader.sees('{')
  if (reader.skip('(')) use.args = readArguments(reader)
  else if (startsValue && !['else', 'or', 'and'].includes(text)) {
    if (text === 'is') reader.reject(at, 'one test cannot follow another', 'put the first in parentheses')
    use.args.positional.push(readSuffixes(reader, readPrimary(reader)))
  }
  const test: Expression = { kind: 'test', at: use.at, subject, use }
  return isNegated ? { kind: 'not', at: use.at, operand: test } : test
}

function startUse(reader: Reader, kind: Use['kind']): Use {
  const { at } = reader.token
  let name = reader.expectName()
  while (reader.skip('.')) name += `.${reader.expectName()}`
  const { isConditional } = reader.surroundings
  const use: Use = { kind, name, at, args: { positional: [], named: new Map() }, isConditional }
  reader.uses.push(use)
  return use
}

function readSigned(reader: Reader): Expression {
  if (!reader.sees('-') && !reader.sees('+')) return readSuffixes(reader, readPrimary(reader))
  const { text, at } = reader.next()
  return { kind: 'sign', at, sign: text as '+' | '-', operand: reader.nested(() => readSigned(reader)) }
}

function readPrimary(reader: Reader): Expression {
  const { kind, text, at, value = null } = reader.token
  if (kind === 'name') {
    reader.next()
    if (CONSTANTS.has(text)) return { kind: 'constant', at, value: CONSTANTS.get(text) as PyValue }
    reader.noteRead(text)
    return { kind: 'name', at, name: text }
  }
  if (kind === 'number') return { kind: 'constant', at: reader.next().at, value }
  if (kind === 'string') {
    let joined = ''
    while (reader.token.kind === 'string') joined += reader.next().value as string
    return { kind: 'constant', at, value: joined }
  }
  if (reader.skip('[')) return { kind: 'list', at, items: reader.separated(']', () => readExpression(reader)) }
  if (reader.skip('{')) return { kind: 'dict', at, entries: reader.separated('}', () => readEntry(reader)) }
  if (!reader.skip('(')) reader.unexpected('a value')
  const inner: Expression = reader.sees(')') ? { kind: 'tuple', at, items: [] } : readTuple(reader)
  reader.expect(')')
  return inner
}

function readEntry(reader: Reader): [Expression, Expression] {
  const key = readExpression(reader)
  reader.expect(':')
  return [key, readExpression(reader)]
}

function readSuffixes(reader: Reader, start: Expression): Expression {
  let owner = start
  for (;;) {
    if (reader.skip('(')) owner = { kind: 'call', at: owner.at, callee: owner, args: readArguments(reader) }
    else if (reader.sees('[')) owner = readSubscript(reader, owner)
    else if (!reader.skip('.')) return owner
    else if (typeof reader.token.value !== 'number') {
      owner = { kind: 'attribute', at: reader.token.at, owner, name: reader.expectName() }
    } else owner = { kind: 'item', at: reader.token.at, owner, key: readPrimary(reader) }
  }
}

function readSubscript(reader: Reader, owner: Expression): Expression {
  const { at } = reader.next()
  const readPart = (): Expression | undefined =>
    reader.sees(':') || reader.sees(']') ? undefined : readExpression(reader)
  const parts = [readPart()]
  while (parts.length < 3 && reader.skip(':')) parts.push(readPart())
  const items = parts.filter((part) => part !== undefined)
  while (parts.length === 1 && reader.skip(',')) items.push(readExpression(reader))
  reader.expect(']')
  if (parts.length > 1) return { kind: 'slice', at, owner, parts }
  return { kind: 'item', at, owner, key: items.length === 1 ? (items[0] as Expression) : { kind: 'tuple', at, items } }
}

/** Reads from after the opening parenthesis. */
function readArguments(reader: Reader): Arguments {
  const args: Arguments = { positional: [], named: new Map() }
  reader.separated(')', () => {
    const { kind, text, at } = reader.token
    const allow = (isAllowed: boolean): void => {
      const hint = 'give plain arguments first, and each name only once'
      if (!isAllowed || args.spreadNamed) reader.reject(at, 'this argument is out of place', hint)
    }
    if (reader.skip('*')) {
      allow(!args.spread)
      args.spread = readExpression(reader)
    } else if (reader.skip('**')) {
      allow(true)
      args.spreadNamed = readExpression(reader)
    } else if (kind === 'name' && reader.seesSecond('=')) {
      allow(!args.named.has(text))
      reader.next()
      reader.next()
      args.named.set(text, readExpression(reader))
    } else {
      allow(!args.spread && args.named.size === 0)
      args.positional.push(readExpression(reader))
    }
  })
  return args
}
