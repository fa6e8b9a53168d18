import type { Plan } from '../../render/plan/plan.js'
import { realPathOf } from '../../shared/disk.js'
import { shortName } from '../../shared/hash.js'
import { interrupted } from '../../shared/pace.js'
import { hideSecrets } from '../../shared/secrets.js'
import { isDead, OpenJournal } from '../journal/open.js'
import type { Journal } from '../journal/stored.js'
import type { ApplyOptions } from '../options.js'
import { waitForOutput } from '../output-lock.js'
import { unfinishedIn } from './unfinished.js'

/** The job of a command that has no plan yet. A run whose files are all in place then waits for a later call. */
export const UNKNOWN_JOB = 'unknown'
const POLL_MS = 50

/**
 * Comes before a command reads the folder that it will write to. It waits for runs that are writing, and takes back or
 * completes those that were killed. `job` is what the command does. Returns what the user has yet to be told.
 */
export async function settle({ dir = '.', user, signal }: ApplyOptions, job?: string): Promise<string[]> {
  const root = realPathOf(dir)
  const notes: string[] = []
  const tell = user?.onWarning ?? ((note: string) => void notes.push(note))
  const wasKilled = await waitForOutput(root, signal)
  let runs = unfinishedIn(root)
  if (wasKilled && runs.length === 0) {
    tell(`a run in ${root} was killed, and its journal is not on this machine: each file is either old or new`)
  }
  for (; ; runs = unfinishedIn(root)) {
    const run = runs.find(
      (one) => one.state === 'undoing' || (isDead(one) && !(one.state === 'placed' && job === UNKNOWN_JOB)),
    )
    if (!run) return notes
    if (signal?.aborted) throw interrupted()
    if (isDead(run)) await (await import('./recover.js')).recover(run, root, { job, tell })
    else await new Promise((resolve) => setTimeout(resolve, POLL_MS))
  }
}

/**
 * Opens a run's journal before the run fetches and renders. If it is killed there, `tpl undo` then knows that the last
 * run changed nothing, and leaves the one before alone.
 */
export async function withIntent<T>(options: ApplyOptions, task: (options: ApplyOptions) => Promise<T>): Promise<T> {
  if (options.dryRun || options.diff) return task(options)
  const intent = OpenJournal.start(realPathOf(options.dir ?? '.'), options)
  try {
    return await task({ ...options, intent })
  } finally {
    intent.finish()
  }
}

/** What the journal says of the hooks that follow a plan. Two plans of one group with the same paths do one job. */
export function dueAfter(
  { group, entries }: Plan,
  hooks: { shown: string }[],
  job?: string,
): Pick<Journal, 'hooks' | 'job'> | undefined {
  if (hooks.length === 0) return job === undefined ? undefined : { job }
  return {
    hooks: hooks.map(({ shown }) => hideSecrets(shown.split('\n', 1)[0] ?? '')),
    job: job ?? shortName(hideSecrets([group, ...entries.map(({ path }) => path)].join('\0'))),
  }
}
