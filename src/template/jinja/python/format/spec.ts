import { lengthOf, sliceText } from '../characters.js'
import { fail } from '../fault.js'
import { repeatText, reserveItems } from '../memory.js'
import { numberOf, toDouble } from '../numbers.js'
import { str } from '../print.js'
import { Float, Instance, type PyValue, textOf, typeName, Undefined } from '../values.js'
import { floatDigits, intDigits, isNegative } from './digits.js'

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su

interface Spec {
  fill: string
  align?: string
  sign?: string
  hidesNegativeZero: boolean
  isAlternate: boolean
  padsWithZeros: boolean
  width: number
  grouping?: string
  precision?: number
  type: string
}

/** Python's `format(value, spec)`. */
export function formatValue(value: PyValue, specText: string): string {
  if (specText === '') return str(value)
  if (value instanceof Undefined) value.fail()
  if (value instanceof Instance && value.format) return value.format(specText)
  const spec = readSpec(specText)
  const text = textOf(value)
  const number = numberOf(value)
  let result: string | undefined
  if (spec && text !== undefined) result = formatText(text, spec)
  else if (spec && number !== undefined) {
    const isFloat = value instanceof Float || /[efg%]/i.test(spec.type)
    result = isFloat ? formatFloat(toDouble(number), spec) : formatInt(number, spec)
  }
  return result ?? fail(`the format does not fit a value of type ${typeName(value)}`, { quote: specText })
}

/** `align` is where the text goes: `<`, `>` or `^`. */
export function pad(text: string, width: number, align: string, fill = ' '): string {
  const room = width - lengthOf(text)
  const before = align === '^' ? Math.floor(room / 2) : align === '<' ? 0 : room
  return room <= 0 ? text : repeatText(fill, before) + text + repeatText(fill, room - before)
}

export function characterOf(code: number | bigint): string {
  return code >= 0 && code <= 0x10ffff ? String.fromCodePoint(Number(code)) : fail('no character has this number')
}

function readSpec(text: string): Spec | undefined {
  const match = SPEC.exec(text)
  if (!match) return undefined
  const [, fill, align, sign, z, alternate, zero, width = 0, grouping, precision, type = ''] = match
  return {
    fill: fill ?? zero ?? ' ',
    align,
    sign,
    hidesNegativeZero: z !== undefined,
    isAlternate: alternate !== undefined,
    padsWithZeros: zero !== undefined,
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  }
}

function formatText(text: string, spec: Spec): string | undefined {
  if (spec.sign || spec.isAlternate || spec.hidesNegativeZero || spec.grouping || spec.align === '=') return undefined
  if (spec.type !== '' && spec.type !== 's') return undefined
  return pad(sliceText(text, 0, spec.precision), spec.width, spec.align ?? '<', spec.fill)
}

function formatInt(value: number | bigint, spec: Spec): string | undefined {
  const { type, grouping } = spec
  if (!/^[bcdnoxX]?$/.test(type) || spec.precision !== undefined || spec.hidesNegativeZero) return undefined
  if (grouping && (grouping === ',' ? /[^d]/ : /[cn]/).test(type)) return undefined
  if (type === 'c') return spec.sign || spec.isAlternate ? undefined : layOut('', '', characterOf(value), spec, 3)
  const { prefix, digits } = intDigits(value, type)
  return layOut(signOf(value < 0, spec) + (spec.isAlternate ? prefix : ''), digits, '', spec, prefix ? 4 : 3)
}

function formatFloat(value: number, spec: Spec): string | undefined {
  const { type, precision, isAlternate } = spec
  if (!/^[eEfFgGn%]?$/.test(type) || (type === 'n' && spec.grouping)) return undefined
  const text =
    type === '%'
      ? `${floatDigits(value * 100, 'f', precision, isAlternate)}%`
      : floatDigits(value, type === 'n' ? 'g' : type, precision, isAlternate)
  const showsMinus = isNegative(value) && !(spec.hidesNegativeZero && Number.parseFloat(text) === 0)
  const whole = /^\d*/.exec(text)?.[0] ?? ''
  return layOut(signOf(showsMinus, spec), whole, text.slice(whole.length), spec, 3)
}

function signOf(isMinus: boolean, { sign = '-' }: Spec): string {
  return isMinus ? '-' : sign.replace('-', '')
}

function layOut(lead: string, whole: string, rest: string, spec: Spec, groupSize: number): string {
  const { fill, width, grouping, align = spec.padsWithZeros ? '=' : '>' } = spec
  let digits = whole
  if (grouping && whole !== '') {
    // Zeros that pad a number are grouped as its digits are.
    const room = align === '=' && fill === '0' ? width - lead.length - rest.length : 0
    reserveItems(room)
    const padded = whole.padStart(room - Math.floor((room - 1) / (groupSize + 1)), '0')
    const groups: string[] = []
    for (let end = padded.length; end > 0; end -= groupSize)
      groups.push(padded.slice(Math.max(0, end - groupSize), end))
    digits = groups.reverse().join(grouping)
  }
  if (align === '=') return lead + pad(digits + rest, width - lead.length, '>', fill)
  return pad(lead + digits + rest, width, align, fill)
}
