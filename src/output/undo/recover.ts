import path from 'node:path'
import { entryFromDisk, isSameContent } from '../../render/plan/content.js'
import { inspect } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { isRecordSummary } from '../../shared/record-paths.js'
import { someOf } from '../../shared/text.js'
import { writes } from '../change.js'
import { compare } from '../compare.js'
import { catchUp } from '../foreign/hook-entries.js'
import { hasSnapshot } from '../foreign/snapshot.js'
import { OpenJournal, removeUnusedCopies } from '../journal/open.js'
import { folderOf, listRuns, type Run, renameRun } from '../journal/runs.js'
import { unsealedPath } from '../journal/sealed-names.js'
import { earlierOf, type Journal, type JournalEntry, readJournal } from '../journal/stored.js'
import { waitForOutput } from '../output-lock.js'
import { commit } from '../transaction.js'
import { describeKept, planToTakeBack, takeBack } from './take-back.js'

interface Recovery {
  /** What the command at hand does, if that is known yet. */
  job?: string
  tell: (note: string) => void
}

/**
 * Takes back a killed run, or lets it stand. Someone may have worked for weeks in a project whose `npm install` was
 * killed. So a run whose files are all in place is taken back only by a command that does it again, and only if nothing
 * was edited since. Returns false if that cannot be told without the job.
 */
export async function recover(run: Run, root: string, { job, tell }: Recovery): Promise<boolean> {
  const content = await journalOfKilled(run, root, true)
  await waitForOutput(content.root)
  const hasChanges = run.state !== 'undoing' && content.entries.length > 0
  const isOvertaken = hasChanges && (!inspect(content.root) || hasLaterRun(run))
  const isPlaced = hasChanges && !isOvertaken && (run.state === 'placed' || (await hasAllChanges(run, content)))
  if (isPlaced && job === undefined) return false
  const isRepeated = isPlaced && content.job === job && (await planToTakeBack(run, content, false)).kept.length === 0
  if (isOvertaken || (isPlaced && !isRepeated)) {
    removeUnusedCopies(folderOf(run), content)
    renameRun(run, { state: undefined })
    if (inspect(content.root)) tell(describeStanding(content, isOvertaken))
  } else await takeBackKilled(run, content, tell)
  return true
}

/** The journal of a killed run, with what a hook did after its last entry. */
export async function journalOfKilled(run: Run, root: string, mayWrite: boolean): Promise<Journal> {
  const journal = readJournal(run)
  return journal ? catchUp(run, journal, mayWrite) : { root, madeFolders: [], entries: [] }
}

export function describeTakeBack({ state }: Run, { root, entries }: Journal): string {
  if (state === 'undoing') return `an unfinished undo in ${root} was killed, and is now completed`
  const outcome = entries.length > 0 ? 'is now taken back' : 'had changed nothing'
  return `an unfinished run in ${root} was killed or failed, and ${outcome}`
}

function describeStanding({ root, hooks = [] }: Journal, isOvertaken: boolean): string {
  const reason = isOvertaken ? 'a later run has built on it' : 'its files are complete'
  const due = hooks.length > 0 ? `; its hooks may not have run: \`${hooks.join('`, `')}\`` : ''
  return `an unfinished run in ${root} was killed, and it stays, as ${reason}${due}`
}

async function takeBackKilled(run: Run, content: Journal, tell: Recovery['tell']): Promise<void> {
  const { root, entries } = content
  const mayRunHooksAgain = run.state === 'unfinished' && hasSnapshot(run)
  const outcome = describeTakeBack(run, content)
  const journal = OpenJournal.reopen(run, content)
  if (!journal) return
  const edited = await takeBack(run, journal, run.state === 'undoing', async (plan, kept) => {
    const comparison = await compare(plan, root, { force: true, trust: true })
    if (comparison.changes.some(writes) && !(await commit(comparison, { isStale: plan.isStale }))) {
      throw new TplError('busy', `${root} changed while tpl took back an unfinished run`, {
        hint: 'run the command again',
      })
    }
    for (const note of [outcome, ...plan.warnings, ...kept.map(describeKept)]) tell(note)
    return new Set(kept.map((one) => one.path))
  })
  const isLeft = (entry: JournalEntry): unknown =>
    (!entry.before || (entry.byHook && edited.has(entry.path))) && entryAt(root, entry)
  const left = mayRunHooksAgain ? entries.filter(isLeft).map((entry) => entry.path) : []
  if (left.length === 0) return
  throw new TplError(
    'unfinished',
    `${someOf(left)} could not be taken back with the rest, and may have a hook's changes`,
    {
      hint: 'take out what the migration or hook did there, and keep your own edits where it expects them; the same command then runs it again',
    },
  )
}

function hasLaterRun(run: Run): boolean {
  return listRuns().some(({ rootId, time, state }) => rootId === run.rootId && time > run.time && !state)
}

/** The record is written last, so it speaks for the rest. It may also be a teammate's run that has written it. */
async function hasAllChanges(run: Run, { root, entries }: Journal): Promise<boolean> {
  const summaries = entries.filter((entry) => isRecordSummary(entry.path))
  if (summaries.length === 0 && hasSnapshot(run)) return false
  const folder = folderOf(run)
  for (const entry of summaries.length > 0 ? summaries : entries) {
    const [earlier, now] = [earlierOf(entry, folder), entryAt(root, entry)]
    const isAsBefore =
      earlier && now
        ? earlier.mode === now.mode && (entry.onlyMode || (await isSameContent(earlier, now)))
        : earlier === now
    if (isAsBefore || (entry.after && !now)) return false
  }
  return true
}

function entryAt(root: string, entry: JournalEntry): ReturnType<typeof entryFromDisk> {
  const file = unsealedPath(root, entry.path)
  return file === undefined ? undefined : entryFromDisk(file, path.resolve(root, file))
}
