import type { Chance } from '../../../shared/moment.js'
import { fail } from '../python/fault.js'
import { bitLength } from '../python/numbers.js'

/** Gives an int from zero up to, but without, `limit`. */
export type Draw = (limit: bigint) => bigint

/** One draw from `chance` gives 128 bits, which last for several small numbers. */
export function drawFrom(chance: Chance): Draw {
  let pool = 0n
  let range = 1n
  return (limit) => {
    if (limit <= 0n) fail('there is nothing to choose from')
    // With 64 bits to spare, no number is noticeably likelier than another.
    while (bitLength(range) < bitLength(limit) + 64) {
      pool = (pool << 128n) | BigInt(`0x${chance.drawHex()}`)
      range <<= 128n
    }
    const drawn = pool % limit
    pool /= limit
    range /= limit
    return drawn
  }
}
