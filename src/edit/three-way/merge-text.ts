import { diff3Merge } from 'node-diff3'
import { withDeadline } from '../../shared/deadline.js'
import { lineEndOf, splitLines, withLineEnds } from '../../shared/text.js'

export interface Merged {
  text: string
  hasConflicts: boolean
}

type Region = { ok?: string[]; conflict?: { a: string[]; b: string[] } }

const MERGE_MS = 10_000

/** Merges the group's change from `base` to `theirs` into the user's text. `prefer` settles clashes without markers. */
export function mergeText(ours: string, base: string, theirs: string, prefer?: 'ours' | 'theirs'): Merged {
  // If the user's file has other line ends than were generated, it keeps them.
  const isConverted = ours.includes('\n') && lineEndOf(ours) !== lineEndOf(base)
  const groupConverted = base.includes('\n') && theirs.includes('\n') && lineEndOf(theirs) !== lineEndOf(base)
  const lineEnd = lineEndOf(isConverted || !groupConverted ? ours : theirs)
  const texts =
    isConverted || groupConverted
      ? [ours, base, theirs].map((text) => withLineEnds(text, lineEnd))
      : [ours, base, theirs]
  const [mine = [], original = [], yours = []] = texts.map(splitLines)

  let hasConflicts = false
  const closed = (lines: string[]): string => lines.join('').replace(/(?<=[^\n])$/, lineEnd)
  const pieces = regionsOf(mine, original, yours).map(({ ok, conflict }) => {
    if (!conflict) return ok?.join('') ?? ''
    if (prefer) return (prefer === 'ours' ? conflict.a : conflict.b).join('')
    hasConflicts = true
    return `<<<<<<< yours${lineEnd}${closed(conflict.a)}=======${lineEnd}${closed(conflict.b)}>>>>>>> group${lineEnd}`
  })
  // Only the last piece may end without a line end, or two lines would be glued into one.
  const filled = pieces.filter(Boolean)
  return {
    text: filled.map((piece, index) => (index < filled.length - 1 ? closed([piece]) : piece)).join(''),
    hasConflicts,
  }
}

export function hasConflictMarkers(text: string): boolean {
  return /^<{7} /m.test(text) && /^>{7} /m.test(text)
}

/** The library's diff is quadratic, so it gets only the middle, where the three differ. */
function regionsOf(ours: string[], base: string[], theirs: string[]): Region[] {
  const shortest = Math.min(ours.length, base.length, theirs.length)
  const agreeAt = (index: number): boolean => ours.at(index) === base.at(index) && theirs.at(index) === base.at(index)
  let head = 0
  while (head < shortest && agreeAt(head)) head++
  let tail = 0
  while (head + tail < shortest && agreeAt(-1 - tail)) tail++
  const [a = [], o = [], b = []] = [ours, base, theirs].map((lines) => lines.slice(head, lines.length - tail))
  const middle = withDeadline<Region[]>(
    MERGE_MS,
    () => diff3Merge(a, o, b, { excludeFalseConflicts: true }),
    () => [{ conflict: { a, b } }],
  )
  return [{ ok: ours.slice(0, head) }, ...middle, { ok: ours.slice(ours.length - tail) }]
}
