import { type Injection, placeOf } from '../../shared/edit-rule.js'
import { splitLines } from '../../shared/text.js'
import { remember } from '../remember.js'
import { type Anchor, depthOf, linesFrom } from './anchor.js'
import { holdsMarker } from './marker.js'
import { reachOf } from './reach.js'

const COMMENT = /^\s*(?:#(?:\s|$)|\/[/*]|\*)/
/** An attribute or decorator, which belongs to the line below it. */
const ATTRIBUTE = /^\s*(?:#\[|@[\w.]+(?:\(.*)?\s*$)/
const natural = (key: string): string => key.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'))
/** Keys are in order as in a dictionary with numbers by size, or by character codes. */
const RANKINGS = [natural, (key: string): string => key]

/** Where a key goes among others. They may be in either order, and the one that they keep to for longest is taken. */
export function sortedIndex(
  keys: string[],
  key: string,
  isFromEnd = false,
): { index: number; isLast: boolean; rank: string } {
  const isBeyond = (one: string, other: string): boolean => (isFromEnd ? other > one : one > other)
  const { rankOf, ranks } = remember(keys, `order ${isFromEnd}`, () =>
    RANKINGS.map((rankOf) => {
      const all = keys.map((one) => rankOf(sortKey(one)))
      const broken = all.findIndex((one, index) => index > 0 && isBeyond(all[index - 1] as string, one))
      return { rankOf, ranks: broken < 0 ? all : all.slice(0, broken) }
    }).reduce((best, one) => (one.ranks.length > best.ranks.length ? one : best)),
  )
  const rank = rankOf(sortKey(key))
  const index = ranks.findIndex((one) => isBeyond(one, rank))
  return { index: index < 0 ? ranks.length : index, isLast: index < 0, rank }
}

/**
 * The line before which an edit's content goes, among the lines that are next to its marker and in order. The content
 * has a `rank` if it becomes exactly one entry there.
 */
export function sortedLine(
  lines: string[],
  anchor: Anchor,
  edit: Injection,
  file: string,
): { line: number; rank?: string } {
  const reach = holdsMarker(edit.content, edit) ? undefined : reachOf(lines, anchor, edit, file)
  const { from, first, entries, keys } = remember(lines, `sorted ${reach} ${anchor.line} ${placeOf(edit)}`, () => {
    const [from, side] =
      reach === undefined ? likeTheMarker(lines, anchor, edit) : [anchor, linesFrom(lines, anchor).slice(0, reach)]
    const blank = side.findIndex((line) => line.trim() === '')
    const near = blank < 0 ? side : side.slice(0, blank)
    const entries = entriesIn(from.looksUp ? near.toReversed() : near)
    const keys = entries.map(({ key }) => key)
    return {
      from,
      first: from.looksUp ? from.line - near.length : from.line,
      entries,
      keys: from.looksUp ? keys.reverse() : keys,
    }
  })
  const ownLines = splitLines(edit.content)
  const [own] = entriesIn(ownLines)
  const { index, rank } = sortedIndex(keys, own?.key ?? '', from.looksUp)
  const line =
    index === 0 ? from.line : first + ((from.looksUp ? entries.at(-index)?.start : entries[index - 1]?.end) ?? 0)
  const isEntry = own?.end === ownLines.length && ownLines.every((one) => one.trim() !== '')
  return { line, rank: isEntry && depthOf(own.key) === depthOf(keys[0] ?? own.key) ? rank : undefined }
}

/** Content that matches its own marker, as one import among others does, is sorted among all the matching lines there. */
function likeTheMarker(lines: string[], { markerLine = 0 }: Anchor, edit: Injection): [Anchor, string[]] {
  const depth = depthOf(lines[markerLine] ?? '')
  const isInner = (line: string): boolean => depthOf(line) > depth || /^\s*[\])}]/.test(line)
  const belongs = (index: number): boolean => {
    const line = lines[index] ?? ''
    const isAttached = [COMMENT, ATTRIBUTE].some((kind) => kind.test(line)) || ATTRIBUTE.test(lines[index - 1] ?? '')
    return line.trim() !== '' && (isAttached || isInner(line) || holdsMarker(line, edit))
  }
  let [start, end] = [markerLine, markerLine + 1]
  while (belongs(start - 1)) start--
  while (start < markerLine && (isInner(lines[start] ?? '') || COMMENT.test(lines[start] ?? ''))) start++
  while (belongs(end) && depthOf(lines[end] ?? '') >= depth) end++
  return [{ line: start, looksUp: false }, lines.slice(start, end)]
}

/** An entry is a line with the comments and attributes above it, and with what is indented below it or closes it. */
function entriesIn(lines: string[]): { key: string; start: number; end: number }[] {
  const depth = lines.reduce((least, line) => (line.trim() ? Math.min(least, depthOf(line)) : least), Infinity)
  const entries: ReturnType<typeof entriesIn> = []
  let isInLead = false
  for (const [index, line] of lines.entries()) {
    const last = entries.at(-1)
    if (depthOf(line) !== depth || /^\s*[\])}]/.test(line)) {
      if (last && !isInLead) Object.assign(last, { key: last.key + line, end: index + 1 })
      continue
    }
    isInLead = COMMENT.test(line) || ATTRIBUTE.test(line)
    if (!isInLead) entries.push({ key: line, start: last?.end ?? 0, end: index + 1 })
  }
  return entries
}

/** Quotes and last commas must not put `a-b` before `a`. */
function sortKey(text: string): string {
  return text.replace(/[\s"'`,;]+/g, ' ').trim()
}
