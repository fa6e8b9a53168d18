import { TplError } from './errors.js'
import { hashOf, randomHex } from './hash.js'

/** All that makes one run differ from the next. Rendering with the same moment gives the same bytes. */
export interface Moment {
  /** ISO 8601 with the offset of the user's time zone, so the date is the same on a teammate's machine. */
  clock: string
  seed: string
  /** Dates in templates use the clock's offset, not this machine's time zone. */
  hasOwnZone?: boolean
  /** Nothing that is rendered with it is real, so even secrets may come from its seed. */
  isSample?: boolean
  /** By stream, the numbers to draw in place of its own first ones. */
  pins?: Map<string, string[]>
}

export const CLOCK_FORMAT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:Z|[+-]\d\d:\d\d)$/

/** Most runs use neither part, and both take time to make, so each waits for its first use. */
export function currentMoment(): Moment {
  const fixed = fixedDate()
  const isFixed = fixed !== undefined
  const now = fixed ?? new Date()
  let seed: string | undefined
  return {
    hasOwnZone: isFixed,
    get clock() {
      const offset = isFixed ? 0 : -now.getTimezoneOffset()
      const local = new Date(now.getTime() + offset * 60_000).toISOString().slice(0, 19)
      const zone = new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16)
      return `${local}${offset < 0 ? '-' : '+'}${zone}`
    },
    get seed() {
      seed ??= randomHex(16)
      return seed
    },
  }
}

/** For builds that must give the same bytes on any machine, so it is in UTC. */
export function fixedDate(): Date | undefined {
  const seconds = process.env.SOURCE_DATE_EPOCH?.trim()
  if (!seconds) return undefined
  if (/^\d{1,11}$/.test(seconds)) return new Date(Number(seconds) * 1000)
  throw new TplError('usage', `SOURCE_DATE_EPOCH is "${seconds}", which is no time`, {
    hint: 'give whole seconds since 1970, as `date +%s` prints them, or unset it',
  })
}

/**
 * The clock and the random numbers of one var or node. Each draws from its own stream, so that adding a node does
 * not change the uuids of the others.
 */
export class Chance {
  /** What was drawn so far. Cutting it short repeats the rest. */
  readonly drawn: string[] = []

  constructor(
    readonly moment: Moment,
    readonly stream: string,
    private readonly isUnseeded = false,
  ) {}

  drawHex(): string {
    const { moment, stream, drawn } = this
    const seeded = (): string => hashOf(`${moment.seed}\0${stream}\0${drawn.length}`).slice(0, 32)
    const hex = this.isUnseeded ? randomHex(16) : (moment.pins?.get(stream)?.[drawn.length] ?? seeded())
    drawn.push(hex)
    return hex
  }
}

/** Seconds east of UTC. */
export function offsetOf({ clock }: Moment): number {
  return (Date.parse(`${clock.slice(0, 19)}Z`) - Date.parse(clock)) / 1000
}

/** Sets the version and variant bits in 32 hex digits, and adds the hyphens. */
export function uuidOf(hex: string, version: number): string {
  const variant = (8 + (Number.parseInt(hex.charAt(16), 16) % 4)).toString(16)
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${version}${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20, 32)}`
}
