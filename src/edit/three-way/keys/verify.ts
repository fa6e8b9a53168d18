import { mergeLines, outcomeOf } from '../merge-lines.js'
import { mapVersions, type Side, type Versions } from '../versions.js'
import { fingerprint, isMapping } from './fingerprint.js'

const CANDIDATES = 4

/**
 * Whether `result` is a three-way merge of the data. This knows nothing of texts or places, so it is a second opinion
 * on the merge by key. `winner` is given if the sides clashed somewhere; a value may then simply be the winner's.
 */
export function isMergeOf(result: unknown, data: Versions<unknown>, winner?: Side): boolean {
  const prints = mapVersions(data, fingerprint)
  const print = fingerprint(result)
  if (winner && print === prints[winner]) return true
  if (prints.ours === prints.theirs) return print === prints.ours
  const isOneSided = prints.ours === prints.base || prints.theirs === prints.base
  if (isOneSided && print === prints[prints.ours === prints.base ? 'theirs' : 'ours']) return true
  if (isOneSided && !winner) return false

  const { ours, base, theirs } = data
  if (isMapping(result) && isMapping(ours) && isMapping(theirs)) {
    const at = (mapping: unknown, key: string): unknown =>
      isMapping(mapping) && Object.hasOwn(mapping, key) ? mapping[key] : undefined
    const keys = new Set([result, ours, theirs].flatMap(Object.keys))
    return [...keys].every((key) =>
      isMergeOf(
        at(result, key),
        mapVersions(data, (one) => at(one, key)),
        winner,
      ),
    )
  }
  if (Array.isArray(result) && Array.isArray(ours) && Array.isArray(theirs)) {
    return isListMerge(result, { ours, base: Array.isArray(base) ? base : [], theirs }, winner)
  }
  if (typeof ours !== 'string' || typeof base !== 'string' || typeof theirs !== 'string') return false
  const lines = outcomeOf(mergeLines({ ours, base, theirs }))
  return (lines.clashes === 0 || winner !== undefined) && result === lines[winner ?? 'ours']
}

/** Counts the items. Each one too many must be the merge of two that are missing. */
function isListMerge(result: unknown[], lists: Versions<unknown[]>, winner?: Side): boolean {
  const counts = mapVersions(lists, countItems)
  const found = countItems(result)
  const items = new Map([result, ...Object.values(lists)].flat(1).map((item) => [fingerprint(item), item]))
  const [extra, missing, gone]: [unknown[], unknown[], unknown[]] = [[], [], []]
  for (const [print, item] of items) {
    const { ours, base, theirs } = mapVersions(counts, (count) => count.get(print) ?? 0)
    const least = ours > base && theirs > base ? Math.max(ours, theirs) : Math.max(ours + theirs - base, 0)
    const most = ours < base && theirs < base ? Math.min(ours, theirs) : ours + theirs - base
    const count = found.get(print) ?? 0
    if (ours < base || theirs < base) gone.push(item)
    if (count < least && !(winner && count >= (counts[winner].get(print) ?? 0))) missing.push(item)
    if (count > most && !(winner && count <= (counts[winner].get(print) ?? 0))) extra.push(item)
  }
  // An item that both sides have edited is looked for in its likeliest new forms, as trying all would be cubic.
  const edits = mapVersions(lists, (list) => list.filter((item) => !counts.base.has(fingerprint(item))))
  const unexplained = new Set([...extra, ...missing].map(fingerprint))
  const added = result.filter((item) => !counts.base.has(fingerprint(item)))
  const formsOf = (base: unknown, side: Side): unknown[] =>
    counts[side].get(fingerprint(base)) === counts.base.get(fingerprint(base)) ? [base] : likest(base, edits[side])
  for (const base of unexplained.size > 0 ? gone : []) {
    for (const ours of formsOf(base, 'ours')) {
      for (const theirs of formsOf(base, 'theirs')) {
        const merged = likest(ours, added).filter((item) => isMergeOf(item, { ours, base, theirs }, winner))
        if (merged.length > 0) for (const item of [...merged, ours, theirs]) unexplained.delete(fingerprint(item))
      }
    }
  }
  return unexplained.size === 0
}

/** The few mappings that have most values in common with one. */
function likest(model: unknown, items: unknown[]): unknown[] {
  if (!isMapping(model)) return []
  const keys = Object.keys(model)
  const isShared = (one: unknown, other: unknown): boolean =>
    one === other || (typeof one === 'object' && fingerprint(one) === fingerprint(other))
  return items
    .filter(isMapping)
    .map((item) => ({ item, shared: keys.filter((key) => isShared(model[key], item[key])).length }))
    .sort((one, other) => other.shared - one.shared)
    .slice(0, CANDIDATES)
    .map(({ item }) => item)
}

function countItems(list: unknown[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const print of list.map(fingerprint)) counts.set(print, (counts.get(print) ?? 0) + 1)
  return counts
}
