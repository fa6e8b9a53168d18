import { isTruthy } from '../../python/compare.js'
import { fail, refuse } from '../../python/fault.js'
import { intOf, narrow } from '../../python/numbers.js'
import { toList } from '../../python/sequences.js'
import { needText, takes, wrongType } from '../../python/signature.js'
import type { PyValue } from '../../python/values.js'
import { type Environment, type Filter, inEnvironment } from '../library.js'
import { type Draw, drawFrom } from '../random.js'
import { seededDraw } from './twister.js'

export const CHANCE_FILTERS: Record<string, Filter> = {
  ans_random: inEnvironment((environment) =>
    takes('start? step? seed?', (end, start = null, step = null, seed = null) => {
      const draw = drawFor(environment, seed)
      if (intOf(end) !== undefined) return numberBetween(draw, start ?? 0, end, isTruthy(step) ? step : 1)
      if (isTruthy(start) || isTruthy(step)) fail('start and step go only with a number')
      const items = toList(end)
      return items[Number(draw(BigInt(items.length)))] as PyValue
    }),
  ),
  shuffle: inEnvironment((environment) =>
    takes('seed?', (value, seed = null) => {
      const items = toList(value)
      const draw = drawFor(environment, isTruthy(seed) ? seed : null)
      for (let index = items.length - 1; index > 0; index--) {
        const other = Number(draw(BigInt(index + 1)))
        ;[items[index], items[other]] = [items[other] as PyValue, items[index] as PyValue]
      }
      return items
    }),
  ),
  random_mac: inEnvironment(({ host }) =>
    takes('seed?', (prefix, seed = null) => {
      if (seed !== null) refuse('random_mac with a seed', 'leave the seed out')
      const given = needText(prefix).toLowerCase().split(':').filter(Boolean)
      if (given.length > 5 || given.some((pair) => !/^[\da-f]{2}$/.test(pair)))
        fail('expected up to five pairs of hex digits')
      return [...given, ...(host.chance.drawHex().match(/../g) ?? [])].slice(0, 6).join(':')
    }),
  ),
}

function drawFor({ host }: Environment, seed: PyValue): Draw {
  return seed === null ? drawFrom(host.chance) : seededDraw(seed)
}

/** Python's `randrange`. */
function numberBetween(draw: Draw, ...bounds: [start: PyValue, end: PyValue, step: PyValue]): PyValue {
  const [start = 0n, end = 0n, step = 1n] = bounds.map((bound) => BigInt(intOf(bound) ?? wrongType('an int', bound)))
  return narrow(start + step * draw((end - start + step - (step > 0n ? 1n : -1n)) / step))
}
