import { type Budget, ITEM } from './budget.js'
import { deeper, handOver } from './hand-over.js'

/** All that code on the direct route can hold. It never holds a function, and never changes a list or mapping. */
export type Data = undefined | null | boolean | number | string | Data[] | Mapping
export type Mapping = { [key: string]: Data }

/** The gate for each value that code reads or computes. The sandbox gets its values as JSON, which has no others. */
export function asData(value: unknown): Data {
  if (typeof value === 'string' || typeof value === 'boolean' || value === undefined || value === null) return value
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0) ? value : handOver()
  const prototype = Object.getPrototypeOf(value)
  const isPlain = Array.isArray(value) ? prototype === Array.prototype : prototype === Object.prototype || !prototype
  return isPlain ? (value as Data) : handOver()
}

export function isComposite(value: Data): value is Data[] | Mapping {
  return typeof value === 'object' && value !== null
}

/** `holder[key]`, for own data only. */
export function readKey(holder: Data, key: Data): Data {
  if (typeof holder === 'string' || Array.isArray(holder)) {
    if (key === 'length') return holder.length
    if (!Number.isInteger(key)) return handOver()
    return typeof holder === 'string' ? holder.charAt(key as number) || undefined : readOwn(holder, key as number)
  }
  return isComposite(holder) ? readOwn(holder, asText(key)) : handOver()
}

function readOwn(holder: object, key: string | number): Data {
  const property = Object.getOwnPropertyDescriptor(holder, key)
  if (property) return property.enumerable && 'value' in property ? asData(property.value) : handOver()
  return key in Object.prototype ? handOver() : undefined
}

export function itemsOf(list: Data, budget: Budget): Data[] {
  if (!Array.isArray(list)) return handOver()
  budget.spend(list.length * ITEM)
  const items: Data[] = []
  for (let index = 0; index < list.length; index++) items.push(readOwn(list, index))
  return items
}

export function entriesOf(mapping: Data, budget: Budget): [string, Data][] {
  if (!isComposite(mapping) || Array.isArray(mapping)) return handOver()
  const keys = Object.keys(mapping)
  budget.spend(keys.length * 4 * ITEM)
  return keys.map((key) => [key, readOwn(mapping, key)])
}

/** Only these turn into text with no surprise. */
export function asText(value: Data): string {
  if (typeof value === 'string') return value
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : handOver()
}

/** Pays for all of a value that leaves the route. A short program can make a list that holds another many times over. */
export function weigh(value: Data, budget: Budget, depth = 0): void {
  if (value === undefined && depth > 0) handOver()
  // `json` may indent each line by its depth.
  budget.spend(ITEM * (depth + 1) + (typeof value === 'string' ? value.length : 0))
  if (!isComposite(value)) return
  const inner = Array.isArray(value) ? itemsOf(value, budget) : entriesOf(value, budget).flat()
  for (const item of inner) weigh(item, budget, deeper(depth))
}
