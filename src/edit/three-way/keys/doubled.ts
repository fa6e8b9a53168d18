import type { Block, Outline } from '../../formats/format.js'
import type { Side } from '../versions.js'

/** The path of a key that a merged text repeats more often than either side does. */
export function doubledKey(merged: Outline, sides: () => Record<Side, Outline> | undefined): string | undefined {
  const repeats = repeatsIn(merged.root)
  const outlines = repeats.size > 0 ? sides() : undefined
  if (!outlines) return undefined
  const own = [repeatsIn(outlines.ours.root), repeatsIn(outlines.theirs.root)]
  return [...repeats].find(([path, count]) => own.every((side) => count > (side.get(path) ?? 0)))?.[0]
}

export function pathOf(keys: string[]): string {
  return keys.map((key) => key.replace(/^\[+(.*?)\]+$/, '$1')).join('.')
}

function repeatsIn(
  { kind, places }: Block,
  keys: string[] = [],
  repeats = new Map<string, number>(),
): Map<string, number> {
  const seen = new Set<string>()
  for (const { key, isWrapper, block } of places) {
    const inner = key === undefined || isWrapper ? keys : [...keys, key]
    // TOML's `[[tables]]` are meant to repeat.
    if (kind === 'map' && key !== undefined && !key.startsWith('[[')) {
      if (seen.has(key)) repeats.set(pathOf(inner), (repeats.get(pathOf(inner)) ?? 0) + 1)
      seen.add(key)
    }
    if (block) repeatsIn(block, inner, repeats)
  }
  return repeats
}
