import { lengthOf, sliceText } from '../characters.js'
import { fail } from '../fault.js'
import { reservePieces, reserveText } from '../memory.js'
import { intOf, truncate } from '../numbers.js'
import { asciiRepr, escapeHtml, repr, str } from '../print.js'
import { readKey } from '../running.js'
import { needInt, needNumber, wrongType } from '../signature.js'
import { Dict, Float, Instance, Markup, type PyValue, Tuple, textOf, Undefined } from '../values.js'
import { floatDigits, intDigits, isNegative } from './digits.js'
import { characterOf, pad } from './spec.js'

const FIELD = /%(?:\(([^()]*)\))?([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?[hlL]?(.?)/gs
const CONVERSIONS = new Map([
  ['s', str],
  ['r', repr],
  ['a', asciiRepr],
])

interface Field {
  flags: string
  width: number
  precision?: number
  type: string
}

/** Python's `format % values`. With `escapes`, as for Markup, the values are escaped for HTML. */
export function percentFormat(format: string, values: PyValue, escapes = false): string {
  let queue = values instanceof Tuple ? [...values.items] : [values]
  const next = (): PyValue => (queue.length > 0 ? (queue.shift() as PyValue) : fail('the format needs more values'))
  let length = 0
  const result = reservePieces(format, /%/g).replace(FIELD, (whole, ...groups: (string | undefined)[]) => {
    const [key, flags = '', widthText = '0', precisionText, type = ''] = groups
    if (whole === '%%') return '%'
    if (key !== undefined) queue = [named(values, key)]
    const width = widthText === '*' ? needInt(next()) : Number(widthText)
    const given = precisionText === '*' ? Math.max(0, needInt(next())) : precisionText
    const precision = given === undefined ? undefined : Number(given)
    const field = { flags: width < 0 ? `${flags}-` : flags, width: Math.abs(width), precision, type }
    const text = formatField(next(), field, escapes)
    length += text.length
    reserveText(length)
    return text
  })
  // Python lets anything that has items go unused, since it might be meant for named fields.
  const hasItems =
    values instanceof Dict ||
    Array.isArray(values) ||
    values instanceof Undefined ||
    (values instanceof Instance && values.item !== undefined)
  return queue.length > 0 && !hasItems ? fail('the format has fewer fields than there are values') : result
}

function named(values: PyValue, key: string): PyValue {
  const value = values instanceof Dict ? readKey(values, key) : wrongType('a dict for a format with names', values)
  return value === undefined ? fail('the format names a key that is missing', { quote: key }) : value
}

function formatField(value: PyValue, field: Field, escapes: boolean): string {
  const { flags, width, precision, type } = field
  const align = flags.includes('-') ? '<' : '>'
  const convert = CONVERSIONS.get(type)
  if (convert) {
    const isSafe = !escapes || (type === 's' && value instanceof Markup)
    return pad(sliceText(isSafe ? convert(value) : escapeHtml(convert(value)).text, 0, precision), width, align)
  }
  if (type === 'c') {
    const text = textOf(value)
    return pad(text !== undefined && lengthOf(text) === 1 ? text : characterOf(needInt(value)), width, align)
  }
  const { isMinus, prefix, digits } = numberParts(value, field)
  const lead = (isMinus ? '-' : (['+', ' '].find((sign) => flags.includes(sign)) ?? '')) + prefix
  const padsWithZeros = flags.includes('0') && align === '>'
  return padsWithZeros ? lead + pad(digits, width - lead.length, '>', '0') : pad(lead + digits, width, align)
}

function numberParts(value: PyValue, field: Field): { isMinus: boolean; prefix: string; digits: string } {
  const { flags, precision, type } = field
  if (/[efg]/i.test(type)) {
    const number = needNumber(value)
    return {
      isMinus: isNegative(number),
      prefix: '',
      digits: floatDigits(number, type, precision, flags.includes('#')),
    }
  }
  if (!/[diuoxX]/.test(type)) fail('the format has a field of no known type', { hint: 'write %% for a percent sign' })
  const int = value instanceof Float && /[diu]/.test(type) ? truncate(value.value) : intOf(value)
  if (int === undefined) wrongType(`a number for %${type}`, value, 'add "| int"')
  const { prefix, digits } = intDigits(int, type)
  return { isMinus: int < 0, prefix: flags.includes('#') ? prefix : '', digits: pad(digits, precision ?? 0, '>', '0') }
}
