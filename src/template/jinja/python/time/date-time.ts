import { nearestFloat } from '../exact.js'
import { fail } from '../fault.js'
import { narrow } from '../numbers.js'
import { boundMethod } from '../objects/host-objects.js'
import { type Method, needInt, needText, tableOf, takes } from '../signature.js'
import { Float, Instance, type PyValue, Tuple } from '../values.js'
import { offsetText, strftime, type Zone } from './strftime.js'
import { TimeDelta } from './time-delta.js'

export const SECOND = 1_000_000n
export const UTC: Zone = { offset: 0, name: 'UTC' }
const FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'microsecond']
const TIME_LENGTHS = tableOf({ hours: 2, minutes: 5, seconds: 8, milliseconds: 12, microseconds: 15 })

/** Python's datetime, or its date. */
export class DateTime extends Instance {
  readonly date: Date
  readonly microsecond: number

  constructor(
    /** Microseconds since 1970, on the wall clock of its zone. */
    readonly wall: bigint,
    readonly typeName: 'datetime' | 'date' = 'datetime',
    readonly zone?: Zone,
  ) {
    super()
    this.microsecond = Number(((wall % SECOND) + SECOND) % SECOND)
    this.date = new Date(Number((wall - BigInt(this.microsecond)) / 1000n))
    const year = this.date.getUTCFullYear()
    if (!(year >= 1 && year <= 9999)) fail('the year must be from 1 to 9999')
  }

  /** From the year down to the microsecond. */
  get fields(): number[] {
    return [...fieldsOf(this.date), this.microsecond]
  }

  get instant(): bigint {
    return this.wall - BigInt(this.zone?.offset ?? 0) * SECOND
  }

  isoText(separator: string, precision = 'auto'): string {
    const [day = '', time = ''] = this.date.toISOString().split('T')
    if (this.typeName === 'date') return day
    const length = precision === 'auto' ? (this.microsecond ? 15 : 8) : TIME_LENGTHS.get(precision)
    const clock = `${time.slice(0, 9)}${String(this.microsecond).padStart(6, '0')}`.slice(
      0,
      length ?? fail('unknown timespec'),
    )
    return day + separator + clock + (this.zone ? offsetText(this.zone.offset, ':') : '')
  }

  override attribute(name: string): PyValue | undefined {
    const index = FIELDS.indexOf(name)
    if (index !== -1) return this.typeName === 'date' && index > 2 ? undefined : this.fields[index]
    return boundMethod(METHODS, this, name)
  }

  override operate(operator: string, other: PyValue, isOnRight: boolean): PyValue | undefined {
    if (other instanceof TimeDelta && (operator === '+' || (operator === '-' && !isOnRight))) {
      return new DateTime(this.wall + (operator === '+' ? 1n : -1n) * other.microseconds, this.typeName, this.zone)
    }
    if (operator !== '-' || !(other instanceof DateTime) || other.typeName !== this.typeName) return undefined
    return Boolean(this.zone) === Boolean(other.zone) ? new TimeDelta(this.instant - other.instant) : undefined
  }

  override comparable(): PyValue {
    return narrow(this.instant)
  }

  override format(spec: string): string {
    return strftime(this, spec)
  }

  override str(): string {
    return this.isoText(' ')
  }

  override repr(): string {
    const { fields, zone } = this
    const count = this.typeName === 'date' ? 3 : Math.max(5, fields.findLastIndex(Boolean) + 1)
    const delta = new TimeDelta(BigInt(zone?.offset ?? 0) * SECOND)
    const zoneText = zone ? `, tzinfo=datetime.timezone${zone.offset === 0 ? '.utc' : `(${delta.repr()})`}` : ''
    return `datetime.${this.typeName}(${fields.slice(0, count).join(', ')}${zoneText})`
  }
}

/** The `wall` of a year, a month and so on, or undefined if there is no such day or time. */
export function dateOf(fields: number[]): bigint | undefined {
  const [year = 1, month = 1, day = 1, hour = 0, minute = 0, second = 0, microsecond = 0] = fields
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  date.setUTCHours(hour, minute, second)
  const exists = fieldsOf(date).join() === [year, month, day, hour, minute, second].join() && year >= 1
  return exists && microsecond >= 0 && microsecond < 1e6
    ? BigInt(date.getTime()) * 1000n + BigInt(microsecond)
    : undefined
}

function fieldsOf(date: Date): number[] {
  const day = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()]
  return [...day, date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()]
}

const METHODS = tableOf<Method<DateTime>>({
  strftime: takes('format', (time, format) => strftime(time, needText(format))),
  isoformat: takes('sep? timespec?', (time, separator = 'T', precision = 'auto') =>
    time.isoText(needText(separator), needText(precision)),
  ),
  ctime: takes('', (time) => strftime(time, '%c')),
  date: takes('', (time) => new DateTime(dateOf(time.fields.slice(0, 3)) as bigint, 'date')),
  weekday: takes('', ({ date }) => (date.getUTCDay() + 6) % 7),
  isoweekday: takes('', ({ date }) => date.getUTCDay() || 7),
  isocalendar: takes(
    '',
    (time) => new Tuple(strftime(time, '%G %V %u').split(' ').map(Number), ['year', 'week', 'weekday']),
  ),
  timestamp: takes('', (time) =>
    time.zone ? new Float(nearestFloat(time.instant, SECOND)) : fail('a date without a time zone has no timestamp'),
  ),
  replace: takes(FIELDS.map((name) => `${name}?`).join(' '), (time, ...given) => {
    const fields = time.fields.map((old, index) => needInt(given[index] ?? old))
    return new DateTime(dateOf(fields) ?? fail('there is no such date'), time.typeName, time.zone)
  }),
})
