import { isDeepStrictEqual } from 'node:util'
import { groupBy } from '../../shared/grouping.js'
import type { KeyPath } from '../formats/format.js'
import { remember } from '../remember.js'
import { type Collection, meaningOf, sizeOf, valueAt, type Written, type WrittenList } from '../written.js'

/** A key or list item that two sets of data share. */
export interface Part {
  /** Records hold these, so their form must stay. */
  name: string
  /** Where it is in the first. */
  keys: KeyPath
  /** What the second has there. */
  value: Written
  isSame: boolean
  /** Merging would put another kind of value there. */
  isReplaced?: boolean
}

/** Parents come first. */
export function sharedParts(current: Written | undefined, wanted: Written, keys: KeyPath = []): Part[] {
  if (!current || !mergesInto(current, wanted)) return []
  if (current.kind === 'list' && wanted.kind === 'list') {
    return wanted.items.flatMap((value) => {
      const index = indexIn(current, value)
      return index < 0
        ? []
        : { name: JSON.stringify([...keys, [meaningOf(value)]]), keys: [...keys, index], value, isSame: true }
    })
  }
  return (wanted.kind === 'map' ? wanted.entries : []).flatMap(({ key, value }) => {
    const had = current.kind === 'map' && valueAt(current, key)
    const inner = [...keys, key]
    return had
      ? [
          {
            name: JSON.stringify(inner),
            keys: inner,
            value,
            isSame: isSame(had, value),
            isReplaced: had.kind !== value.kind && meaningOf(had) !== null,
          },
          ...sharedParts(had, value, inner),
        ]
      : []
  })
}

/** What `own` has and `other` lacks, or has otherwise. */
export function lessThan(own: Collection, other: Written): Collection {
  if (own.kind === 'list')
    return {
      kind: 'list',
      items: own.items.filter((item) => other.kind !== 'list' || indexIn(other, item) < 0),
    }
  const entries = own.entries.flatMap((entry) => {
    const { key, value } = entry
    const theirs = other.kind === 'map' && valueAt(other, key)
    if (!theirs || !mergesInto(theirs, value)) return theirs && isSame(theirs, value) ? [] : entry
    const rest = lessThan(value, theirs)
    return sizeOf(rest) > 0 ? { ...entry, value: rest } : []
  })
  return { kind: 'map', entries }
}

/** What merging one and then the other comes to. */
export function combined(first: Written, second: Written, onlyAdds = false): Written {
  if (!mergesInto(first, second)) return onlyAdds ? first : second
  const lacking = lessThan(second, first)
  if (first.kind === 'list' && lacking.kind === 'list')
    return { kind: 'list', items: [...first.items, ...lacking.items] }
  if (first.kind !== 'map' || lacking.kind !== 'map') return second
  const entries = first.entries.map((entry) => {
    const later = valueAt(lacking, entry.key)
    return later ? { ...entry, value: combined(entry.value, later, onlyAdds) } : entry
  })
  return { kind: 'map', entries: [...entries, ...lacking.entries.filter(({ key }) => !valueAt(first, key))] }
}

/** A value with a tag is a whole, such as a call, and replaces what is there. */
export function mergesInto(current: Written, wanted: Written): wanted is Collection {
  return wanted.kind !== 'scalar' && current.kind === wanted.kind && !wanted.tag
}

/** Scalars are looked up by their text, so that two long lists do not take quadratic time. */
function indexIn(list: WrittenList, item: Written): number {
  const keyOf = (one: Written): string => (one.kind === 'scalar' && !one.tag ? String(one.value) : '')
  const alike = remember(list, 'items', () => groupBy(list.items.entries(), ([, one]) => keyOf(one))).get(keyOf(item))
  return alike?.find(([, one]) => isSame(one, item))?.[0] ?? -1
}

export function isSame(one: Written, other: Written): boolean {
  return isDeepStrictEqual(meaningOf(one), meaningOf(other))
}
