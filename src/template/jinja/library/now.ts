import { type Moment, offsetOf } from '../../../shared/moment.js'
import { suggest } from '../../../shared/suggest.js'
import { fail } from '../python/fault.js'
import { readFloat } from '../python/numbers.js'
import { needText, tableOf } from '../python/signature.js'
import { DateTime, dateOf, SECOND, UTC } from '../python/time/date-time.js'
import { strftime, type Zone } from '../python/time/strftime.js'
import { readOffset } from '../python/time/strptime.js'
import type { PyValue } from '../python/values.js'

/** The offset and name of a time zone at an instant, in microseconds since 1970. */
type Rules = (instant: bigint) => Zone

/** The tag's `+ 'days=2,hours=1'`. */
interface Shift {
  sign: string
  amounts: string
}

const MONTHS = tableOf({ years: 12, quarters: 3, months: 1 })
const SECONDS = tableOf({ weeks: 604_800, days: 86_400, hours: 3600, minutes: 60, seconds: 1, microseconds: 1e-6 })
/** The abbreviations on which Intl and Python's zone data agree. */
const SHARED_NAMES = /^(?:[ECMP][SD]T|AK[SD]T|HST|UTC|GMT|BST|[CEW]ES?T)$/
const DAY = 86_400n * SECOND

/** The tag `now`. */
export function formatNow(moment: Moment, zoneName: PyValue, shift: Shift | undefined, format: PyValue): string {
  const rules = rulesOf(zoneName === null ? 'local' : needText(zoneName), moment)
  const now = timeIn(rules(instantOf(moment)), instantOf(moment))
  return strftime(
    shift ? onWallClock(shifted(now, shift), rules) : now,
    format === null ? '%Y-%m-%d' : needText(format),
  )
}

export function instantOf({ clock }: Moment): bigint {
  return BigInt(Date.parse(clock)) * 1000n
}

export function localZone(moment: Moment): Zone {
  return offsetOf(moment) === 0 ? UTC : { offset: offsetOf(moment) }
}

export function timeIn(zone: Zone, instant: bigint): DateTime {
  return new DateTime(instant + BigInt(zone.offset) * SECOND, 'datetime', zone)
}

function rulesOf(name: string, moment: Moment): Rules {
  if (name === 'local') return () => localZone(moment)
  if (['utc', 'UTC', 'Z'].includes(name)) return () => UTC
  const fixed = readOffset(name)
  if (fixed !== undefined) return () => ({ offset: fixed })
  const describe = (instant: bigint, locale: string, timeZoneName: 'short' | 'longOffset'): string => {
    try {
      const parts = new Intl.DateTimeFormat(locale, { timeZone: name, timeZoneName }).formatToParts(
        Number(instant / 1000n),
      )
      return parts.find(({ type }) => type === 'timeZoneName')?.value ?? ''
    } catch {
      return fail('unknown time zone', { quote: name, hint: 'use utc, local, or a name such as Europe/Berlin' })
    }
  }
  return (instant) => ({
    offset: readOffset(describe(instant, 'en-US', 'longOffset').slice(3, 9)) ?? 0,
    name: ['en-US', 'en-GB'].map((locale) => describe(instant, locale, 'short')).find((one) => SHARED_NAMES.test(one)),
  })
}

/** Moves the wall clock: first by months, keeping the day within its month, and then by the rest. */
function shifted({ fields }: DateTime, { sign, amounts }: Shift): bigint {
  const given = new Map(amounts.split(',').map((amount) => readAmount(amount, sign)))
  const total = (units: Map<string, number>): number =>
    [...given].reduce((sum, [unit, count]) => sum + count * (units.get(unit) ?? 0), 0)
  if (!Number.isInteger(total(MONTHS))) fail('years and months must be whole numbers')
  const [year = 0, month = 0, day = 0, ...clock] = fields
  const months = year * 12 + month - 1 + total(MONTHS)
  const sameDay = [0, 1, 2, 3].map((less) => dateOf([Math.floor(months / 12), (months % 12) + 1, day - less, ...clock]))
  const wall = sameDay.find((one) => one !== undefined) ?? fail('the year must be from 1 to 9999')
  return wall + BigInt(Math.round(total(SECONDS) * 1e6))
}

function readAmount(text: string, sign: string): [unit: string, count: number] {
  const [unit = '', digits = '', extra] = text.split('=').map((part) => part.trim())
  const count = readFloat(sign + digits) ?? Number.NaN
  if (!Number.isFinite(count) || extra !== undefined)
    fail('invalid offset', { quote: text, hint: "write it as 'days=2'" })
  const units = [...MONTHS.keys(), ...SECONDS.keys()]
  return units.includes(unit)
    ? [unit, count]
    : fail('unknown unit of time', { quote: unit, hint: suggest(unit, units) })
}

/** A time that occurs twice is the earlier one, and a time that is skipped moves forward. */
function onWallClock(wall: bigint, rules: Rules): DateTime {
  const offsets = [wall - DAY, wall + DAY].map((near) => BigInt(rules(near).offset) * SECOND)
  const fitting = offsets.find((offset) => BigInt(rules(wall - offset).offset) * SECOND === offset)
  const instant = wall - (fitting ?? (offsets[0] as bigint))
  return timeIn(rules(instant), instant)
}
