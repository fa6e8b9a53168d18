import type { Injection } from '../../shared/edit-rule.js'
import { splitLines } from '../../shared/text.js'
import { type Anchor, depthOf, linesFrom } from './anchor.js'
import { holdsMarker } from './marker.js'
import { reachOf } from './reach.js'

type Order = (one: string, other: string) => boolean

const COMMENT = /^\s*(?:#(?:\s|$)|\/[/*]|\*)/
/** An attribute or decorator, which belongs to the line below it. */
const ATTRIBUTE = /^\s*(?:#\[|@[\w.]+(?:\(.*)?\s*$)/
const natural = (key: string): string => key.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'))
/** Whether one comes after the other: as in a dictionary with numbers by size, or by character codes. */
const ORDERS: Order[] = [(one, other) => natural(one) > natural(other), (one, other) => one > other]

/** Where a key goes among others. They may be in either order, and the one that they keep to for longest is taken. */
export function sortedIndex(keys: string[], key: string, isFromEnd = false): { index: number; isLast: boolean } {
  const [own, others] = [sortKey(key), keys.map(sortKey)]
  const results = ORDERS.map((order) => {
    const isBeyond: Order = isFromEnd ? (one, other) => order(other, one) : order
    const broken = others.findIndex((one, index) => index > 0 && isBeyond(others[index - 1] as string, one))
    const length = broken < 0 ? others.length : broken
    const index = others.slice(0, length).findIndex((one) => isBeyond(one, own))
    return { length, index: index < 0 ? length : index, isLast: index < 0 }
  })
  return results.reduce((best, one) => (one.length > best.length ? one : best))
}

/** The line before which an edit's content goes, among the lines that are next to its marker and in order. */
export function sortedLine(lines: string[], anchor: Anchor, edit: Injection, file: string): number {
  const [from, side] = holdsMarker(edit.content, edit)
    ? likeTheMarker(lines, anchor, edit)
    : [anchor, linesFrom(lines, anchor).slice(0, reachOf(lines, anchor, edit, file))]
  const blank = side.findIndex((line) => line.trim() === '')
  const near = blank < 0 ? side : side.slice(0, blank)
  const run = from.looksUp ? near.toReversed() : near
  const first = from.looksUp ? from.line - run.length : from.line
  const entries = entriesIn(run)
  const ownKey = entriesIn(splitLines(edit.content))[0]?.key ?? ''
  const keys = entries.map(({ key }) => key)
  const { index } = sortedIndex(from.looksUp ? keys.toReversed() : keys, ownKey, from.looksUp)
  if (index === 0) return from.line
  return first + ((from.looksUp ? entries.at(-index)?.start : entries[index - 1]?.end) ?? 0)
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
