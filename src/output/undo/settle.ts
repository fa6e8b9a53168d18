import type { Plan } from '../../render/plan/plan.js'
import { realPathOf } from '../../shared/disk.js'
import { shortName } from '../../shared/hash.js'
import { interrupted } from '../../shared/pace.js'
import { hideSecrets } from '../../shared/secrets.js'
import { isDead, OpenJournal } from '../journal/open.js'
import type { Run } from '../journal/runs.js'
import type { Journal } from '../journal/stored.js'
import type { ApplyOptions } from '../options.js'
import { waitForOutput } from '../output-lock.js'
import { unfinishedIn } from './unfinished.js'

const POLL_MS = 50

/**
 * Comes before a command reads the folder that it will write to. It waits for runs that are writing, and takes back or
 * completes those that were killed. `job` is what the command does, if that is known yet. Returns what the user has
 * yet to be told.
 */
export async function settle(
  { dir = '.', user, signal, notes: shared }: ApplyOptions,
  job?: string,
): Promise<string[]> {
  const root = realPathOf(dir)
  const notes: string[] = []
  const tell = user?.onWarning ?? ((note: string) => void (shared ?? notes).push(note))
  const wasKilled = await waitForOutput(root, signal)
  if (wasKilled && unfinishedIn(root).every((run) => !isDead(run) && run.state !== 'undoing')) {
    tell(`a run in ${root} was killed, and tpl has no journal of it here: each file is either old or new`)
  }
  const leftForLater = new Set<string>()
  const isDue = (run: Run): boolean => !leftForLater.has(run.token) && (run.state === 'undoing' || isDead(run))
  for (let run = unfinishedIn(root).find(isDue); run; run = unfinishedIn(root).find(isDue)) {
    if (signal?.aborted) throw interrupted()
    if (!isDead(run)) await new Promise((resolve) => setTimeout(resolve, POLL_MS))
    else if (!(await (await import('./recover.js')).recover(run, root, { job, tell }))) leftForLater.add(run.token)
  }
  return notes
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

/** What the journal says of a plan and the hooks that follow it. Two plans of one group with the same paths do one job. */
export function dueAfter(
  { group, entries }: Plan,
  hooks: { shown: string }[],
  job?: string,
): Pick<Journal, 'hooks' | 'job'> {
  const paths = entries.flatMap(({ path, isNamedBySecret }) => (isNamedBySecret ? [] : path))
  return {
    hooks: hooks.length > 0 ? hooks.map(({ shown }) => hideSecrets(shown.split('\n', 1)[0] ?? '')) : undefined,
    job: job ?? shortName(`${group}\0${paths.join('\0')}`),
  }
}
