import { collect } from '../../shared/errors.js'
import { isObject } from '../../shared/stored.js'
import type { Value } from '../../spec/value.js'
import { callHelper, HELPERS } from '../helpers.js'
import { FACTS, readVar } from '../scope.js'
import type { Context } from '../template.js'
import { RESERVED_WORDS } from './javascript.js'
import type { Outcome, Parsed, Tag } from './tags.js'

type Expression =
  | { kind: 'literal'; value: Value }
  | { kind: 'var'; name: string; keys: string[]; isBare?: boolean }
  | { kind: 'not'; operand: Expression }
  | { kind: 'call'; helper: string; args: Expression[] }

const TOKEN = /\s*([A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*|'[^'\\\r\n]*'|"[^"\\\r\n]*"|(?:0|[1-9]\d{0,14})(?!\w)|[(),!])/gy
const LONGEST_CODE = 500
const parsed = new Map<string, Expression | undefined>()

/**
 * Runs a template whose tags only read vars and call helpers. It gives nothing for all else, mistakes included:
 * the sandbox then runs the template, so both routes share one set of errors.
 */
export function runDirectly({ parts }: Parsed, context: Context): Outcome | undefined {
  if (parts.some((part) => typeof part !== 'string' && part.kind === 'statement')) return undefined
  const pieces: Outcome['pieces'] = []
  for (const part of parts) {
    if (typeof part === 'string') {
      pieces.push(pieces.length)
      continue
    }
    const value = collect([], () => evaluateTag(part, context))
    if (value !== undefined && part.kind === 'value') return { pieces, value }
    if (value === undefined || typeof value === 'object') return undefined
    pieces.push(String(value))
  }
  return { pieces }
}

function evaluateTag(tag: Tag, context: Context): Value | undefined {
  if (tag.code.length > LONGEST_CODE) return undefined
  if (tag.mayBeAnyName && context.scope.values.has(tag.code)) return readVar(context, tag.code)
  if (!parsed.has(tag.code)) {
    if (parsed.size > 10_000) parsed.clear()
    parsed.set(tag.code, parse(tag.code))
  }
  const expression = parsed.get(tag.code)
  return expression && evaluate(expression, context)
}

function evaluate(expression: Expression, context: Context): Value | undefined {
  if (expression.kind === 'literal') return expression.value
  if (expression.kind === 'var') {
    const fact =
      expression.isBare && expression.name === 'here' && FACTS.find((one) => one === expression.keys.join('.'))
    if (fact && fact !== 'dirs' && !context.scope.values.has('here')) return context.scope.here?.(fact)
    let value = readVar(context, expression.name)
    for (const key of expression.keys) value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined
    return value
  }
  if (expression.kind === 'not') {
    const operand = evaluate(expression.operand, context)
    return operand === undefined ? undefined : !operand
  }
  if (context.scope.values.has(expression.helper)) return undefined
  const args = expression.args.map((argument) => evaluate(argument, context))
  return args.includes(undefined) ? undefined : callHelper(expression.helper, args, context.chance)
}

function parse(code: string): Expression | undefined {
  const matches = [...code.matchAll(TOKEN)]
  if (matches.reduce((length, match) => length + match[0].length, 0) !== code.length) return undefined
  const tokens = matches.map((match) => match[1] as string).reverse()
  const expression = parseNext(tokens)
  return tokens.length === 0 ? expression : undefined
}

/** `tokens` is a stack with the next one on top. */
function parseNext(tokens: string[]): Expression | undefined {
  const token = tokens.pop() ?? ''
  if (token === '!') {
    const operand = parseNext(tokens)
    return operand && { kind: 'not', operand }
  }
  if (/^['"]/.test(token)) return { kind: 'literal', value: token.slice(1, -1) }
  if (/^(?:\d|true$|false$)/.test(token)) return { kind: 'literal', value: JSON.parse(token) }
  if (!/^\w/.test(token)) return undefined
  if (tokens.at(-1) === '(') return HELPERS.has(token) ? parseCall(token, tokens) : undefined
  const [name = '', ...keys] = token.split('.')
  if (name === 'it' && keys[0] !== undefined) return { kind: 'var', name: keys[0], keys: keys.slice(1) }
  return RESERVED_WORDS.has(name) ? undefined : { kind: 'var', name, keys, isBare: true }
}

function parseCall(helper: string, tokens: string[]): Expression | undefined {
  const args: Expression[] = []
  tokens.pop()
  while (tokens.at(-1) !== ')') {
    const argument = args.length === 0 || tokens.pop() === ',' ? parseNext(tokens) : undefined
    if (!argument) return undefined
    args.push(argument)
  }
  tokens.pop()
  return { kind: 'call', helper, args }
}
