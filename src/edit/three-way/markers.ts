import { splitLines } from '../../shared/text.js'
import { type Hunk, hunksBetween } from './diff/hunks.js'
import type { Piece } from './merge-lines.js'
import type { Side } from './versions.js'

/** Writes a merge out, with conflict markers around just the lines in which the sides of a clash differ. */
export function withMarkers(pieces: Piece[]): string {
  return pieces.map((piece) => (typeof piece === 'string' ? piece : markDifferences(piece))).join('')
}

/** One pair of markers around both texts. */
export function wholeConflict({ ours, theirs }: Record<Side, string>, lineEnd = '\n'): string {
  const closed = (text: string): string => (text === '' || text.endsWith('\n') ? text : text + lineEnd)
  return `<<<<<<< yours${lineEnd}${closed(ours)}=======${lineEnd}${closed(theirs)}>>>>>>> group${lineEnd}`
}

function markDifferences(clash: Record<Side, string>): string {
  const [ours, theirs] = [splitLines(clash.ours), splitLines(clash.theirs)]
  let [text, done] = ['', 0]
  for (const { start, end, newStart, newEnd } of joinAcrossPunctuation(hunksBetween(ours, theirs), ours)) {
    text += ours.slice(done, start).join('')
    text += wholeConflict({ ours: ours.slice(start, end).join(''), theirs: theirs.slice(newStart, newEnd).join('') })
    done = end
  }
  return text + ours.slice(done).join('')
}

/** A blank line or a bracket that both sides happen to have does not make two conflicts of one. */
function joinAcrossPunctuation(hunks: Hunk[], lines: string[]): Hunk[] {
  const joined: Hunk[] = []
  for (const hunk of hunks) {
    const last = joined.at(-1)
    if (last && lines.slice(last.end, hunk.start).every((line) => /^[\s()[\]{},;]*$/.test(line))) {
      Object.assign(last, { end: hunk.end, newEnd: hunk.newEnd })
    } else joined.push({ ...hunk })
  }
  return joined
}
