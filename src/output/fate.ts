import type fs from 'node:fs'
import { bytesOf, entryFromDisk, hasBytes, isSameContent } from '../render/plan/content.js'
import { foldEdits } from '../render/plan/fold-edits.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { IS_WINDOWS, isExecutable, modeOf, namesIn, withRunBits } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { formatMode } from '../spec/tree.js'
import type { Action } from './change.js'

/** How to treat what is already there. */
export interface Policy {
  force?: boolean
  skipExisting?: boolean
  trust?: boolean
  /** The user's answers, by path. */
  decisions?: Map<string, 'keep' | 'overwrite'>
}

/** An action, and the entry with its final content. */
type Fate = [Action, PlanEntry]

export async function fateOfNew(planned: PlanEntry, warnings: string[]): Promise<Fate> {
  const entry = await foldEdits(planned, (note) => warnings.push(note))
  return ['create', entry.edits ? await edited(entry, entry.onlyEdits ? undefined : '', warnings) : entry]
}

export async function fateOfExisting(
  planned: PlanEntry,
  file: string,
  before: fs.Stats,
  policy: Policy,
  warnings: string[],
): Promise<Fate> {
  const existing = entryFromDisk(planned.path, file, before) as PlanEntry
  const entry = await foldEdits(planned)
  const isBare = entry.type === 'file' && !hasBytes(entry)
  if (isBare && !entry.edits && existing.type !== 'dir') return [settleMode(entry, before, policy, warnings), entry]
  if (before.isFile() || before.isSymbolicLink()) {
    if (!isBare && (await isSameContent(entry, existing))) return [settleMode(entry, before, policy, warnings), entry]
  }
  if (entry.exists === 'fill' && before.isFile() && before.size === 0 && !policy.skipExisting) return ['modify', entry]
  const action = settleConflict(entry, policy)
  // Edits also apply to a file that is kept in place of the group's own.
  if (planned.edits && before.isFile() && (isBare || action === 'skip')) {
    const original = bytesOf(existing)
    const edits = planned.edits.map((edit) => (policy.skipExisting ? { ...edit, onlyAdds: true } : edit))
    const result = await edited(
      { ...planned, edits, mode: undefined, executable: undefined },
      original,
      warnings,
    ).catch(async (error) => {
      const { recordedSecrets, withoutSecretLine } = await import('./secret-files.js')
      throw withoutSecretLine(error, (named) => named === planned.path && recordedSecrets()(file))
    })
    return [result.content === original ? 'unchanged' : 'modify', result]
  }
  if (entry.edits) {
    const hint = 'only a regular file can be injected or merged into'
    throw new TplError('edit-failed', `cannot edit ${entry.path}: it is not a file`, { at: entry.at, hint })
  }
  if (action === 'overwrite' && before.isDirectory() && entry.exists !== 'replace' && namesIn(file).length > 0) {
    throw new TplError('conflict', `${entry.path} is a folder with contents, but the tree has a ${entry.type} there`, {
      at: entry.at,
      hint: 'move the folder away, or keep it with --skip-existing',
    })
  }
  return [action === 'overwrite' && entry.isMerged ? 'modify' : action, entry]
}

/** The user's word comes first: `--skip-existing` holds against `$exists: overwrite`. */
export function settleConflict({ path, exists }: PlanEntry, policy: Policy): Action {
  if (exists === 'replace') return 'overwrite'
  const decision = policy.decisions?.get(path)
  if (decision === 'keep' || policy.skipExisting || exists === 'keep') return 'skip'
  return decision || policy.force || exists === 'overwrite' ? 'overwrite' : 'conflict'
}

/** The permissions of what exists are the user's choice, so they change only where overwriting is allowed. */
export function settleMode(entry: PlanEntry, before: fs.Stats, policy: Policy, warnings: string[]): Action {
  const wanted = modeAfter(entry, before)
  if (IS_WINDOWS || before.isSymbolicLink() || wanted === modeOf(before)) return 'unchanged'
  if (entry.isModeCopied && isExecutable(wanted) === isExecutable(before.mode)) return 'unchanged'
  const action = settleConflict(entry, policy)
  if (action === 'overwrite') return 'chmod'
  if (action === 'conflict') {
    warnings.push(`${entry.path} keeps its mode ${formatMode(modeOf(before))}; --force sets ${formatMode(wanted)}`)
  }
  return 'unchanged'
}

/** The mode for an entry that takes the place of one of its own type. */
export function modeAfter({ mode, executable }: PlanEntry, before: fs.Stats): number {
  const old = modeOf(before)
  if (mode !== undefined) return mode
  return executable && !isExecutable(old) ? withRunBits(old) : old
}

async function edited(entry: PlanEntry, bytes: string | Buffer | undefined, warnings: string[]): Promise<PlanEntry> {
  const { applyEdits } = await import('../edit/apply-edits.js')
  return {
    ...entry,
    content: applyEdits(bytes, entry.edits ?? [], entry.path, (note) => warnings.push(note)),
    copyFrom: undefined,
  }
}
