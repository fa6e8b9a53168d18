import { handOver } from './hand-over.js'

/** In characters. It is far below the limits on time and memory, so what fits would fit in the sandbox too. */
const ALLOWANCE = 8_000_000
/** What one item of a list, one name or one turn of a loop costs. */
export const ITEM = 16
/** What one statement or one part of an expression costs, each time that it runs. */
export const STEP = 4
/** Code takes far more memory as functions than as text. */
export const CODE_CHARACTER = 16

/** What one template may use on the direct route. Work that can grow is paid for before it is done. */
export class Budget {
  private left = ALLOWANCE

  spend(amount: number): void {
    this.left -= amount
    if (!(this.left >= 0)) handOver()
  }
}
