import fs from 'node:fs'
import path from 'node:path'
import type { Plan } from '../../render/plan/plan.js'
import { inspect, isInside } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { writes } from '../change.js'
import { compare } from '../compare.js'
import { catchUp, hasSnapshot } from '../foreign/snapshot.js'
import { OpenJournal, removeUnusedCopies } from '../journal/open.js'
import { folderOf, listRuns, type Run, renameRun } from '../journal/runs.js'
import { type Journal, readJournal } from '../journal/stored.js'
import { waitForOutput } from '../output-lock.js'
import { commit } from '../transaction.js'
import { describeKept, planToTakeBack, retire } from './take-back.js'

interface Recovery {
  /** What the command at hand does. */
  job?: string
  tell: (note: string) => void
}

const TAKEN_BACK = 'taken-back'

/** Takes back a killed run, or leaves its files if the user may have built on them. */
export async function recover(run: Run, root: string, { job, tell }: Recovery): Promise<void> {
  const content = await journalOfKilled(run, root, true)
  await waitForOutput(content.root)
  if (await isToStay(run, content, job)) {
    removeUnusedCopies(folderOf(run), content)
    renameRun(run, { state: undefined })
    if (inspect(content.root)) tell(describeStay(run, content))
    return
  }
  const journal = OpenJournal.reopen(run, content)
  if (!journal) return
  try {
    const { plan, kept } = await planToTakeBack(journal.run, content)
    const hasCopies = hasSnapshot(journal.run) && copyWhatGoes(plan, journal)
    const comparison = await compare(plan, content.root, { force: true, trust: true })
    if (comparison.changes.some(writes) && !(await commit(comparison, { isStale: plan.isStale }))) {
      throw new TplError('busy', `${content.root} changed while tpl took back an unfinished run`, {
        hint: 'run the command again',
      })
    }
    const outcome = describeTakeBack(run, content)
    retire(journal, hasCopies || kept.some(({ earlier }) => earlier))
    const copies = hasCopies ? `; what it left is in ${path.join(journal.folder, TAKEN_BACK)}` : ''
    for (const note of [outcome + copies, ...plan.warnings, ...kept.map(describeKept)]) tell(note)
  } catch (error) {
    journal.giveBack(run)
    throw error
  }
}

/** The journal of a killed run, with what a hook did after its last entry. */
export async function journalOfKilled(run: Run, root: string, mayWrite: boolean): Promise<Journal> {
  const journal = readJournal(run)
  return journal ? catchUp(run, journal, mayWrite) : { root, madeFolders: [], entries: [] }
}

export function describeTakeBack({ state }: Run, { root, entries }: Journal): string {
  if (state === 'undoing') return `an undo in ${root} was killed, and is now completed`
  return `a run in ${root} was killed or failed midway, and ${entries.length > 0 ? 'is now taken back' : 'had changed nothing'}`
}

function describeStay({ state }: Run, { root, hooks = [] }: Journal): string {
  if (state !== 'placed') return `a run in ${root} was killed; what it did stays, as a later run has built on it`
  const due = hooks.map((hook) => `\`${hook}\``).join(', ')
  return `a run in ${root} was killed when its files were complete, and they stay; its hooks may not have run: ${due}`
}

/**
 * Someone may have worked for weeks in a project whose `npm install` was killed. So a run whose files are all in place
 * is taken back only by a command that does it again, and only if nothing was edited since.
 */
async function isToStay(run: Run, journal: Journal, job: string | undefined): Promise<boolean> {
  if (run.state === 'undoing' || journal.entries.length === 0) return false
  const isBuiltOn = listRuns().some(({ rootId, time, state }) => rootId === run.rootId && time > run.time && !state)
  if (isBuiltOn || !inspect(journal.root)) return true
  return run.state === 'placed' && (journal.job !== job || (await planToTakeBack(run, journal)).kept.length > 0)
}

/** What the user saved while a hook ran cannot be told from the hook's work, so none of it may be lost. */
function copyWhatGoes({ entries }: Plan, { folder, content: { root } }: OpenJournal): boolean {
  const copies = path.join(folder, TAKEN_BACK)
  const secrets = new Set(entries.flatMap((entry) => (entry.secret ? path.resolve(root, entry.path) : [])))
  for (const entry of entries) {
    const file = path.resolve(root, entry.path)
    if (!inspect(file) || !isInside(root, file) || (entry.type === 'dir' && inspect(file)?.isDirectory())) continue
    const filter = (one: string): boolean => !secrets.has(one) && inspect(one)?.isSymbolicLink() === false
    fs.cpSync(file, path.join(copies, entry.path), { recursive: true, force: false, filter })
  }
  return inspect(copies) !== undefined
}
