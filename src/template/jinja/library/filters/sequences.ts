import { getItem } from '../../python/attributes.js'
import { equals, isTruthy, order, sorted } from '../../python/compare.js'
import { fail } from '../../python/fault.js'
import { account, joinTexts } from '../../python/memory.js'
import { Lazy } from '../../python/objects/iterators.js'
import { calculate } from '../../python/operators.js'
import { escapeHtml, likeOriginal, str } from '../../python/print.js'
import { missing, readEntries } from '../../python/running.js'
import { iterate, len, slice, toList } from '../../python/sequences.js'
import { needInt, takes, wrongType } from '../../python/signature.js'
import { Dict, hashKey, Markup, type PyValue, Tuple, textOf, Undefined } from '../../python/values.js'
import { type Filter, inEnvironment } from '../library.js'
import { drawFrom } from '../random.js'
import { type Getter, getterOf, keyOf } from './keys.js'

export const SEQUENCE_FILTERS: Record<string, Filter> = {
  length: takes('', len),
  count: takes('', len),
  list: takes('', toList),
  first: takes('', (value) => {
    for (const item of iterate(value)) return item
    return missing('No first item, sequence was empty.')
  }),
  last: takes('', (value) => {
    if (len(value) === 0) return missing('No last item, sequence was empty.')
    return textOf(value) === undefined ? (toList(value).at(-1) as PyValue) : slice(value, -1, null, null)
  }),
  random: inEnvironment(({ host }) =>
    takes('', (value) => {
      if (len(value) === 0) return missing('No random item, sequence was empty.')
      return getItem(value, Number(drawFrom(host.chance)(BigInt(len(value)))))
    }),
  ),
  reverse: takes('', (value) => {
    const items = toList(value).reverse()
    if (textOf(value) !== undefined) return likeOriginal(value, items.join(''))
    return value instanceof Lazy ? items : new Lazy(items)
  }),
  join: inEnvironment(({ autoescape }) =>
    takes('d? attribute?', (value, separator = '', attribute = null) => {
      const items = toList(value).map(getterOf(attribute))
      if (!autoescape || ![separator, ...items].some((one) => one instanceof Markup))
        return joinTexts(items.map(str), str(separator))
      return new Markup(joinTexts(items.map(escapeHtml).map(str), escapeHtml(separator).text))
    }),
  ),
  sum: takes('attribute? start?', (value, attribute = null, start = 0) => {
    if (textOf(start) !== undefined) fail('strings cannot be summed', { hint: 'use "| join"' })
    return toList(value)
      .map(getterOf(attribute))
      .reduce((total: PyValue, item) => account(calculate('+', total, item)), start)
  }),
  min: extreme(-1),
  max: extreme(1),
  sort: takes('reverse? case_sensitive? attribute?', (value, reverse = false, isCased = false, attribute = null) => {
    const keys = (textOf(attribute)?.split(',') ?? [attribute]).map((one) => keyOf(one, isCased))
    return sorted(toList(value), (item) => account(keys.map((key) => key(item))), isTruthy(reverse))
  }),
  dictsort: takes('case_sensitive? by? reverse?', (value, isCased = false, by = 'key', reverse = false) => {
    if (by !== 'key' && by !== 'value') fail('a dict can be sorted only by "key" or "value"')
    return sorted(pairsOf(value), keyOf(by === 'key' ? 0 : 1, isCased), isTruthy(reverse))
  }),
  items: takes('', (value) => new Lazy(lazyPairs(value))),
  unique: takes(
    'case_sensitive? attribute?',
    (value, isCased = false, attribute = null) => new Lazy(unique(value, keyOf(attribute, isCased))),
  ),
  groupby: takes('attribute default? case_sensitive?', (value, attribute, fallback = null, isCased = false) =>
    groupBy(value, keyOf(attribute, isCased, fallback)).map(
      (items) => new Tuple([getterOf(attribute, fallback)(items[0] as PyValue), items], ['grouper', 'list']),
    ),
  ),
  batch: takes('linecount fill_with?', (value, size, filler = null) => new Lazy(batches(value, size, filler))),
  slice: takes('slices fill_with?', (value, count, filler = null) => new Lazy(columns(value, count, filler))),
}

/** Sorts, and then gathers the items whose keys are equal. */
export function groupBy(value: PyValue, key: Getter): PyValue[][] {
  const groups: PyValue[][] = []
  for (const item of sorted(toList(value), key)) {
    const last = groups.at(-1)
    if (last && equals(key(last[0] as PyValue), key(item))) last.push(item)
    else groups.push(account([item]))
  }
  return groups
}

function extreme(direction: 1 | -1): Filter {
  return takes('case_sensitive? attribute?', (value, isCased = false, attribute = null) => {
    const items = toList(value)
    const key = keyOf(attribute, isCased)
    if (items.length === 0) return missing('No aggregated item, sequence was empty.')
    return items.reduce((best, item) => (order(key(item), key(best)) * direction > 0 ? item : best))
  })
}

function pairsOf(value: PyValue): Tuple[] {
  return value instanceof Dict ? readEntries(value).map((pair) => new Tuple(pair)) : wrongType('a dict', value)
}

function* lazyPairs(value: PyValue): Iterable<PyValue> {
  if (!(value instanceof Undefined)) yield* pairsOf(value)
}

function* unique(value: PyValue, key: Getter): Iterable<PyValue> {
  const seen = new Set<unknown>()
  for (const item of iterate(value)) {
    const { size } = seen
    if (seen.add(hashKey(account(key(item)))).size > size) yield item
  }
}

function* batches(value: PyValue, size: PyValue, filler: PyValue): Iterable<PyValue> {
  let batch: PyValue[] = []
  for (const item of iterate(value)) {
    if (equals(batch.length, size)) {
      yield batch
      batch = []
    }
    batch.push(account(item))
  }
  if (batch.length === 0) return
  yield filler === null ? batch : calculate('+', batch, calculate('*', [filler], needInt(size) - batch.length))
}

/** The first columns take one more item each, and the others the filler. */
function* columns(value: PyValue, count: PyValue, filler: PyValue): Iterable<PyValue> {
  const items = toList(value)
  const total = needInt(count)
  const height = calculate('//', items.length, total) as number
  const longer = items.length % total
  const startOf = (column: number): number => column * height + Math.min(column, longer)
  for (let column = 0; column < total; column++) {
    const part = items.slice(startOf(column), startOf(column + 1))
    yield filler !== null && column >= longer ? [...part, filler] : part
  }
}
