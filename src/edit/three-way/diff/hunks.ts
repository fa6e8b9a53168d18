import { commonPairs } from './common-pairs.js'
import { comparableLines } from './comparable-lines.js'
import { slideChanges } from './slide-changes.js'

/** The lines from `start` to `end` of the old text became those from `newStart` to `newEnd`. Ends are exclusive. */
export interface Hunk {
  start: number
  end: number
  newStart: number
  newEnd: number
}

/** Where several diffs are equally short, this gives the one that git does: which edits clash depends on it. */
export function hunksBetween(before: string[], after: string[]): Hunk[] {
  const [old, now] = changedLines(before, after)
  const hunks: Hunk[] = []
  for (let end = 0, newEnd = 0; end < before.length || newEnd < after.length; end++, newEnd++) {
    const [start, newStart] = [end, newEnd]
    while (old[end]) end++
    while (now[newEnd]) newEnd++
    if (end > start || newEnd > newStart) hunks.push({ start, end, newStart, newEnd })
  }
  return hunks
}

/** The index pairs of the lines that no hunk touches. */
export function pairsBetween(before: string[], after: string[]): [number, number][] {
  const [old, now] = changedLines(before, after)
  const kept = [...now.keys()].filter((index) => !now[index])
  return [...old.keys()].filter((index) => !old[index]).map((index, nth) => [index, kept[nth] as number])
}

/** A flag for each line of each text. */
function changedLines(before: string[], after: string[]): [Uint8Array, Uint8Array] {
  const numbers = new Map<string, number>()
  const numberOf = (line: string): number => numbers.get(line) ?? numbers.set(line, numbers.size).size - 1
  const [a, b] = [before.map(numberOf), after.map(numberOf)]
  const shorter = Math.min(a.length, b.length)
  let [head, tail] = [0, 0]
  while (head < shorter && a[head] === b[head]) head++
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++

  const old = new Uint8Array(a.length).fill(1, head, a.length - tail)
  const now = new Uint8Array(b.length).fill(1, head, b.length - tail)
  const inA = comparableLines(a, b, head, a.length - tail)
  const inB = comparableLines(b, a, head, b.length - tail)
  const pick = (lines: number[], indexes: number[]): Int32Array => Int32Array.from(indexes, (at) => lines[at] as number)
  commonPairs(pick(a, inA), pick(b, inB), (x, y) => {
    old[inA[x] as number] = 0
    now[inB[y] as number] = 0
  })
  slideChanges(a, old, now)
  slideChanges(b, now, old)
  return [old, now]
}
