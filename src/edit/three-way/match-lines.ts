import { pairsBetween } from './diff/hunks.js'
import { inTime } from './in-time.js'

/** The index pairs of the lines that two texts have in common, in order. Nothing if that ran out of time. */
export function matchLines(before: string[], after: string[]): [number, number][] | undefined {
  return inTime(() => pairsBetween(before, after))
}
