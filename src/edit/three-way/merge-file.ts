import { isDeepStrictEqual } from 'node:util'
import { checkText } from '../../shared/data-limits.js'
import { errorsOf } from '../../shared/errors.js'
import { formatsForPath } from '../formats/format-for-path.js'
import { inTime } from './in-time.js'
import type { Structure } from './keys/structure.js'
import { withMarkers } from './markers.js'
import { mergeLines, outcomeOf, type Piece } from './merge-lines.js'
import { isPlainText, joinNeighbours } from './neighbours.js'
import { plainForm } from './plain-form.js'
import type { Side, Versions } from './versions.js'

export interface Merged {
  text: string
  /** The text holds markers. */
  hasConflicts: boolean
  /** How it was merged. 'neighbours': plain-text edits on neighbouring lines were joined, which the output lists for review. */
  method: 'lines' | 'keys' | 'neighbours'
  /** How many true clashes `prefer` settled. */
  settled: number
  /** Short advice for the user about a conflict. */
  hints: string[]
}

/**
 * Merges the group's change from `base` to `theirs` into the user's file: as git would, and by meaning where lines
 * clash. The texts are bytes, one a character. Nothing if a text is over a limit or the merge ran out of time,
 * whatever `prefer` says.
 */
export async function mergeFile(path: string, versions: Versions, prefer?: Side): Promise<Merged | undefined> {
  if (errorsOf(Object.values(versions).map((text) => () => checkText(text))).length > 0) return undefined
  const formats = await formatsForPath(path)
  const keys = formats.length > 0 ? await import('./keys/structure.js') : undefined
  return inTime(() => {
    const { texts, toPlain, restore } = plainForm(versions)
    const structure = keys?.structureOf(formats, texts)
    const exact = mergeLines(versions)
    const { clashes, ours: text } = outcomeOf(exact)
    if (clashes === 0 && (!structure || isSound(toPlain(text), structure))) return settle(exact, 'lines')
    const isPlainAlready = isDeepStrictEqual(texts, versions)
    const merged = structure
      ? mergeStructured(texts, isPlainAlready ? exact : mergeLines(texts), structure, prefer)
      : mergePlain(texts, isPlainText(path), prefer)
    return { ...merged, text: restore(merged.text) }
  })
}

function mergePlain(texts: Versions, mayJoin: boolean, prefer?: Side): Merged {
  let method: Merged['method'] = 'lines'
  const pieces = mergeLines(texts, (region) => {
    const joined = mayJoin ? joinNeighbours(region) : undefined
    if (joined) method = 'neighbours'
    return joined
  })
  return settle(pieces, method, prefer)
}

function mergeStructured(texts: Versions, pieces: Piece[], structure: Structure, prefer?: Side): Merged {
  const byLine = outcomeOf(pieces)
  if (byLine.clashes === 0 && isSound(byLine.ours, structure)) return settle(pieces, 'lines')

  const byKey = structure.mergeByKey()
  if (byKey) {
    const merged = settle([byKey.clashes > 0 ? byKey : byKey.ours], 'keys', prefer)
    return prefer ? { ...merged, settled: byKey.clashes } : { ...merged, hints: byKey.hints }
  }
  const flaw = structure.flawOf(byLine[prefer ?? 'ours'])
  if (!flaw) return settle(pieces, 'lines', prefer)
  // No side can be preferred here. If no lines clash either, the user must see all that differs.
  return { ...settle(byLine.clashes > 0 ? pieces : [texts], 'lines'), hints: [flaw] }
}

/** A key in a new place may be right, as after a rename. So that counts only if merging by key has a clean answer. */
function isSound(merged: string, structure: Structure): boolean {
  return !structure.flawOf(merged) && !(structure.misplacesKey(merged) && structure.mergeByKey()?.clashes === 0)
}

function settle(pieces: Piece[], method: Merged['method'], prefer?: Side): Merged {
  const outcome = outcomeOf(pieces)
  if (prefer) return { text: outcome[prefer], hasConflicts: false, method, settled: outcome.clashes, hints: [] }
  // A merge by key is one piece, in which the lines between two clashes are agreed.
  const text = method === 'keys' ? withMarkers(pieces, 0) : withMarkers(pieces)
  return { text, hasConflicts: outcome.clashes > 0, method, settled: 0, hints: [] }
}
