import fs from 'node:fs'
import path from 'node:path'
import { hashOfEntry, isSameContent } from '../../render/plan/content.js'
import { type Plan, type PlanEntry, planOf } from '../../render/plan/plan.js'
import { inspect } from '../../shared/disk.js'
import { noteSecret } from '../../shared/secrets.js'
import { attempt } from '../../shared/system-errors.js'
import { Draft } from '../draft.js'
import type { OpenJournal } from '../journal/open.js'
import { folderOf, type Run } from '../journal/runs.js'
import { unsealed, unsealedPath } from '../journal/sealed-names.js'
import { earlierOf, hashIn, type Journal, type JournalEntry } from '../journal/stored.js'

/**
 * A file that was edited after the run, or that may be the only copy of something. `earlier` is a copy of it from
 * before the run, if there was one.
 */
export interface Kept {
  path: string
  earlier?: string
}

const TAKEN_BACK = 'taken-back'

/**
 * The plan that takes a run back. It is right for a run, or an undo, that has made only some of its changes.
 * With `isAsked`, for `tpl undo`, it also brings back a changed file that the user has deleted since.
 */
export async function planToTakeBack(
  run: Run,
  journal: Journal,
  isAsked: boolean,
): Promise<{ plan: Plan; kept: Kept[] }> {
  const { root } = journal
  const draft = new Draft(root)
  const kept = new Map<string, Kept>()
  const secretFiles = new Set<string>()
  const warnings: string[] = []
  const made = journal.madeFolders.includes(root) ? ['.'] : []
  const [folder, retired] = [folderOf(run), folderOf({ ...run, state: 'undone' })]
  // Children are listed after a folder that was made, and before one that was deleted.
  for (const stored of journal.entries.toReversed()) {
    const entry = unseal(stored, draft)
    if (!entry) continue
    const { path: file, before, after } = entry
    if (after?.type === 'dir' && !before) made.push(file)
    if (entry.isSecret) secretFiles.add(file)
    const wasDeleted = before && after && !draft.read(file)
    // Of two entries for one path, the older one decides.
    kept.delete(file)
    if ((wasDeleted && !isAsked) || !(await revert(entry, draft, folder))) {
      kept.set(file, { path: file, earlier: before?.saved && path.join(retired, before.saved) })
    } else if (wasDeleted && draft.read(file)) {
      warnings.push(`${file} was deleted since, and is back as it was before the run`)
    }
  }
  const entries = draft.entries().map((entry) => ({ ...entry, secret: secretFiles.has(entry.path) }))
  for (const one of made.map((dir) => path.posix.join(dir, '.git'))) {
    if (inspect(path.resolve(root, one))) warnings.push(`${one} stays, as tpl never deletes a repository`)
  }
  const plan = { ...planOf('undo', entries), warnings, isStale: () => draft.isStale() }
  return { plan, kept: [...kept.values()].reverse() }
}

/** Has `write` carry out the plan that takes `run` back, and ends the run. `journal` is that run, reopened. */
export async function takeBack<T>(
  run: Run,
  journal: OpenJournal,
  isAsked: boolean,
  write: (plan: Plan, kept: Kept[]) => Promise<T>,
): Promise<T> {
  try {
    const { plan, kept } = await planToTakeBack(journal.run, journal.content, isAsked)
    const hasCopies = copyHooksFiles(journal, kept)
    const copies = path.join(folderOf({ ...journal.run, state: 'undone' }), TAKEN_BACK)
    if (hasCopies) plan.warnings.push(`the files that changed while its hooks ran are kept in ${copies}`)
    const result = await write(plan, kept)
    for (const folder of journal.content.madeFolders.toReversed()) attempt(() => fs.rmdirSync(folder))
    // The run's folder stays only if it holds the only copy of something.
    if (!hasCopies && !kept.some(({ earlier }) => earlier)) journal.content.entries = []
    journal.finish('undone')
    return result
  } catch (error) {
    journal.giveBack(run)
    throw error
  }
}

export function describeKept({ path: file, earlier }: Kept): string {
  return `kept ${file} as it is now${earlier ? `; the version from before the run is ${earlier}` : ''}`
}

/** What the user saved while a hook ran cannot be told from the hook's work, so none of it may be lost. */
function copyHooksFiles({ folder, content: { root, entries } }: OpenJournal, kept: Kept[]): boolean {
  const copies = path.join(folder, TAKEN_BACK)
  const staying = new Set(kept.map((one) => one.path))
  for (const { path: name } of entries.filter(({ byHook, isSecret }) => byHook && !isSecret)) {
    const file = unsealedPath(root, name) === name && !staying.has(name) && path.join(root, name)
    if (file && inspect(file)?.isFile()) fs.cpSync(file, path.join(copies, name), { force: false })
  }
  return inspect(copies) !== undefined
}

/** Nothing if its name was sealed, and is gone. */
function unseal(entry: JournalEntry, draft: Draft): JournalEntry | undefined {
  const { after, before, isSecret } = entry
  const file = unsealedPath(draft.root, entry.path)
  if (file === undefined) return undefined
  if (isSecret && before) noteSecret([before.target, after ? undefined : path.posix.basename(file)])
  const target = after?.target && (unsealed(after.target, draft.read(file)?.target) ?? after.target)
  return { ...entry, path: file, after: after && { ...after, target } }
}

/** Returns false if the entry has been edited since, and so stays. */
async function revert(
  { path: file, before, after, onlyMode }: JournalEntry,
  draft: Draft,
  folder: string,
): Promise<boolean> {
  const current = draft.read(file)
  if (onlyMode) {
    if (current && current.type === after?.type && current.mode === after.mode) {
      draft.put({ ...current, mode: before?.mode })
    }
    return true
  }
  const earlier = earlierOf({ path: file, before }, folder)
  if (current && !(await isAsWritten(current, after))) return earlier !== undefined && isSameContent(current, earlier)
  // A folder that stays for the sake of its contents needs no line of its own.
  if (current && !draft.remove(file)) return !earlier
  if (earlier && !draft.hasRoomFor(file)) return false
  if (earlier) draft.put(earlier)
  return true
}

async function isAsWritten(current: PlanEntry, after: JournalEntry['after']): Promise<boolean> {
  if (current.type !== after?.type || current.target !== after.target) return false
  return current.type !== 'file' || (await hashOfEntry(current)) === hashIn({ after })
}
