import type { Format, Outline } from '../../formats/format.js'
import type { Outcome } from '../merge-lines.js'
import { mapVersions, type Side, type Versions } from '../versions.js'
import { doubledKey } from './doubled.js'
import { fingerprint } from './fingerprint.js'
import { hintsFor } from './hints.js'
import { type Layout, layoutOf } from './layout.js'
import { mergeBlock } from './merge-block.js'
import type { Clash } from './merge-value.js'
import { reindent } from './reindent.js'
import { isMergeOf } from './verify.js'

/** Merges by meaning, and reads the result again to check it. Nothing if there is any doubt. */
export function mergeByKey(
  format: Format,
  texts: Versions,
  outlines: Versions<Outline>,
): (Outcome & { hints: string[] }) | undefined {
  const ours = layoutOf(texts.ours, outlines.ours.root)
  const [base, theirs] = (['base', 'theirs'] as const).map((name) =>
    layoutLike(texts.ours, format, texts[name], outlines[name]),
  )
  if (!ours || !base || !theirs) return undefined
  const data = mapVersions(outlines, (outline) => outline.data)

  const mergeFor = (winner: Side): { text: string; clashes: Clash[] } | undefined => {
    const clashes: Clash[] = []
    const inside = mergeBlock({ ours, base, theirs }, { winner, keys: [], clashes })
    if (inside === undefined) return undefined
    const text = inside === '' ? '' : `${inside}\n`
    const result = format.outline(text)
    const isSound =
      result &&
      !doubledKey(result, () => outlines) &&
      isMergeOf(result.data, data, clashes.length > 0 ? winner : undefined)
    return isSound ? { text, clashes } : undefined
  }
  const own = mergeFor('ours')
  if (!own) return undefined
  if (own.clashes.length === 0) return { ours: own.text, theirs: own.text, clashes: 0, hints: [] }
  const other = mergeFor('theirs')
  if (!other || other.text === own.text) return undefined
  return {
    ours: own.text,
    theirs: other.text,
    clashes: own.clashes.length,
    hints: [...new Set(own.clashes.flatMap(hintsFor))],
  }
}

/** A text's layout, indented like the user's if that leaves its data as it is. */
function layoutLike(ours: string, format: Format, text: string, outline: Outline): Layout | undefined {
  const indented = reindent(text, ours)
  const again = indented === text ? undefined : format.outline(indented)
  const isSame = again && fingerprint(again.data) === fingerprint(outline.data)
  return isSame ? layoutOf(indented, again.root) : layoutOf(text, outline.root)
}
