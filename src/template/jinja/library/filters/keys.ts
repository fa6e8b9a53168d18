import { getItem } from '../../python/attributes.js'
import { isTruthy } from '../../python/compare.js'
import { account } from '../../python/memory.js'
import { likeOriginal } from '../../python/print.js'
import { type PyValue, textOf, Undefined } from '../../python/values.js'

export type Getter = (item: PyValue) => PyValue

/** Follows the argument `attribute` of a filter, such as 'address.lines.0'. None gives the item itself. */
export function getterOf(attribute: PyValue, fallback: PyValue = null): Getter {
  if (attribute === null) return (item) => item
  const steps = textOf(attribute)
    ?.split('.')
    .map((step) => (/^\d+$/.test(step) ? Number(step) : step))
  return (item) =>
    (steps ?? [attribute]).reduce((owner: PyValue, step) => {
      const found = getItem(owner, step)
      return found instanceof Undefined && fallback !== null ? fallback : found
    }, item)
}

/** What items are compared by. Filters ignore case unless they are told otherwise. */
export function keyOf(attribute: PyValue, isCaseSensitive: PyValue, fallback: PyValue = null): Getter {
  const get = getterOf(attribute, fallback)
  if (isTruthy(isCaseSensitive)) return get
  return (item) => {
    const key = get(item)
    const text = textOf(key)
    return text === undefined ? key : account(likeOriginal(key, text.toLowerCase()))
  }
}
