import { getItem, requireItem } from '../../python/attributes.js'
import { isTruthy } from '../../python/compare.js'
import { account, reserveItems } from '../../python/memory.js'
import { readEntries } from '../../python/running.js'
import { toList } from '../../python/sequences.js'
import { needInt, takes, wrongType } from '../../python/signature.js'
import { Dict, itemsOf, type PyValue, Tuple, textOf } from '../../python/values.js'
import { getterOf } from '../filters/keys.js'
import { groupBy } from '../filters/sequences.js'
import type { Filter } from '../library.js'

export const COLLECTION_FILTERS: Record<string, Filter> = {
  flatten: takes('levels?', (value, levels = null) =>
    flattenInto([], toList(value), levels === null ? Number.POSITIVE_INFINITY : needInt(levels)),
  ),
  extract: takes('container morekeys?', (key, container, more = null) => {
    const further = more === null ? [] : Array.isArray(more) ? more : [more]
    return [key, ...further].reduce((owner: PyValue, step) => getItem(owner, step), container)
  }),
  subelements: takes('subelements skip_missing?', (value, path, skipsMissing = false) => {
    const elements = value instanceof Dict ? readEntries(value).map(([, element]) => element) : toList(value)
    return elements.flatMap((element) =>
      listAt(element, path, isTruthy(skipsMissing)).map((child) => account(new Tuple([element, child]))),
    )
  }),
  ans_groupby: takes('attribute', (value, attribute) => {
    const key = getterOf(attribute)
    return groupBy(value, key).map((items) => new Tuple([key(items[0] as PyValue), items]))
  }),
}

/** Null items are dropped, and so are their usual spellings. */
function flattenInto(flat: PyValue[], items: PyValue[], levels: number): PyValue[] {
  for (const item of items) {
    const inner = levels > 0 ? itemsOf(item) : undefined
    if (inner) flattenInto(flat, inner, levels - 1)
    else if (item !== null && item !== 'None' && item !== 'null') reserveItems(flat.push(item))
  }
  return flat
}

function listAt(element: PyValue, path: PyValue, skipsMissing: boolean): PyValue[] {
  let value = element
  for (const key of textOf(path)?.split('.') ?? toList(path)) {
    if (skipsMissing && value instanceof Dict && !value.has(key)) return []
    value = requireItem(value, key)
  }
  return Array.isArray(value) ? value : wrongType('a list under that key', value)
}
