import { isMapping } from './fingerprint.js'

/** Whether merged data has a key at a path where neither side has one. The items of a list count as one path. */
export function hasStrayKey(merged: unknown, sides: unknown[]): boolean {
  if (Array.isArray(merged)) {
    const items = sides.filter(Array.isArray).flat()
    return merged.some((item) => hasStrayKey(item, items))
  }
  if (!isMapping(merged)) return false
  return Object.entries(merged).some(([key, value]) => {
    const values = sides.flatMap((side) => (isMapping(side) && Object.hasOwn(side, key) ? [side[key]] : []))
    return values.length === 0 || hasStrayKey(value, values)
  })
}
