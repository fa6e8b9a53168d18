import { TplError } from '../../shared/errors.js'
import { overLimit } from '../../shared/limits.js'
import { HELPERS } from '../helpers.js'
import { type Scope, unknownNameHint } from '../scope.js'
import { APOSTROPHE_HINT } from './spans.js'
import type { Parsed, Tag } from './tags.js'
import type { Program } from './to-javascript.js'

export interface Failure {
  name?: unknown
  message: string
  stack?: unknown
  unprintable?: unknown
  printing?: number
  outOfMemory: boolean
}

/** Puts a failure in the sandbox into the template's terms. `cause` is an error from a helper or an include. */
export function explainFailure(
  failure: Failure,
  template: Parsed,
  program: Program,
  scope: Scope,
  cause?: TplError,
): TplError {
  if (cause?.file) return cause
  const printed = failure.unprintable ? template.parts[failure.printing ?? -1] : undefined
  const [tag, offset] = typeof printed === 'object' ? [printed, printed.offset] : failingPlace(failure, program)
  const at = template.spotOf(offset)
  if (failure.outOfMemory) return overLimit('memory', { at })
  if (cause) return new TplError(cause.code, cause.message, { at, hint: cause.hint })
  const [message, hint] = describe(failure, tag, scope)
  return new TplError('template', message, { at, hint })
}

function failingPlace({ stack }: Failure, { tagLines }: Program): [Tag | undefined, number] {
  const line = Number(/<input>:(\d+)/.exec(String(stack))?.[1])
  // Only Error objects carry a line.
  const [start = line, tag] =
    tagLines.findLast(([start]) => start <= line) ??
    tagLines.find(([, tag]) => /\bthrow\b/.test(tag.code)) ??
    tagLines[0] ??
    []
  if (!tag) return [undefined, 0]
  const linesBefore = tag.code
    .split('\n')
    .slice(0, -1)
    .slice(0, Math.max(0, line - start) || 0)
  return [tag, linesBefore.reduce((offset, one) => offset + one.length + 1, tag.offset)]
}

function describe({ name, message, unprintable }: Failure, tag: Tag | undefined, scope: Scope): [string, string] {
  const code = tag?.code ?? ''
  const bare = code.replace(/^it\./, '')
  const unknown = name === 'ReferenceError' ? /^'?(.+?)'? is not defined$/.exec(message)?.[1] : undefined
  if (unknown) return [`unknown name "${unknown}"`, unknownNameHint(unknown, scope)]
  if (unprintable === 'undefined') {
    const isMissing = bare !== code && /^\w+$/.test(bare) && !scope.values.has(bare)
    const hint = isMissing ? unknownNameHint(bare, scope) : `give it a default, or write ${code} ?? ''`
    return [`"${code}" is undefined`, hint]
  }
  if (unprintable === 'function') return [`"${code}" is a function`, `call it, or declare a var of that name`]
  if (unprintable) return [`"${code}" is not text`, `print one of its fields, or json(${code})`]
  if (name === 'SyntaxError' && tag?.kind === 'value') {
    return [`syntax error: ${message}`, `write plain JavaScript, with no \${ }, such as !a && b === 'text'`]
  }
  if (name === 'SyntaxError') {
    const hint = code.includes('%>') ? APOSTROPHE_HINT : 'tags hold JavaScript; check that each { has its <% } %>'
    return [`syntax error: ${message}`, hint]
  }
  if (message === 'stack overflow') return ['the template calls itself without end', 'give the recursion a way out']
  const shadowed = [...HELPERS.keys()].find((helper) => scope.values.has(helper) && code.includes(`${helper}(`))
  const hint = shadowed
    ? `the var "${shadowed}" hides the helper of that name`
    : 'check this code and the values it gets'
  return [`the template failed: ${message}`, hint]
}
