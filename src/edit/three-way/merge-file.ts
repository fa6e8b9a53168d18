import { inTime } from './in-time.js'
import { withMarkers } from './markers.js'
import { mergeLines, outcomeOf } from './merge-lines.js'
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

export async function mergeFile(path: string, versions: Versions, prefer?: Side): Promise<Merged | undefined> {
  return inTime(() => {
    const exact = outcomeOf(mergeLines(versions))
    if (exact.clashes === 0) return { text: exact.ours, hasConflicts: false, method: 'lines', settled: 0, hints: [] }
    const { texts, restore } = plainForm(versions)
    const pieces = mergeLines(texts, isPlainText(path) ? joinNeighbours : undefined)
    const outcome = outcomeOf(pieces)
    return {
      text: restore(prefer ? outcome[prefer] : withMarkers(pieces)),
      hasConflicts: !prefer && outcome.clashes > 0,
      method: outcome.clashes < exact.clashes ? 'neighbours' : 'lines',
      settled: prefer ? outcome.clashes : 0,
      hints: [],
    }
  })
}
