import { splitWords } from '../characters.js'
import { refuse } from '../fault.js'
import { account } from '../memory.js'
import { functionOf, PyFunction } from '../objects/host-objects.js'
import { escapeHtml } from '../print.js'
import { toList } from '../sequences.js'
import { tableOf } from '../signature.js'
import { Markup, type PyValue, Tuple } from '../values.js'
import { STRING_METHODS } from './string.js'

/** The methods that put an argument into the text, and which argument that is. */
const INSERTED = tableOf({ replace: 1, ljust: 1, rjust: 1, center: 1 })
const ENTITIES = tableOf({
  ...{ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\xa0', copy: '©', reg: '®', trade: '™', euro: '€' },
  ...{ ndash: '–', mdash: '—', hellip: '…', laquo: '«', raquo: '»', lsquo: '‘', rsquo: '’', ldquo: '“', rdquo: '”' },
})

/** A method of str that escapes what it inserts, and gives Markup again. */
export function markupMethod({ text }: Markup, name: string): PyFunction | undefined {
  if (name === 'striptags') return functionOf(name, '', () => stripTags(text))
  if (name === 'unescape') return functionOf(name, '', () => unescapeHtml(text))
  const method = STRING_METHODS.get(name)
  if (!method) return undefined
  return new PyFunction(name, (args, kwargs) => {
    const escaped = args.map((arg, index) => {
      if (name === 'join') return toList(arg).map(escapeHtml)
      return index === INSERTED.get(name) ? escapeHtml(arg) : arg
    })
    return asMarkup(method(text, escaped, kwargs))
  })
}

export function stripTags(html: string): string {
  return unescapeHtml(splitWords(html.replace(/<!--.*?-->/gs, '').replace(/<[^>]*>/g, '')).join(' '))
}

/** HTML has over 2,000 named entities, and rules for control characters. Only the common cases are here. */
function unescapeHtml(html: string): string {
  return html.replace(/&(?:#(\d+|x[\da-f]+);?|([a-z]\w+);)/gi, (_, number?: string, name = '') => {
    const code = Number(`0${number}`)
    const isOrdinary = code === 9 || code === 10 || (code >= 32 && code < 127) || (code >= 160 && code < 0xd800)
    if (isOrdinary || (code >= 0x10000 && code < 0x1fffe)) return String.fromCodePoint(code)
    return entityNamed(name)
  })
}

export function entityNamed(name: string): string {
  return ENTITIES.get(name) ?? refuse('this HTML entity', 'write the character itself')
}

function asMarkup(result: PyValue): PyValue {
  if (typeof result === 'string') return new Markup(result)
  if (Array.isArray(result)) return result.map((item) => account(asMarkup(item)))
  return result instanceof Tuple ? new Tuple(result.items.map(asMarkup)) : result
}
