import { unicodeEscape } from '../../../../shared/text.js'
import { dumpJson } from '../../data/json-write.js'
import { isTruthy } from '../../python/compare.js'
import { fail, refuse } from '../../python/fault.js'
import { joinTexts, replaceMatches, reservePieces } from '../../python/memory.js'
import { stripTags } from '../../python/methods/markup.js'
import { encode } from '../../python/objects/bytes.js'
import { escapeHtml, str } from '../../python/print.js'
import { readEntries } from '../../python/running.js'
import { entriesOf, isIterable } from '../../python/sequences.js'
import { needInt, needText, takes, wrongType } from '../../python/signature.js'
import { Dict, Markup, type PyValue, textOf, Undefined } from '../../python/values.js'
import { type Filter, inEnvironment } from '../library.js'

export const HTML_FILTERS: Record<string, Filter> = {
  escape: takes('', escapeHtml),
  e: takes('', escapeHtml),
  forceescape: takes('', (value) => escapeHtml(str(value))),
  safe: takes('', (value) => new Markup(str(value))),
  striptags: takes('', (value) => stripTags(reservePieces(str(value)))),
  urlencode: takes('', urlEncode),
  urlize: () => refuse('the filter "urlize"', 'write the link by hand'),
  tojson: takes('indent?', (value, indent = null) => {
    const json = dumpJson(value, { sortKeys: true, indent: jsonIndent(indent) })
    return new Markup(replaceMatches(json, /[<>&']/g, unicodeEscape))
  }),
  xmlattr: inEnvironment(({ autoescape }) =>
    takes('autospace?', (value, startsWithSpace = true) => {
      const attributes = xmlAttributes(value)
      const text = attributes && isTruthy(startsWithSpace) ? ` ${attributes}` : attributes
      return autoescape ? new Markup(text) : text
    }),
  ),
}

/** The argument `indent` of `json.dumps`. */
export function jsonIndent(indent: PyValue): string | number | undefined {
  return indent === null ? undefined : (textOf(indent) ?? needInt(indent))
}

function urlEncode(value: PyValue): string {
  if (textOf(value) !== undefined || !isIterable(value)) return percentEncode(value).replaceAll('%2F', '/')
  const pairs = value instanceof Undefined ? [] : entriesOf(value).map((pair) => pair.map(percentEncode).join('='))
  return joinTexts(pairs, '&').replaceAll('%20', '+')
}

function percentEncode(value: PyValue): string {
  const bytes = encode(reservePieces(str(value))).toString('latin1')
  return replaceMatches(
    bytes,
    /[^\w.~-]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  )
}

function xmlAttributes(value: PyValue): string {
  const entries = value instanceof Dict ? readEntries(value) : wrongType('a dict', value)
  const attributes = entries
    .filter(([, item]) => item !== null && !(item instanceof Undefined))
    .map(([key, item]) => {
      if (/[\t-\r />=]/.test(needText(key))) fail('invalid name for an attribute', { quote: needText(key) })
      return `${escapeHtml(key).text}="${escapeHtml(item).text}"`
    })
  return joinTexts(attributes, ' ')
}
