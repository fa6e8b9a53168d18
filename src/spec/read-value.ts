import { checkData } from '../shared/data-limits.js'
import { withDeadline } from '../shared/deadline.js'
import { TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { compileRegex } from '../shared/text.js'
import type { Answer } from './code.js'
import type { Var } from './model.js'
import { choiceText, type Value } from './value.js'
import { isNull, toValue } from './yaml/node.js'

export interface Given extends Answer {
  /** It comes from an earlier run, and holds only while its var's `when` does. */
  isSaved?: boolean
  /** It is from the user's own defaults, and gives way to the group's if the var does not allow it. */
  isPersonal?: boolean
  /** `$with` has drawn it at random for a secret, so no later run can know it. */
  isDrawn?: boolean
  /** If this is there and the var's default reads a secret, it is told that default, which is taken instead. */
  onDerived?: (value: Value | undefined) => void
  /** Why a saved or personal value cannot be used. */
  problem?: TplError
}

export type GivenValues = Map<string, Given>

const YES = /^(?:true|yes|y|on|1)$/i
const NO = /^(?:false|no|n|off|0)$/i
const INTEGER = /^[+-]?\d+$/
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const PATTERN_MS = 1000

/** Types and checks a value. Arguments, value files, prompts, defaults and the API all come through here. */
export function readValue(variable: Var, given: Given, isDefault = false): Value {
  const value = convertValue(variable, given)
  // An empty default is how a group says "optional", whatever the pattern asks of real values.
  if (isDefault && value === '') return value
  checkBounds(variable, given, value)
  const items = Array.isArray(value) ? value.map((item) => checkItem(variable, given, item)) : undefined
  return items ?? checkItem(variable, given, value)
}

export function convertValue(variable: Var, given: Given): Value {
  const { node } = given
  const { type } = variable
  if (node.kind !== 'scalar') checkData(toValue(node), { file: given.at?.source.file })
  if (type === 'list') {
    if (node.kind === 'map') throw invalid(variable, given, 'a list', `write ${variable.name}=[a,b]`)
    if (node.kind === 'list') return toValue(node)
    return node.text === '' || isNull(node) ? [] : [toValue(node)]
  }
  if (type === undefined) return toValue(node)
  const text = node.kind === 'scalar' ? node.text : node.kind === 'list' && node.typed
  if (typeof text !== 'string') throw invalid(variable, given, `a single ${type}`, 'put it in quotes if it is text')
  if (type === 'bool') {
    if (YES.test(text) || NO.test(text)) return YES.test(text)
    throw invalid(variable, given, 'true or false', 'use true/false, yes/no, y/n, on/off or 1/0')
  }
  if (type === 'int' && !(INTEGER.test(text) && Number.isSafeInteger(Number(text)))) {
    throw invalid(variable, given, 'a whole number', `for example ${variable.name}=10`)
  }
  if (type === 'number' && !(NUMBER.test(text) && Number.isFinite(Number(text)))) {
    throw invalid(variable, given, 'a number', `for example ${variable.name}=1.5`)
  }
  return type === 'int' || type === 'number' ? Number(text) : text
}

function checkBounds(variable: Var, given: Given, value: Value): void {
  const { min = -Infinity, max = Infinity } = variable
  if (min === -Infinity && max === Infinity) return
  const [size, unit] = measure(value)
  if (size < min) throw invalid(variable, given, `at least ${min}${unit}`, 'give a larger value')
  if (size > max) throw invalid(variable, given, `at most ${max}${unit}`, 'give a smaller value')
}

function measure(value: Value): [size: number, unit: string] {
  if (typeof value === 'number') return [value, '']
  return Array.isArray(value) ? [value.length, ' items long'] : [[...String(value)].length, ' characters long']
}

/** Returns the item, as its choice is typed if it has one. */
function checkItem(variable: Var, given: Given, item: Value): Value {
  const { choices, pattern } = variable
  const text = choiceText(item)
  if (pattern !== undefined && !matches(variable, pattern, text)) {
    if (variable.error) throw refused(variable, given, `it must match ${pattern}`, text)
    throw invalid(variable, given, `a match for ${pattern}`, variable.description ?? 'the whole value must match', text)
  }
  if (!choices) return item
  const choice = choices.find((one) => String(one) === text)
  if (choice !== undefined) return choice
  const names = choices.map(String)
  throw invalid(variable, given, `one of ${names.join(', ')}`, suggest(text, names), text)
}

/** The pattern is a stranger's, and could take years to fail. */
function matches(variable: Var, pattern: string, text: string): boolean {
  const whole = compileRegex(`^(?:${pattern})$`, '', variable.at)
  return withDeadline(
    PATTERN_MS,
    () => whole.test(text),
    () => {
      const message = `the pattern of "${variable.name}" ran over the time limit of 1 s`
      throw new TplError('limit', message, { at: variable.at, hint: 'avoid nested repeats such as (a+)+' })
    },
  )
}

/** For a value that fails `pattern` or `validate`, in the author's words if there are any. */
export function refused(variable: Var, given: Given, rule: string, text?: string): TplError {
  const { name, error } = variable
  return valueError(
    variable,
    given,
    text,
    error ? rule : (variable.description ?? 'give another value'),
    (shown) => `"${name}" cannot be ${shown ?? 'that'}: ${error ?? rule}`,
  )
}

export function invalid(variable: Var, given: Given, expected: string, hint: string, text?: string): TplError {
  return valueError(
    variable,
    given,
    text,
    hint,
    (shown) => `"${variable.name}" must be ${expected}${shown ? `, not ${shown}` : ''}`,
  )
}

function valueError(
  { secret }: Var,
  { node, at }: Given,
  text: string | undefined,
  hint: string,
  message: (shown?: string) => string,
): TplError {
  // The source line would show a secret too.
  if (secret) return new TplError('invalid-value', message(), { file: at?.source.file, hint })
  const shown = JSON.stringify(text ?? (node.kind === 'scalar' ? node.text : toValue(node)))
  return new TplError('invalid-value', message(shown), { at, hint })
}

/** What to say of a saved value that its var no longer allows. */
export function noLongerAllowed({ name, choices, secret }: Var, { message }: TplError): TplError {
  const hint = `pass ${name}=…${choices && !secret ? ` with one of ${choices.join(', ')}` : ''}`
  return new TplError('invalid-value', `a saved value is no longer allowed: ${message}`, { hint })
}
