import fs from 'node:fs'
import path from 'node:path'
import { hashOfEntry, isSameContent } from '../render/plan/content.js'
import { type PlanEntry, planOf } from '../render/plan/plan.js'
import { inspect, realPathOf, removeTree, renameFirmly } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { hashOf } from '../shared/hash.js'
import { noteSecret } from '../shared/secrets.js'
import { quoteForShell } from '../shared/shell.js'
import { attempt } from '../shared/system-errors.js'
import { applyPlan } from './apply.js'
import { Draft } from './draft.js'
import { type JournalEntry, lastJournal, retiredFolder } from './journal.js'
import type { ApplyOptions } from './options.js'
import { waitForOutput } from './output-lock.js'
import type { Result } from './result.js'
import { unsealed, unsealedPath } from './sealed-names.js'

export interface UndoResult extends Result {
  /** What was edited after the run. `earlier` is a copy of the file from before the run, if there was one. */
  kept: { path: string; earlier?: string }[]
}

/** Takes back the last run that wrote to a folder. */
export async function undo(options: ApplyOptions): Promise<UndoResult> {
  const root = realPathOf(options.dir ?? '.')
  if (!options.dryRun) await waitForOutput(root, options.signal)
  const last = lastJournal(root)
  if (!last) throw nothingToUndo(root)
  const { folder, journal } = last

  const draft = new Draft(root)
  const kept: UndoResult['kept'] = []
  const secretFiles = new Set<string>()
  const warnings: string[] = []
  const made = journal.madeFolders.includes(root) ? ['.'] : []
  // Children are listed after a folder that was made, and before one that was deleted.
  for (const stored of journal.entries.toReversed()) {
    const entry = unseal(stored, draft)
    if (entry?.after?.type === 'dir' && !entry.before) made.push(entry.path)
    if (entry?.isSecret) secretFiles.add(entry.path)
    if (!entry) continue
    // It comes back all the same, as a run that was killed between two renames looks no different.
    const wasDeleted = entry.before && entry.after && !draft.read(entry.path)
    if (await revert(entry, draft, folder)) {
      if (wasDeleted && draft.read(entry.path))
        warnings.push(`${entry.path} was deleted since, and is back as it was before the run`)
      continue
    }
    const saved = entry.before?.saved
    kept.unshift({ path: entry.path, earlier: saved && path.join(retiredFolder(folder), saved) })
  }
  const entries = draft.entries().map((entry) => ({ ...entry, secret: secretFiles.has(entry.path) }))
  for (const one of made.map((dir) => path.posix.join(dir, '.git'))) {
    if (inspect(path.resolve(root, one))) warnings.push(`${one} stays, as tpl never deletes a repository`)
  }
  const plan = { ...planOf('undo', entries), warnings, isStale: () => draft.isStale() }
  // The journal is the user's own, and its paths passed every check when the run made them.
  const result = await applyPlan(plan, { ...options, force: true, trust: true, journal: false })
  if (!options.dryRun) {
    for (const one of journal.madeFolders.toReversed()) attempt(() => fs.rmdirSync(one))
    if (kept.some(({ earlier }) => earlier)) renameFirmly(folder, retiredFolder(folder))
    else removeTree(folder)
  }
  return { ...result, kept }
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
  const earlier: PlanEntry | undefined = before && {
    path: file,
    type: before.type,
    mode: before.mode,
    target: before.target,
    copyFrom: before.saved && path.join(folder, before.saved),
  }
  if (current && !(await isAsWritten(current, after))) return earlier !== undefined && isSameContent(current, earlier)
  // A folder that stays for the sake of its contents needs no line of its own.
  if (current && !draft.remove(file)) return !earlier
  if (earlier && !draft.hasRoomFor(file)) return false
  if (earlier) draft.put(earlier)
  return true
}

async function isAsWritten(current: PlanEntry, after: JournalEntry['after']): Promise<boolean> {
  if (current.type !== after?.type || current.target !== after.target) return false
  return current.type !== 'file' || (await hashOfEntry(current)) === (after.hash ?? hashOf(after.text ?? ''))
}

function nothingToUndo(root: string): TplError {
  const elsewhere = lastJournal()?.journal.root
  const kept = 'tpl keeps your last 20 runs on this machine'
  const hint = elsewhere ? `${kept}; the latest wrote elsewhere: tpl undo -d ${quoteForShell(elsewhere)}` : kept
  return new TplError('not-found', `there is no run to undo in ${root}`, { hint })
}
