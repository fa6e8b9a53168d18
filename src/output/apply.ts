import path from 'node:path'
import { entryFromDisk } from '../render/plan/content.js'
import type { Plan } from '../render/plan/plan.js'
import { realPathOf, typeOf } from '../shared/disk.js'
import { TplError, throwAll } from '../shared/errors.js'
import type { PaceOptions } from '../shared/pace.js'
import { type Change, type Comparison, type DiskChange, writes } from './change.js'
import { compare } from './compare.js'
import { needsTrust } from './confine.js'
import type { Policy } from './fate.js'
import { pruneJournals } from './journal.js'
import { listingLine } from './listing.js'
import { waitForOutput } from './output-lock.js'
import { commit } from './transaction.js'

export interface ApplyOptions extends PaceOptions {
  /** The output folder. Default: the working folder. */
  dir?: string
  /** Report what would happen, conflicts included, and write nothing. */
  dryRun?: boolean
  /** A dry run whose changes have their `diff`. */
  diff?: boolean
  /** Overwrite files that differ, and allow deletes. */
  force?: boolean
  /** Keep files that differ. */
  skipExisting?: boolean
  /** Run commands, and allow paths and links that leave the output folder. */
  trust?: boolean
  /** @internal */
  user?: User
  /** @internal */
  journal?: boolean
}

/** @internal The command's side of a run. The questions are there only on a terminal. */
export interface User {
  resolveConflicts?: (conflicts: Change[]) => Promise<Map<string, 'keep' | 'overwrite'>>
  allowDeletes?: (paths: string[]) => Promise<boolean>
  allowHooks?: (commands: string[]) => Promise<boolean>
  /** Called before the first write, and before anything that `signal` can stop. */
  onWriting?: () => void
  /** Called when the files are in place, before any hook. */
  onWritten?: (result: Result) => void
  onHook?: (command: string) => void
}

export interface Result {
  group: string
  /** The absolute path of the output folder. */
  dir: string
  dryRun: boolean
  changes: Change[]
  hooks: { command: string; status: 'ran' | 'skipped' }[]
  /** The `ls -l` lines of shorthand's `:name` entries. */
  listings: string[]
  warnings: string[]
  message?: string
}

const MOST_TRIES = 50

/** Writes a plan, all or nothing, and then runs its hooks. */
export async function applyPlan(given: Plan, options: ApplyOptions = {}): Promise<Result> {
  const { dir = '.', user, signal } = options
  const policy = policyOf(options)
  if (options.force && options.skipExisting) {
    throw new TplError('usage', '--force and --skip-existing contradict each other', { hint: 'choose one' })
  }
  const commandOptions = { signal, attach: user !== undefined }
  const withCommand = given.entries.find((entry) => entry.command)
  if (withCommand && !options.trust) throw needsTrust(`the tree runs \`${withCommand.command?.run}\``, withCommand)
  if (options.dryRun || options.diff) {
    const preview = await summarise(given, await compare(given, dir, policy), { ...options, dryRun: true })
    if (given.isStale?.()) throw changedMeanwhile()
    return preview
  }

  user?.onWriting?.()
  let plan = given
  if (withCommand) {
    // What can be refused is refused before a command has had any effect.
    await compare(given, dir, policy)
    plan = await (await import('./commands.js')).withCommandOutput(given, realPathOf(dir), commandOptions)
  }
  const { comparison, runsHooks } = await writePlan(plan, options)
  const result = await summarise(plan, comparison, options)
  for (const hook of result.hooks) hook.status = runsHooks ? 'ran' : 'skipped'
  user?.onWritten?.(result)
  for (const hook of runsHooks ? plan.hooks : []) {
    user?.onHook?.(hook.shown)
    await (await import('./commands.js')).runHook(hook, comparison.root, commandOptions)
  }
  return result
}

/** Compares and commits, again if another run or an editor gets in between. Nothing is asked twice. */
async function writePlan(plan: Plan, options: ApplyOptions): Promise<{ comparison: Comparison; runsHooks: boolean }> {
  const { dir = '.', user, signal, onProgress, journal = true } = options
  const decisions = new Map<string, 'keep' | 'overwrite'>()
  const { isStale } = plan
  let mayDelete = options.force
  let runsHooks = options.trust === true || plan.hooks.length === 0 ? true : undefined
  for (let tries = 0; tries < MOST_TRIES && !isStale?.(); tries++) {
    await waitForOutput(realPathOf(dir), signal)
    const comparison = await compare(plan, dir, { ...policyOf(options), decisions })
    const conflicts = comparison.changes.filter(({ action }) => action === 'conflict')
    if (conflicts.length > 0) {
      if (!user?.resolveConflicts) throwAll(conflicts.map(conflictError))
      const answers = await user?.resolveConflicts?.(await describe(conflicts, true))
      for (const [file, answer] of answers ?? []) decisions.set(file, answer)
      continue
    }
    const deletes = comparison.changes.filter(({ action }) => action === 'delete').map(({ entry }) => entry.path)
    if (deletes.length > 0) mayDelete ||= await user?.allowDeletes?.(deletes)
    if (deletes.length > 0 && !mayDelete) {
      const message = `the tree deletes ${deletes.at(-1)}${deletes.length > 1 ? ` and ${deletes.length - 1} more` : ''}`
      throw new TplError('conflict', message, {
        hint: 'nothing was written; see it with --dry-run, allow it with --force',
      })
    }
    runsHooks ??= (await user?.allowHooks?.(plan.hooks.map((hook) => hook.shown))) ?? false
    const isWritten = comparison.changes.some(writes)
      ? await commit(comparison, { signal, onProgress, journal, isStale })
      : !isStale?.()
    if (!isWritten) continue
    if (journal) pruneJournals()
    return { comparison, runsHooks }
  }
  throw changedMeanwhile()
}

function policyOf({ force, skipExisting, trust }: ApplyOptions): Policy {
  return { force, skipExisting, trust }
}

function changedMeanwhile(): TplError {
  return new TplError('busy', 'the group or the output folder changed while tpl was at work', {
    hint: 'nothing was written; run the command again',
  })
}

function conflictError({ entry, before, file }: DiskChange): TplError {
  const found = before && typeOf(before)
  const problem =
    found === entry.type ? 'already exists and differs' : `is a ${found}, but the tree has a ${entry.type} there`
  return new TplError('conflict', `${entry.path} ${problem}`, {
    file,
    hint: 'nothing was written; look with --diff, then choose --force or --skip-existing',
  })
}

async function summarise(plan: Plan, comparison: Comparison, options: ApplyOptions): Promise<Result> {
  return {
    group: plan.group,
    dir: path.resolve(options.dir ?? '.'),
    dryRun: options.dryRun === true,
    changes: await describe(comparison.changes, options.diff === true),
    hooks: plan.hooks.map((hook) => ({ command: hook.shown, status: 'skipped' })),
    listings: comparison.inspected.map((one) => listingLine(one.path, one.file)),
    warnings: [...plan.warnings, ...comparison.warnings],
    message: plan.message,
  }
}

async function describe(changes: DiskChange[], withDiffs: boolean): Promise<Change[]> {
  const diffEntries = withDiffs ? (await import('../render/plan/diff.js')).diffEntries : undefined
  return changes.map((one) => {
    const { action, entry, file, before } = one
    const change: Change = { path: entry.path, type: entry.type, action, target: entry.target }
    if (diffEntries && action !== 'chmod' && (writes(one) || action === 'conflict')) {
      const old = before && entryFromDisk(entry.path, file, before)
      change.diff = diffEntries(old, action === 'delete' ? undefined : entry)
    }
    return change
  })
}
