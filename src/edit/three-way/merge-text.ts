import { withLineEnds } from '../../shared/text.js'
import { inTime } from './in-time.js'
import { mergedLineEnd, restoreLineEnds } from './line-ends.js'
import { wholeConflict, withMarkers } from './markers.js'
import { mergeLines, outcomeOf } from './merge-lines.js'
import { mapVersions, type Side, type Versions } from './versions.js'

interface MergedText {
  text: string
  hasConflicts: boolean
}

/**
 * Merges the group's change from `base` to `theirs` into the user's text, line by line. `prefer` settles clashes
 * without markers. A merge that runs out of time is one conflict, whatever `prefer` says.
 */
export function mergeText(ours: string, base: string, theirs: string, prefer?: Side): MergedText {
  const versions = { ours, base, theirs }
  const merged = inTime(() => mergeAcrossLineEnds(versions, prefer))
  return merged ?? { text: wholeConflict(versions, mergedLineEnd(versions)), hasConflicts: true }
}

export function hasConflictMarkers(text: string): boolean {
  // A byte-order mark, as bytes or decoded, may stand before a marker on the first line.
  return /^(?:\xef\xbb\xbf|\ufeff)?<{7} /m.test(text) && /^>{7} /m.test(text)
}

function mergeAcrossLineEnds(versions: Versions, prefer?: Side): MergedText {
  const exact = outcomeOf(mergeLines(versions))
  if (exact.clashes === 0) return { text: exact.ours, hasConflicts: false }
  const pieces = mergeLines(mapVersions(versions, (text) => withLineEnds(text, '\n')))
  const outcome = outcomeOf(pieces)
  const text = prefer ? outcome[prefer] : withMarkers(pieces)
  return { text: restoreLineEnds(text, versions), hasConflicts: !prefer && outcome.clashes > 0 }
}
