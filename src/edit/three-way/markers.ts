import { splitLines } from '../../shared/text.js'
import { type Hunk, hunksBetween } from './diff/hunks.js'
import type { Piece } from './merge-lines.js'
import type { Side } from './versions.js'

export const CLOSING_MARKER = '>>>>>>> group'
/** Within one clash, so few equal lines are likely chance. */
const CHANCE_LINES = 3

/**
 * Writes a merge out, with conflict markers around just the lines in which the sides of a clash differ. Differences
 * share their markers if no more than `joinedLines` are between them.
 */
export function withMarkers(pieces: Piece[], joinedLines = CHANCE_LINES): string {
  return pieces.map((piece) => (typeof piece === 'string' ? piece : markDifferences(piece, joinedLines))).join('')
}

/** One pair of markers around both texts. */
export function wholeConflict({ ours, theirs }: Record<Side, string>, lineEnd = '\n'): string {
  const closed = (text: string): string => (text === '' || text.endsWith('\n') ? text : text + lineEnd)
  return `<<<<<<< yours${lineEnd}${closed(ours)}=======${lineEnd}${closed(theirs)}${CLOSING_MARKER}${lineEnd}`
}

function markDifferences(clash: Record<Side, string>, joinedLines: number): string {
  const [ours, theirs] = [splitLines(clash.ours), splitLines(clash.theirs)]
  let [text, done] = ['', 0]
  for (const { start, end, newStart, newEnd } of joinClose(hunksBetween(ours, theirs), ours, joinedLines)) {
    text += ours.slice(done, start).join('')
    text += wholeConflict({ ours: ours.slice(start, end).join(''), theirs: theirs.slice(newStart, newEnd).join('') })
    done = end
  }
  return text + ours.slice(done).join('')
}

/** A blank line or a bracket that both sides happen to have does not make two conflicts of one. */
function joinClose(hunks: Hunk[], lines: string[], joinedLines: number): Hunk[] {
  const joined: Hunk[] = []
  for (const hunk of hunks) {
    const last = joined.at(-1)
    const between = last ? lines.slice(last.end, hunk.start) : []
    if (last && (between.length <= joinedLines || between.every((line) => /^[\s()[\]{},;]*$/.test(line)))) {
      Object.assign(last, { end: hunk.end, newEnd: hunk.newEnd })
    } else joined.push({ ...hunk })
  }
  return joined
}
