import type { OpenJournal } from '../journal/open.js'
import { pruneRuns } from '../journal/stored.js'
import type { ApplyOptions } from '../options.js'
import type { Result } from '../result.js'
import { entriesSince } from './hook-entries.js'
import { setLease, takeSnapshot, withLease } from './snapshot.js'
import type { Watch } from './watch.js'

interface Undoable extends Pick<ApplyOptions, 'user'> {
  journal: OpenJournal
  /** The paths that no diff may show. */
  secrets: Set<string>
}

/** Runs hooks, and notes in the journal what they did, whether they fail or not. */
export type Journalled = (hooks: () => Promise<void>) => Promise<void>

/** Runs a task in which hooks change the user's files, so that one undo takes back all of it. */
export async function undoably<T extends Result>(
  watch: Watch,
  { journal, secrets, user }: Undoable,
  task: (journalled: Journalled) => Promise<T>,
): Promise<T> {
  const warnings: string[] = []
  await journal.write(async () => [], true, warnings)
  const snapshot = takeSnapshot(watch, secrets, journal)
  const journalled: Journalled = async (hooks) => {
    try {
      await withLease(journal.run, hooks)
    } finally {
      await journal.write(() => entriesSince(snapshot, journal.run, journal.content, warnings), true, warnings)
      setLease(journal.run, 0)
    }
  }
  try {
    const result = await task(journalled)
    pruneRuns()
    return { ...result, warnings: [...new Set([...result.warnings, ...warnings])] }
  } finally {
    for (const warning of warnings) user?.onWarning?.(warning)
  }
}
