import { intOf } from '../numbers.js'
import { tableOf } from '../signature.js'
import { Instance, type PyValue, Tuple } from '../values.js'

/** It holds no items, so a huge one costs memory only when it becomes a list. */
export class Range extends Instance {
  readonly typeName = 'range'

  constructor(
    readonly start: number,
    readonly stop: number,
    readonly step: number,
  ) {
    super()
  }

  at(index: number): number {
    return this.start + index * this.step
  }

  has(number: number): boolean {
    const index = (number - this.start) / this.step
    return Number.isInteger(index) && index >= 0 && index < this.size()
  }

  override size(): number {
    return Math.max(0, Math.ceil((this.stop - this.start) / this.step))
  }

  override *iterate(): Iterable<PyValue> {
    for (let index = 0, size = this.size(); index < size; index++) yield this.at(index)
  }

  override item(key: PyValue): PyValue | undefined {
    const given = Number(intOf(key))
    const index = given < 0 ? given + this.size() : given
    return index >= 0 && index < this.size() ? this.at(index) : undefined
  }

  override attribute(name: string): PyValue | undefined {
    return tableOf({ start: this.start, stop: this.stop, step: this.step }).get(name)
  }

  override comparable(): PyValue {
    const size = this.size()
    return new Tuple([size, size > 0 ? this.start : 0, size > 1 ? this.step : 0])
  }

  override repr(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1 ? '' : `, ${this.step}`})`
  }
}
