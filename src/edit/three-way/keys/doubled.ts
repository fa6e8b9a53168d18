import { type Block, type Outline, SETTING } from '../../formats/format.js'
import type { Side } from '../versions.js'

/** The path of a key that a merged text repeats, though neither side does. Some keys are meant to, such as PHP's `extension`. */
export function doubledKey(merged: Outline, sides: () => Record<Side, Outline> | undefined): string | undefined {
  const repeats = repeatsIn(merged.root)
  const outlines = repeats.size > 0 ? sides() : undefined
  if (!outlines) return undefined
  const own = [repeatsIn(outlines.ours.root), repeatsIn(outlines.theirs.root)]
  return [...repeats].find((path) => own.every((side) => !side.has(path)))
}

export function pathOf(keys: string[]): string {
  return keys.map((key) => key.replace(/^\[+(.*?)\]+$/, '$1')).join('.')
}

function repeatsIn({ kind, places }: Block, keys: string[] = [], repeats = new Set<string>()): Set<string> {
  const seen = new Set<string>()
  for (const { key, isWrapper, league, block } of places) {
    const inner = key === undefined || isWrapper ? keys : [...keys, key]
    // TOML's `[[tables]]` are meant to repeat.
    if ((kind === 'map' || league === SETTING) && key !== undefined && !key.startsWith('[[')) {
      if (seen.has(key)) repeats.add(pathOf(inner))
      seen.add(key)
    }
    if (block) repeatsIn(block, inner, repeats)
  }
  return repeats
}
