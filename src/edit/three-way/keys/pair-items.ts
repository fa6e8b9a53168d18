import { pairsBetween } from '../diff/hunks.js'
import { fingerprint, isMapping } from './fingerprint.js'

/** Keys that say which item of a list a mapping is, best first. */
const NAMING_KEYS = ['id', 'name', 'repo', 'key', 'uses']

/** Which of the mappings that took the place of others in a list are edits of them, as index pairs in order. */
export function pairItems(before: unknown[], after: unknown[]): [number, number][] {
  const isSame = (old: unknown, now: unknown): boolean => haveOneName(old, now, before, after) || areAlike(old, now)
  const labels = after.map((now) => {
    const named = before.findIndex((old) => haveOneName(old, now, before, after))
    const alike = before.flatMap((old, index) => (areAlike(old, now) ? index : []))
    if (named >= 0) return String(named)
    const isOnly = alike.length === 1 && after.filter((one) => isSame(before[alike[0] as number], one)).length === 1
    return isOnly ? String(alike[0]) : ''
  })
  return pairsBetween([...before.keys()].map(String), labels)
}

/** The best key that both have decides, and its value must be no other item's. */
function haveOneName(old: unknown, now: unknown, before: unknown[], after: unknown[]): boolean {
  const key = NAMING_KEYS.find((one) => nameOf(old, one) !== undefined && nameOf(now, one) !== undefined)
  if (key === undefined || nameOf(old, key) !== nameOf(now, key)) return false
  return [before, after].every((items) => items.filter((item) => nameOf(item, key) === nameOf(old, key)).length === 1)
}

/** Without a version, as in `actions/checkout@v4`. */
function nameOf(item: unknown, key: string): string | undefined {
  const name = isMapping(item) ? item[key] : undefined
  return typeof name === 'string' || typeof name === 'number' ? String(name).replace(/(?<=.)@.*/, '') : undefined
}

/** More than half of the keys have kept their values. Of the naming keys only `name`, often a mere title, may differ. */
export function areAlike(old: unknown, now: unknown): boolean {
  if (!isMapping(old) || !isMapping(now)) return false
  const keys = Object.keys(old)
  const kept = keys.filter((key) => Object.hasOwn(now, key) && fingerprint(old[key]) === fingerprint(now[key]))
  const isRenamed = NAMING_KEYS.some((key) => key !== 'name' && key in old && nameOf(old, key) !== nameOf(now, key))
  return !isRenamed && kept.length * 2 > keys.length
}
