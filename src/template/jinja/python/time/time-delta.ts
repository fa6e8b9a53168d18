import { nearestFloat } from '../exact.js'
import { narrow } from '../numbers.js'
import { functionOf } from '../objects/host-objects.js'
import { tableOf } from '../signature.js'
import { Float, Instance, type PyValue } from '../values.js'

const DAY = 86_400_000_000n

/** The difference of two dates. */
export class TimeDelta extends Instance {
  readonly typeName = 'timedelta'

  constructor(readonly microseconds: bigint) {
    super()
  }

  /** Only the days can be negative. */
  private get parts(): { days: number; seconds: number; microseconds: number } {
    const rest = ((this.microseconds % DAY) + DAY) % DAY
    const days = Number((this.microseconds - rest) / DAY)
    return { days, seconds: Number(rest / 1_000_000n), microseconds: Number(rest % 1_000_000n) }
  }

  override attribute(name: string): PyValue | undefined {
    if (name !== 'total_seconds') return tableOf(this.parts).get(name)
    return functionOf(name, '', () => new Float(nearestFloat(this.microseconds, 1_000_000n)))
  }

  override operate(operator: string, other: PyValue): PyValue | undefined {
    if (!(other instanceof TimeDelta)) return undefined
    if (operator === '+') return new TimeDelta(this.microseconds + other.microseconds)
    return operator === '-' ? new TimeDelta(this.microseconds - other.microseconds) : undefined
  }

  override comparable(): PyValue {
    return narrow(this.microseconds)
  }

  override isTruthy(): boolean {
    return this.microseconds !== 0n
  }

  override str(): string {
    const { days, seconds, microseconds } = this.parts
    const clock = new Date(seconds * 1000).toISOString().slice(11, 19).replace(/^0/, '')
    const fraction = microseconds === 0 ? '' : `.${String(microseconds).padStart(6, '0')}`
    return `${days === 0 ? '' : `${days} day${Math.abs(days) === 1 ? '' : 's'}, `}${clock}${fraction}`
  }

  override repr(): string {
    const given = Object.entries(this.parts).filter(([, amount]) => amount !== 0)
    return `datetime.timedelta(${given.map((part) => part.join('=')).join(', ') || 0})`
  }
}
