import { refuse } from '../fault.js'
import { pad } from '../format/spec.js'
import { reservePieces, reserveText } from '../memory.js'
import { tableOf } from '../signature.js'

export interface Zone {
  /** Seconds east of UTC. */
  offset: number
  /** Such as CET, if it is known. */
  name?: string
}

/** A time as a clock on the wall shows it: the UTC fields of `date` are the local ones. */
export interface WallTime {
  date: Date
  microsecond: number
  zone?: Zone
}

export const DAY_NAMES = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')
export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ')
const DAY_MS = 86_400_000

/** Each number's value, width and padding. */
const NUMBERS = tableOf<(date: Date) => [number, number, string?]>({
  Y: (date) => [date.getUTCFullYear(), 1],
  y: (date) => [date.getUTCFullYear() % 100, 2],
  C: (date) => [Math.floor(date.getUTCFullYear() / 100), 2],
  m: (date) => [date.getUTCMonth() + 1, 2],
  d: (date) => [date.getUTCDate(), 2],
  e: (date) => [date.getUTCDate(), 2, ' '],
  j: (date) => [daysIntoYear(date) + 1, 3],
  H: (date) => [date.getUTCHours(), 2],
  k: (date) => [date.getUTCHours(), 2, ' '],
  I: (date) => [date.getUTCHours() % 12 || 12, 2],
  l: (date) => [date.getUTCHours() % 12 || 12, 2, ' '],
  M: (date) => [date.getUTCMinutes(), 2],
  S: (date) => [date.getUTCSeconds(), 2],
  w: (date) => [date.getUTCDay(), 1],
  u: (date) => [date.getUTCDay() || 7, 1],
  U: (date) => [Math.floor((daysIntoYear(date) + 7 - date.getUTCDay()) / 7), 2],
  W: (date) => [Math.floor((daysIntoYear(date) + 8 - (date.getUTCDay() || 7)) / 7), 2],
  V: (date) => [Math.floor(daysIntoYear(thursdayOf(date)) / 7) + 1, 2],
  G: (date) => [thursdayOf(date).getUTCFullYear(), 1],
  g: (date) => [thursdayOf(date).getUTCFullYear() % 100, 2],
})

const WORDS = tableOf<(time: WallTime) => string | undefined>({
  A: ({ date }) => DAY_NAMES[date.getUTCDay()],
  a: ({ date }) => DAY_NAMES[date.getUTCDay()]?.slice(0, 3),
  B: ({ date }) => MONTH_NAMES[date.getUTCMonth()],
  b: ({ date }) => MONTH_NAMES[date.getUTCMonth()]?.slice(0, 3),
  p: ({ date }) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: ({ date }) => (date.getUTCHours() < 12 ? 'am' : 'pm'),
  f: ({ microsecond }) => String(microsecond).padStart(6, '0'),
  s: ({ date, zone }) => String(Math.floor(date.getTime() / 1000) - (zone?.offset ?? 0)),
  z: ({ zone }) => (zone ? offsetText(zone.offset, '') : ''),
  Z: ({ zone }) => (zone ? (zone.name ?? refuse('%Z in this time zone', 'use %z, or the zone utc')) : ''),
  n: () => '\n',
  t: () => '\t',
  '%': () => '%',
})

const SHORTHANDS = tableOf({
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
  r: '%I:%M:%S %p',
  h: '%b',
})

/** As Python's on Linux in the C locale, which leaves a directive that it does not know as it is. */
export function strftime(time: WallTime, format: string): string {
  let length = 0
  return reservePieces(format).replace(
    /%([-_0^#]*)(\d*)[EO]?(.)/gs,
    (whole, flags: string, width: string, letter: string) => {
      const text = directive(time, letter, flags, Number(width)) ?? whole
      length += text.length
      reserveText(length)
      return text
    },
  )
}

/** `+01:00`, or without the colon. */
export function offsetText(offset: number, colon: string): string {
  const [hours, minutes, seconds] = new Date(Math.abs(offset) * 1000).toISOString().slice(11, 19).split(':')
  return `${offset < 0 ? '-' : '+'}${hours}${colon}${minutes}${seconds === '00' ? '' : colon + seconds}`
}

function directive(time: WallTime, letter: string, flags: string, width: number): string | undefined {
  const padding = flags.replace(/[#^]/g, '').at(-1)
  const number = NUMBERS.get(letter)?.(time.date)
  if (number) {
    const [value, usualWidth, usualFill = '0'] = number
    const fill = padding === undefined ? usualFill : padding === '0' ? '0' : ' '
    return pad(String(value), Math.max(width, padding === '-' ? 0 : usualWidth), '>', fill)
  }
  const shorthand = SHORTHANDS.get(letter)
  const word = shorthand ? strftime(time, shorthand) : WORDS.get(letter)?.(time)
  if (word === undefined) return undefined
  const isRaised = (flags.includes('^') && letter !== 'P') || (flags.includes('#') && /[aAbBh]/.test(letter))
  const cased = flags.includes('#') && /[pZ]/.test(letter) ? word.toLowerCase() : isRaised ? word.toUpperCase() : word
  return pad(cased, width, '>', padding === '0' ? '0' : ' ')
}

function daysIntoYear(date: Date): number {
  return Math.round((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MS)
}

/** An ISO week belongs to the year of its Thursday. */
function thursdayOf(date: Date): Date {
  return new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY_MS)
}
