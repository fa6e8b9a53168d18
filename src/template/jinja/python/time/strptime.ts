import { checkPattern } from '../../../../shared/patterns.js'
import { fail, refuse } from '../fault.js'
import { tableOf } from '../signature.js'
import { DateTime, dateOf } from './date-time.js'
import { DAY_NAMES, MONTH_NAMES } from './strftime.js'

const PATTERNS = tableOf({
  Y: '\\d{4}',
  y: '\\d\\d',
  m: '1[0-2]|0?[1-9]',
  d: '3[01]|[12]\\d|[0 ]?[1-9]',
  H: '2[0-3]|[01]?\\d',
  I: '1[0-2]|0?[1-9]',
  M: '[0-5]?\\d',
  S: '[0-5]?\\d',
  f: '\\d{1,6}',
  p: 'am|pm',
  z: 'Z|[+-]\\d\\d:?[0-5]\\d',
  Z: 'UTC|GMT',
  B: MONTH_NAMES.join('|'),
  b: MONTH_NAMES.map((name) => name.slice(0, 3)).join('|'),
  A: DAY_NAMES.join('|'),
  a: DAY_NAMES.map((name) => name.slice(0, 3)).join('|'),
})

/** Python's `datetime.strptime`. */
export function strptime(text: string, format: string): DateTime {
  const letters: string[] = []
  const source = format.replace(/%(.?)|\s+|[\\^$.*+?()[\]{}|]/g, (whole, letter?: string) => {
    if (letter === undefined) return whole.trim() === '' ? '\\s+' : `\\${whole}`
    if (letter === '%') return '%'
    letters.push(letter)
    return `(${PATTERNS.get(letter) ?? refuse('this directive for reading a date', 'use %Y, %m, %d, %H, %M and %S')})`
  })
  const match =
    new RegExp(checkPattern(`^${source}$`), 'i').exec(text) ??
    fail('the text does not fit the date format', { quote: text })
  const found = Object.fromEntries(letters.map((letter, index) => [letter, match[index + 1]?.toLowerCase()]))
  const { Y, y, m = 1, d = 1, H = 0, I, M = 0, S = 0, f = '', p, z, B, b = B } = found
  const year = Y ?? (y === undefined ? 1900 : Number(y) + (Number(y) < 69 ? 2000 : 1900))
  const month = b ? MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(b)) + 1 : m
  const hour = I === undefined ? H : (Number(I) % 12) + (p === 'pm' ? 12 : 0)
  const wall = dateOf([year, month, d, hour, M, S, f.padEnd(6, '0')].map(Number)) ?? fail('there is no such date')
  return new DateTime(wall, 'datetime', z === undefined ? undefined : { offset: readOffset(z) ?? 0 })
}

/** The seconds of `+01:00`, `-0130` or `+02`. */
export function readOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = /^([+-]?)(\d\d)(?::?(\d\d))?$/.exec(text) ?? []
  return hours === undefined ? undefined : (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes))
}
