import { type Source, type Spot, TplError } from '../../shared/errors.js'
import { overLimit } from '../../shared/limits.js'
import { spend } from '../../shared/memory.js'
import { readVar, unknownNameHint } from '../scope.js'
import type { Context, Language, Template } from '../template.js'
import { printAsPython } from './python-text.js'

interface Variable {
  name: string
  at: Spot
}

const CONSTRUCT = /(?<![^\n])[ \t]*(?:##(?:\\\r?\n|[^\n])*\n?|%)|\\\r?\n|\$\{[^}]*\}?|<\/?%/g
const VARIABLE = /^\$\{\s*((?!\d)[\w\u00c0-\uffff]+)\s*\}$/

export const mako: Language = { parse: parseMako }

/** Reads the part of Mako that Clyjin groups use: `${var}`, `##` comment lines and backslash line joins. */
export function parseMako(source: Source): Template {
  const parts: (string | Variable)[] = []
  let position = 0
  for (const { 0: construct, index } of source.text.matchAll(CONSTRUCT)) {
    spend()
    parts.push(source.text.slice(position, index))
    position = index + construct.length
    const name = VARIABLE.exec(construct)?.[1]
    if (name) parts.push({ name, at: { source, offset: index + 2 } })
    else if (!/^\s*##|^\\/.test(construct)) throw unsupported(construct.trim(), { source, offset: index })
  }
  parts.push(source.text.slice(position))
  const variables = parts.filter((part) => typeof part !== 'string')
  return {
    file: source.file,
    render(context) {
      const texts = parts.map((part) => (typeof part === 'string' ? part : print(part, context)))
      const length = texts.reduce((sum, text) => sum + text.length, 0)
      if (length > context.maxLength) throw overLimit('memory', { at: { source, offset: 0 } })
      return texts.join('')
    },
    // Parsing has found every error that this subset can have.
    check() {},
    mentions() {
      const names = variables.map(({ name }) => name)
      return { names, readsAll: false, optional: [], includes: [], includesByValue: false }
    },
    suspect: () => variables[0]?.at,
  }
}

function print({ name, at }: Variable, context: Context): string {
  const value = readVar(context, name)
  if (value !== undefined) {
    const text = printAsPython(value)
    spend(text.length)
    return context.mark?.(text) ?? text
  }
  throw context.scope.values.has(name)
    ? new TplError('template', `"${name}" is undefined`, { at, hint: 'give it a default' })
    : new TplError('template', `unknown name "${name}"`, { at, hint: unknownNameHint(name, context.scope) })
}

function unsupported(construct: string, at: Spot): TplError {
  let [what, etaForm] = ['tags and code blocks', "<% code %>, or <%= include('file') %>"]
  if (construct === '%') [what, etaForm] = ['control lines', '<% if (x) { %> or <% for (const x of xs) { %> … <% } %>']
  if (construct.startsWith('$')) [what, etaForm] = ['expressions and filters', '<%= upper(name) %>']
  const hint = `rename the file to .eta, write \${var} as <%= var %>, and this like ${etaForm}`
  return new TplError('template', `Mako ${what} are not supported`, { at, hint })
}
