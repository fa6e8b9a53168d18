import { backslashed, isAscii, pattern } from './characters.js'
import { account, joinTexts, replaceMatches, spend } from './memory.js'
import { floatText, intText } from './numbers.js'
import { readEntries } from './running.js'
import { Dict, Float, Instance, Markup, type PyValue, Tuple, Undefined } from './values.js'

const ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
  ['\\', '\\\\'],
])
const ENTITIES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['"', '&#34;'],
  ["'", '&#39;'],
])

/** Python's `str`. */
export function str(value: PyValue): string {
  if (typeof value === 'string') return value
  if (value instanceof Markup) return value.text
  if (value instanceof Instance) return value.str()
  return value instanceof Undefined ? value.unlessStrict('') : account(repr(value))
}

/** Python's `repr`. */
export function repr(value: PyValue): string {
  return reprWithin(value, [])
}

/** Python's `ascii`. */
export function asciiRepr(value: PyValue): string {
  return replaceMatches(repr(value), /[\u0080-\u{10ffff}]/gu, backslashed)
}

export function escapeHtml(value: PyValue): Markup {
  if (value instanceof Markup) return value
  return new Markup(replaceMatches(str(value), /[&<>"']/g, (found) => ENTITIES.get(found) as string))
}

/** A text made from `original` is Markup if that was. */
export function likeOriginal(original: PyValue, text: string): string | Markup {
  return original instanceof Markup ? new Markup(text) : text
}

function reprWithin(value: PyValue, parents: PyValue[]): string {
  if (value === null) return 'None'
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (typeof value !== 'object') return intText(value)
  if (value instanceof Float) return floatText(value.value)
  if (value instanceof Markup) return `Markup(${quote(value.text)})`
  if (value instanceof Undefined) return 'Undefined'
  if (value instanceof Instance) return value.repr()
  if (parents.includes(value)) return value instanceof Dict ? '{...}' : value instanceof Tuple ? '(...)' : '[...]'
  const path = [...parents, value]
  const show = (item: PyValue): string => {
    const text = reprWithin(item, path)
    spend(text.length)
    return text
  }
  if (Array.isArray(value)) return `[${joinTexts(value.map(show), ', ')}]`
  if (value instanceof Tuple) return `(${joinTexts(value.items.map(show), ', ')}${value.items.length === 1 ? ',' : ''})`
  const isPlain = value.typeName === 'dict'
  const pairs = readEntries(value).map((pair) => (isPlain ? pair.map(show).join(': ') : show(new Tuple(pair))))
  if (isPlain) return `{${joinTexts(pairs, ', ')}}`
  return value.size === 0 ? 'OrderedDict()' : `OrderedDict([${joinTexts(pairs, ', ')}])`
}

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'"
  const special = isAscii(text) ? /[^ -~]|[\\'"]/g : pattern('(?! )[\\p{C}\\p{Z}\\\\\'"]', 'gu')
  const escaped = replaceMatches(text, special, (found) => {
    if (found === '"' || found === "'") return found === mark ? `\\${mark}` : found
    return ESCAPES.get(found) ?? backslashed(found)
  })
  return mark + escaped + mark
}
