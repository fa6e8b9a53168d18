import type { Spot } from '../../../shared/errors.js'
import type { Dict, PyValue } from '../python/values.js'

const spots = new WeakMap<Dict, Map<string, Spot>>()

/** Where a key was written, for a dict that was read from a Source. */
export function spotOfKey(dict: Dict, key: string): Spot | undefined {
  return spots.get(dict)?.get(key)
}

export function noteKey(dict: Dict, key: PyValue, at: Spot | undefined): void {
  if (typeof key === 'string' && at) spots.set(dict, (spots.get(dict) ?? new Map<string, Spot>()).set(key, at))
}
