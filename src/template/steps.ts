import { withDeadline } from '../shared/deadline.js'
import { renewMemoryLimit, withMemoryLimit } from '../shared/memory.js'

/**
 * Templates run in synchronous steps, because only synchronous code can be stopped at a time limit. But a language
 * may find in the middle of a step that it needs code which has to be loaded, and loading is asynchronous. It then
 * throws a `NotLoaded`. `runSteps` catches that, waits for the loading, and runs the same step again from its start.
 * So a step must change nothing before its last evaluation, and a run that needs no such code never pays for it.
 */
export class NotLoaded {
  constructor(readonly load: () => Promise<void>) {}
}

export interface Timed {
  timeLimitMs: number
  /** Throws the error for whatever was running. */
  onTimeout: () => never
}

const BATCH_MS = 100

/** Calls `step` until it returns false. Steps share a timer in batches, as each timer costs a thread. */
export async function runSteps(timed: Timed, step: () => boolean, betweenBatches?: () => Promise<void>): Promise<void> {
  const runBatch = (): boolean => {
    const end = Date.now() + BATCH_MS
    while (step()) {
      if (Date.now() > end) return true
      renewMemoryLimit()
    }
    return false
  }
  for (;;) {
    try {
      if (!withMemoryLimit(() => withDeadline(timed.timeLimitMs + BATCH_MS, runBatch, () => timed.onTimeout()))) return
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error
      await error.load()
    }
    await betweenBatches?.()
  }
}

export async function runStep<T>(timed: Timed, step: () => T): Promise<T> {
  let result: T | undefined
  await runSteps(timed, () => {
    result = step()
    return false
  })
  return result as T
}
