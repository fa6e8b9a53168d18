import { unknownUse } from '../library/libraries.js'
import { getAttribute, getItem } from '../python/attributes.js'
import { isTruthy } from '../python/compare.js'
import { fail } from '../python/fault.js'
import { account, joinTexts } from '../python/memory.js'
import { applySign, COMPARISONS, calculate } from '../python/operators.js'
import { escapeHtml, str } from '../python/print.js'
import { readEntries } from '../python/running.js'
import { slice, toList } from '../python/sequences.js'
import { needText, wrongType } from '../python/signature.js'
import { Dict, Instance, type Kwargs, Markup, type PyValue, Tuple, Undefined } from '../python/values.js'
import type { Arguments, Expression, Use } from '../syntax/nodes.js'
import { type Frame, pointAt } from './frame.js'
import { lookUp } from './variables.js'

/** Operands come first and `pointAt` second, so that an error shows the operation that failed. */
export function evaluate(node: Expression, frame: Frame): PyValue {
  switch (node.kind) {
    case 'constant':
      return node.value
    case 'name':
      pointAt(frame, node.at)
      return lookUp(frame, node.name)
    case 'list':
      return account(evaluateAll(node.items, frame))
    case 'tuple':
      return account(new Tuple(evaluateAll(node.items, frame)))
    case 'dict': {
      const entries = node.entries.map((pair) => evaluateAll(pair, frame) as [PyValue, PyValue])
      pointAt(frame, node.at)
      return account(new Dict(entries))
    }
    case 'attribute':
      return getAttribute(evaluateHere(node.owner, frame), node.name)
    case 'item': {
      const owner = evaluate(node.owner, frame)
      const key = evaluate(node.key, frame)
      pointAt(frame, node.at)
      return getItem(owner, key)
    }
    case 'slice': {
      const owner = evaluate(node.owner, frame)
      const [start = null, stop = null, step = null] = node.parts.map((part) => part && evaluate(part, frame))
      pointAt(frame, node.at)
      return account(slice(owner, start, stop, step))
    }
    case 'call':
      return call(node.callee, node.args, frame)
    case 'filter':
    case 'test':
      return applyUse(node.use, evaluate(node.subject, frame), frame)
    case 'not':
      return !holds(node.operand, frame)
    case 'sign':
      return account(applySign(node.sign, evaluateHere(node.operand, frame)))
    case 'and':
    case 'or': {
      const left = evaluateHere(node.left, frame)
      return isTruthy(left) === (node.kind === 'or') ? left : evaluate(node.right, frame)
    }
    case 'arithmetic': {
      const left = evaluate(node.left, frame)
      const right = evaluate(node.right, frame)
      pointAt(frame, node.at)
      return account(calculate(node.operator, left, right))
    }
    case 'concat': {
      const values = evaluateAll(node.items, frame)
      pointAt(frame, node.at)
      return account(concat(values, frame.autoescape))
    }
    case 'compare':
      return compare(node, frame)
    case 'choice':
      if (holds(node.test, frame)) return evaluate(node.yes, frame)
      // Even in the strict mode, this one prints as nothing.
      return node.no
        ? evaluate(node.no, frame)
        : new Undefined('lenient', () => ({ message: 'the "if" has no "else"' }))
  }
}

/** Evaluates, and leaves the place at this expression for an error about its value. */
export function evaluateHere(node: Expression, frame: Frame): PyValue {
  const value = evaluate(node, frame)
  pointAt(frame, node.at)
  return value
}

export function holds(node: Expression, frame: Frame): boolean {
  return isTruthy(evaluateHere(node, frame))
}

export function call(callee: Expression, given: Arguments, frame: Frame, caller?: PyValue): PyValue {
  const target = evaluate(callee, frame)
  const { args, kwargs } = evaluateArguments(given, frame)
  if (caller) kwargs.set('caller', caller)
  pointAt(frame, callee.at)
  if (!(target instanceof Instance && target.call)) return wrongType('a function or macro', target, 'take the () away')
  return account(target.call(args, kwargs))
}

export function applyUse({ kind, name, at, args: given }: Use, subject: PyValue, frame: Frame): PyValue {
  const { args, kwargs } = evaluateArguments(given, frame)
  pointAt(frame, at)
  const usable = frame.run.find(kind, name)
  if (usable) return account(usable(subject, args, kwargs, frame.run))
  const { message, hint } = unknownUse(frame.run.syntax.libraries, kind, name)
  return fail(message, { hint })
}

function evaluateAll(nodes: Expression[], frame: Frame): PyValue[] {
  return nodes.map((node) => evaluate(node, frame))
}

function evaluateArguments(given: Arguments, frame: Frame): { args: PyValue[]; kwargs: Kwargs } {
  const plain = evaluateAll(given.positional, frame)
  const args = given.spread ? plain.concat(toList(evaluateHere(given.spread, frame))) : plain
  const kwargs: Kwargs = new Map()
  for (const [name, node] of given.named) kwargs.set(name, evaluate(node, frame))
  if (!given.spreadNamed) return { args, kwargs }
  const more = evaluateHere(given.spreadNamed, frame)
  for (const [key, value] of more instanceof Dict ? readEntries(more) : wrongType('a dict after **', more)) {
    if (kwargs.has(needText(key))) fail('an argument is given twice', { quote: needText(key) })
    kwargs.set(needText(key), value)
  }
  return { args, kwargs }
}

function concat(values: PyValue[], escapes: boolean): PyValue {
  if (!escapes || !values.some((value) => value instanceof Markup)) return joinTexts(values.map(str), '')
  const texts = values.map((value) => escapeHtml(value).text)
  return new Markup(joinTexts(texts, ''))
}

function compare(node: Expression & { kind: 'compare' }, frame: Frame): boolean {
  let left = evaluate(node.first, frame)
  for (const { operator, operand } of node.rest) {
    const right = evaluate(operand, frame)
    pointAt(frame, node.at)
    if (!COMPARISONS[operator](left, right)) return false
    left = right
  }
  return true
}
