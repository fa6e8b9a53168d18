import { splitLines } from '../../shared/text.js'
import { type Hunk, hunksBetween } from './diff/hunks.js'
import { mapVersions, SIDES, type Side, type Versions } from './versions.js'

/** A merge with its clashes settled for each side in turn. The two are the same if nothing clashes. */
export interface Outcome extends Record<Side, string> {
  clashes: number
}

/** Lines that one side or both have changed, with untouched lines around them. */
export interface Region extends Versions<string[]> {
  edits: SideHunk[]
}

export interface SideHunk extends Hunk {
  side: Side
  lines: string[]
}

/** A merged text as stretches that are agreed and stretches that clash. */
export type Piece = string | Record<Side, string>

/** Merges as git does: edits clash if they overlap or touch, unless they agree. `resolve` may know better. */
export function mergeLines(texts: Versions, resolve?: (region: Region) => string[] | undefined): Piece[] {
  const lines = mapVersions(texts, splitLines)
  const pieces: Piece[] = []
  let done = 0
  for (const { start, end, edits } of touchingEdits(lines)) {
    const base = lines.base.slice(start, end)
    const linesOf = (side: Side): string[] => {
      const own = edits.filter((edit) => edit.side === side)
      const [first, last] = [own[0], own.at(-1)]
      return first && last
        ? lines[side].slice(first.newStart - (first.start - start), last.newEnd + end - last.end)
        : base
    }
    const region = { ours: linesOf('ours'), base, theirs: linesOf('theirs'), edits }
    const [ours, theirs] = [region.ours.join(''), region.theirs.join('')]
    pieces.push(lines.base.slice(done, start).join(''))
    if (ours === theirs || edits.every(({ side }) => side === 'ours')) pieces.push(ours)
    else if (edits.every(({ side }) => side === 'theirs')) pieces.push(theirs)
    else pieces.push(resolve?.(region)?.join('') ?? { ours, theirs })
    done = end
  }
  return [...pieces, lines.base.slice(done).join('')]
}

export function outcomeOf(pieces: Piece[]): Outcome {
  const textFor = (side: Side): string =>
    pieces.map((piece) => (typeof piece === 'string' ? piece : piece[side])).join('')
  const clashes = pieces.filter((piece) => typeof piece !== 'string').length
  return { ours: textFor('ours'), theirs: textFor('theirs'), clashes }
}

function touchingEdits(lines: Versions<string[]>): { start: number; end: number; edits: SideHunk[] }[] {
  const edits = SIDES.flatMap((side) =>
    hunksBetween(lines.base, lines[side]).map((hunk) => ({
      ...hunk,
      side,
      lines: lines[side].slice(hunk.newStart, hunk.newEnd),
    })),
  )
  const groups: { start: number; end: number; edits: SideHunk[] }[] = []
  for (const edit of edits.sort((one, other) => one.start - other.start)) {
    const group = groups.at(-1)
    if (group && edit.start <= group.end) {
      group.end = Math.max(group.end, edit.end)
      group.edits.push(edit)
    } else groups.push({ start: edit.start, end: edit.end, edits: [edit] })
  }
  return groups
}
