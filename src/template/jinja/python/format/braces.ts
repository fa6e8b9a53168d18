import { fail } from '../fault.js'
import { reservePieces, reserveText } from '../memory.js'
import { asciiRepr, escapeHtml, repr, str } from '../print.js'
import { Markup, type PyValue, typeName } from '../values.js'
import { formatValue } from './spec.js'

const PIECE = /\{\{|\}\}|\{((?:[^{}[!:]|\[[^\]]*\])*)(?:!([^{}]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}|[{}]/g
const STEP = /\.([^.[]+)|\[([^\]]+)\]|(.)/gs
const CONVERSIONS = new Map([
  ['s', str],
  ['r', repr],
  ['a', asciiRepr],
])

/** The values of a format's fields, and how to reach into them. */
interface Fields {
  args: PyValue[]
  named: PyValue
  attributeOf: (owner: PyValue, name: string) => PyValue | undefined
  requireItem: (owner: PyValue, key: PyValue) => PyValue
}

/** Python's `str.format`. With `escapes`, as for Markup, the values are escaped for HTML. */
export function braceFormat(format: string, fields: Fields, escapes: boolean): string {
  let automatic = 0
  let isNumbered = false
  let length = 0

  const firstValue = (name: string): PyValue => {
    if (!/^\d*$/.test(name)) return fields.requireItem(fields.named, name)
    const value = fields.args[name === '' ? automatic++ : Number(name)]
    isNumbered ||= name !== ''
    if (isNumbered && automatic > 0) fail('the format mixes {} with numbered fields')
    return value === undefined ? fail('the format needs more values') : value
  }

  const fill = (text: string): string =>
    reservePieces(text, /[{}]/g).replace(PIECE, (whole, path?: string, conversion?: string, spec: string = '') => {
      if (whole === '{{' || whole === '}}') return whole.charAt(0)
      if (path === undefined) fail(`the format has a single "${whole}"`, { hint: `write ${whole}${whole} for a brace` })
      const [name = ''] = path.split(/[.[]/, 1)
      let value = follow(firstValue(name), path.slice(name.length), fields)
      if (conversion) value = (CONVERSIONS.get(conversion) ?? fail('a conversion must be !s, !r or !a'))(value)
      const formatted = formatValue(value, fill(spec))
      length += formatted.length
      reserveText(length)
      return escapes && !(value instanceof Markup) ? escapeHtml(formatted).text : formatted
    })

  return fill(format)
}

function follow(start: PyValue, path: string, { attributeOf, requireItem }: Fields): PyValue {
  let value = start
  for (const [, name, key = '', stray] of path.matchAll(STEP)) {
    if (stray !== undefined) fail('the format has a field that cannot be read', { quote: path })
    const found = name ? attributeOf(value, name) : requireItem(value, /^\d+$/.test(key) ? Number(key) : key)
    value = found === undefined ? fail(`the ${typeName(value)} has no such attribute`, { quote: name }) : found
  }
  return value
}
