// The Mersenne Twister (MT19937), seeded and drawn from as by Python's `random`, so that a seed gives the same values.
import { fail } from '../../python/fault.js'
import { bitLength, intOf } from '../../python/numbers.js'
import { encode } from '../../python/objects/bytes.js'
import { needText } from '../../python/signature.js'
import type { PyValue } from '../../python/values.js'
import type { Draw } from '../random.js'
import { digest } from './encodings.js'

const SIZE = 624

export function seededDraw(seed: PyValue): Draw {
  const next = twister(wordsOf(seed))
  return (limit) => {
    if (limit <= 0n) fail('there is nothing to choose from')
    const bits = bitLength(limit)
    for (;;) {
      let drawn = 0n
      for (let filled = 0; filled < bits; filled += 32) {
        drawn |= BigInt(next() >>> Math.max(0, 32 - bits + filled)) << BigInt(filled)
      }
      if (drawn < limit) return drawn
    }
  }
}

/** The seed as a number, in words of 32 bits from the lowest. A text stands for its bytes followed by their hash. */
function wordsOf(seed: PyValue): number[] {
  const bytes = intOf(seed) === undefined ? encode(needText(seed)) : undefined
  const number = BigInt(bytes ? `0x${bytes.toString('hex')}${digest('sha512', bytes)}` : (intOf(seed) ?? 0))
  const hex = number.toString(16).replace('-', '')
  const words = hex.padStart(Math.ceil(hex.length / 8) * 8, '0').match(/.{8}/g) ?? []
  return words.map((word) => Number.parseInt(word, 16)).reverse()
}

function twister(key: number[]): () => number {
  const state = new Uint32Array(SIZE)
  const at = (index: number): number => state[index % SIZE] as number
  const mixed = (index: number, factor: number): number => Math.imul(at(index - 1) ^ (at(index - 1) >>> 30), factor)
  state[0] = 19650218
  for (let index = 1; index < SIZE; index++) state[index] = mixed(index, 1812433253) + index
  let index = 1
  const stir = (factor: number, added: number): void => {
    state[index] = (at(index) ^ mixed(index, factor)) + added
    if (++index < SIZE) return
    state[0] = at(SIZE - 1)
    index = 1
  }
  for (let step = 0; step < Math.max(SIZE, key.length); step++) {
    stir(1664525, (key[step % key.length] as number) + (step % key.length))
  }
  for (let step = 1; step < SIZE; step++) stir(1566083941, -index)
  state[0] = 0x80000000

  let position = 0
  return () => {
    const joined = (at(position) & 0x80000000) | (at(position + 1) & 0x7fffffff)
    state[position % SIZE] = at(position + 397) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0)
    let word = at(position++)
    word ^= word >>> 11
    word ^= (word << 7) & 0x9d2c5680
    word ^= (word << 15) & 0xefc60000
    return (word ^ (word >>> 18)) >>> 0
  }
}
