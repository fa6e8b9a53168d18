import { type Source, type Spot, TplError } from '../../shared/errors.js'
import type { Value } from '../../spec/model.js'
import type { Template } from '../snippets.js'

const CONSTRUCT = /(?<![^\n])[ \t]*(?:##(?:\\\r?\n|[^\n])*\n?|%)|\\\r?\n|\$\{[^}]*\}?|<\/?%/g
const VARIABLE = /^\$\{\s*((?!\d)[\w\u00c0-\uffff]+)\s*\}$/

/** Reads the part of Mako that Clyjin groups use: `${var}`, `##` comment lines and backslash line joins. */
export function parseMako(source: Source): Template {
  const spotOf = (offset: number): Spot => ({ source, offset })
  const parts: Template['parts'] = []
  let position = 0
  for (const { 0: construct, index } of source.text.matchAll(CONSTRUCT)) {
    parts.push(source.text.slice(position, index))
    position = index + construct.length
    const name = VARIABLE.exec(construct)?.[1]
    if (name) parts.push({ kind: 'mako', code: name, offset: index + 2, mayBeAnyName: true })
    else if (!/^\s*##|^\\/.test(construct)) throw unsupported(construct.trim(), spotOf(index))
  }
  parts.push(source.text.slice(position))
  return { parts, file: source.file, spotOf }
}

function unsupported(construct: string, at: Spot): TplError {
  let [what, etaForm] = ['tags and code blocks', "<% code %>, or <%= include('file') %>"]
  if (construct === '%') [what, etaForm] = ['control lines', '<% if (x) { %> or <% for (const x of xs) { %> … <% } %>']
  if (construct.startsWith('$')) [what, etaForm] = ['expressions and filters', '<%= upper(name) %>']
  const hint = `rename the file to .eta, write \${var} as <%= var %>, and this like ${etaForm}`
  return new TplError('template', `Mako ${what} are not supported`, { at, hint })
}

/** A value as Python's `str` prints it. */
export function printAsPython(value: Value): string {
  return typeof value === 'string' ? value : represent(value)
}

function represent(value: Value): string {
  if (value === null) return 'None'
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (typeof value === 'number') return String(value)
  if (Array.isArray(value)) return `[${value.map(represent).join(', ')}]`
  if (typeof value === 'object') {
    const pairs = Object.entries(value).map(([key, item]) => `${represent(key)}: ${represent(item)}`)
    return `{${pairs.join(', ')}}`
  }
  const escaped = JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"')
  return value.includes("'") && !value.includes('"') ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`
}
