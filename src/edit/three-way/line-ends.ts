import { lineEndOf, splitLines, withLineEnds } from '../../shared/text.js'
import { pairsBetween } from './diff/hunks.js'
import type { Versions } from './versions.js'

/** The user's kind of line end, unless only the group has changed it. */
export function mergedLineEnd({ ours, base, theirs }: Versions): string {
  if (!ours.includes('\n')) return lineEndOf(theirs)
  const groupDecides = base.includes('\n') && theirs.includes('\n') && lineEndOf(ours) === lineEndOf(base)
  return lineEndOf(groupDecides ? theirs : ours)
}

/** Gives a merged text its line ends. Where the user's file mixes them, each of its lines keeps its own. */
export function restoreLineEnds(merged: string, versions: Versions): string {
  const { ours } = versions
  const lineEnd = mergedLineEnd(versions)
  const [text, even] = [withLineEnds(merged, lineEnd), withLineEnds(ours, lineEnd)]
  if (even === ours || lineEnd !== lineEndOf(ours)) return text
  const [own, lines] = [splitLines(ours), splitLines(text)]
  for (const [from, to] of pairsBetween(splitLines(even), lines)) lines[to] = own[from] as string
  return lines.join('')
}
