import { withDeadline } from '../../shared/deadline.js'

const MERGE_MS = 10_000

/** The task's result, or nothing if it takes longer than one file may. */
export function inTime<T>(task: () => T): T | undefined {
  return withDeadline<T | undefined>(MERGE_MS, task, () => undefined)
}
