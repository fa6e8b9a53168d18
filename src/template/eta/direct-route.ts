import { isObject } from '../../shared/stored.js'
import type { Value } from '../../spec/model.js'
import { HELPERS } from '../helpers.js'
import type { Tag } from '../snippets.js'

/** What the direct route needs from the evaluator. */
export interface DirectContext {
  has: (name: string) => boolean
  read: (name: string) => Value | undefined
  callHelper: (name: string, args: unknown[]) => string
}

type Expression =
  | { kind: 'literal'; value: Value }
  | { kind: 'var'; name: string; keys: string[] }
  | { kind: 'not'; operand: Expression }
  | { kind: 'call'; helper: string; args: Expression[] }

const TOKEN = /\s*([A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*|'[^'\\\r\n]*'|"[^"\\\r\n]*"|(?:0|[1-9]\d{0,14})(?!\w)|[(),!])/gy
const LONGEST_CODE = 500
export const RESERVED_WORDS = new Set(
  `arguments break case catch class const continue debugger default delete do else enum export extends false finally
  for function if import in instanceof new null return super switch this throw true try typeof var void while with
  it`.split(/\s+/),
)
const parsed = new Map<string, Expression | undefined>()

/**
 * The value of a tag that only reads vars and calls helpers. It gives nothing for all else, mistakes
 * included: the engine then runs the template, so both routes share one set of errors.
 */
export function evaluateDirectly(tag: Tag, context: DirectContext): Value | undefined {
  if (tag.kind === 'statement' || tag.code.length > LONGEST_CODE) return undefined
  if (tag.mayBeAnyName && context.has(tag.code)) return context.read(tag.code)
  if (!parsed.has(tag.code)) {
    if (parsed.size > 10_000) parsed.clear()
    parsed.set(tag.code, parse(tag.code))
  }
  const expression = parsed.get(tag.code)
  return expression && evaluate(expression, context)
}

function evaluate(expression: Expression, context: DirectContext): Value | undefined {
  if (expression.kind === 'literal') return expression.value
  if (expression.kind === 'var') {
    let value = context.read(expression.name)
    for (const key of expression.keys) value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined
    return value
  }
  if (expression.kind === 'not') {
    const operand = evaluate(expression.operand, context)
    return operand === undefined ? undefined : !operand
  }
  if (context.has(expression.helper)) return undefined
  const args = expression.args.map((argument) => evaluate(argument, context))
  return args.includes(undefined) ? undefined : context.callHelper(expression.helper, args)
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
  return RESERVED_WORDS.has(name) ? undefined : { kind: 'var', name, keys }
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
