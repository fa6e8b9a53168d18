import { collect } from '../../shared/errors.js'
import { spend } from '../../shared/memory.js'
import type { Value } from '../../spec/value.js'
import { callHelper, HELPERS } from '../helpers.js'
import { readVar } from '../scope.js'
import type { Context } from '../template.js'
import { RESERVED_WORDS } from './javascript.js'
import type { Outcome, Parsed, Tag } from './tags.js'

const NAME = /^[A-Za-z_]\w*$/
const CALL = /^(\w+)\((.*)\)$/

/**
 * Fills in a template whose tags are all like `name`, `it.name` or `helper(name)`, which need no parser. It gives
 * nothing for all else, mistakes included.
 */
export function fillPlainly({ parts }: Parsed, context: Context): Outcome | undefined {
  if (parts.some((part) => typeof part !== 'string' && part.kind === 'statement')) return undefined
  const pieces: Outcome['pieces'] = []
  for (const part of parts) {
    if (typeof part === 'string') {
      pieces.push(pieces.length)
      continue
    }
    const value = readTag(part, context)
    if (value !== undefined && part.kind === 'value') return { pieces, value }
    if (value === undefined || typeof value === 'object') return undefined
    const text = String(value)
    spend(text.length)
    pieces.push(text)
  }
  return { pieces }
}

function readTag({ code, mayBeAnyName }: Tag, context: Context): Value | undefined {
  const { values } = context.scope
  if (mayBeAnyName && values.has(code)) return readVar(context, code)
  if (!code.endsWith(')')) return readName(code, context)
  const [, helper = '', argument = ''] = CALL.exec(code) ?? []
  const value = HELPERS.has(helper) && !values.has(helper) ? readName(argument, context) : undefined
  return value === undefined ? undefined : collect([], () => callHelper(helper, [value], context.chance))
}

function readName(code: string, context: Context): Value | undefined {
  const { values } = context.scope
  const name = code.startsWith('it.') && !values.has('it') ? code.slice(3) : code
  return values.has(name) && NAME.test(name) && !RESERVED_WORDS.has(code) ? readVar(context, name) : undefined
}
