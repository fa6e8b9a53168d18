import { withLineEnds } from '../../shared/text.js'
import { inTime } from './in-time.js'
import { mergedLineEnd, restoreLineEnds } from './line-ends.js'
import { wholeConflict, withMarkers } from './markers.js'
import { mergeLines, outcomeOf } from './merge-lines.js'
import { mapVersions, type Versions } from './versions.js'

interface MergedText {
  text: string
  hasConflicts: boolean
}

/** Merges the group's change into the user's text, line by line. A merge that runs out of time is one conflict. */
export function mergeText(ours: string, base: string, theirs: string): MergedText {
  const versions = { ours, base, theirs }
  const merged = inTime(() => mergeAcrossLineEnds(versions))
  return merged ?? { text: wholeConflict(versions, mergedLineEnd(versions)), hasConflicts: true }
}

export function hasConflictMarkers(text: string): boolean {
  // A byte-order mark, as bytes or decoded, may stand before a marker on the first line.
  return /^(?:\xef\xbb\xbf|\ufeff)?<{7} /m.test(text) && /^>{7} /m.test(text)
}

function mergeAcrossLineEnds(versions: Versions): MergedText {
  const exact = outcomeOf(mergeLines(versions))
  if (exact.clashes === 0) return { text: exact.ours, hasConflicts: false }
  const pieces = mergeLines(mapVersions(versions, (text) => withLineEnds(text, '\n')))
  return { text: restoreLineEnds(withMarkers(pieces), versions), hasConflicts: outcomeOf(pieces).clashes > 0 }
}
