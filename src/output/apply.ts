import { noteSecretsOf, type Plan, withSecretsFound } from '../render/plan/plan.js'
import { realPathOf, typeOf } from '../shared/disk.js'
import { TplError, throwAll } from '../shared/errors.js'
import { type Comparison, type DiskChange, writes } from './change.js'
import { compare } from './compare.js'
import { needsTrust } from './confine.js'
import type { Policy } from './fate.js'
import { OpenJournal } from './journal/open.js'
import { pruneRuns } from './journal/stored.js'
import type { ApplyOptions } from './options.js'
import { waitForOutput } from './output-lock.js'
import { describe, type Result, summarise } from './result.js'
import { commit } from './transaction.js'
import { dueAfter, settle } from './undo/settle.js'
import { unfinishedError } from './undo/unfinished.js'

interface Writing {
  due: ReturnType<typeof dueAfter>
  /** What became of runs that were killed. */
  notes: string[]
  /** This run's own, from its first change on. */
  journal?: OpenJournal
}

const MOST_TRIES = 50

/** Writes a plan, all or nothing, and then runs its hooks. */
export async function applyPlan(rendered: Plan, options: ApplyOptions = {}): Promise<Result> {
  const { dir = '.', user, signal } = options
  const policy = policyOf(options)
  noteSecretsOf(rendered)
  if (options.force && options.skipExisting) {
    throw new TplError('usage', '--force and --skip-existing contradict each other', { hint: 'choose one' })
  }
  const isToFormat = rendered.isFormatted === undefined && (await mayFormat(rendered, options))
  const given = withSecretsFound(isToFormat ? await formatted(rendered, options) : rendered)
  const commandOptions = { signal, attach: user !== undefined }
  const withCommand = given.entries.find((entry) => entry.command)
  if (withCommand && !options.trust) throw needsTrust(`the tree runs \`${withCommand.command?.run}\``, withCommand)
  if (options.dryRun || options.diff) {
    const preview = await summarise(given, await compare(given, dir, policy), { ...options, dryRun: true })
    if (given.isStale?.()) throw changedMeanwhile()
    const unfinished = options.journal === undefined ? unfinishedError(dir) : undefined
    if (unfinished) preview.warnings.push(`${unfinished.message}; the real run settles that first, and may then differ`)
    return preview
  }

  user?.onWriting?.()
  let plan = given
  if (withCommand) {
    // What can be refused is refused before a command has had any effect.
    await compare(given, dir, policy)
    plan = await (await import('./commands.js')).withCommandOutput(given, realPathOf(dir), commandOptions)
  }
  const run: Writing = { due: dueAfter(plan, plan.hooks, options.job), notes: [] }
  try {
    const { comparison, runsHooks } = await writePlan(plan, options, run)
    const result = await summarise(plan, comparison, options, runsHooks)
    result.warnings.unshift(...run.notes)
    if (runsHooks && plan.hooks.length > 0) run.journal?.mark('placed')
    user?.onWritten?.(result)
    for (const [index, hook] of runsHooks ? plan.hooks.entries() : []) {
      const later = plan.hooks.slice(index + 1).map(({ shown }) => `, and then \`${shown}\``)
      const hint = `the files are in place: mend the cause and run it by hand${later.join('')}`
      user?.onHook?.(hook.shown)
      await (await import('./commands.js')).runHook(hook, comparison.root, commandOptions, hint)
    }
    return result
  } finally {
    run.journal?.finish()
  }
}

/** @internal Whether a plan has `hooks.format`, and the user lets them run. */
export async function mayFormat({ formatters = [] }: Plan, { trust, user, hooks }: ApplyOptions): Promise<boolean> {
  if (formatters.length === 0 || hooks === false) return false
  return trust === true || (await user?.allowFormatters?.(formatters.map(({ shown }) => shown))) === true
}

/** @internal */
export async function formatted(plan: Plan, { signal, user }: ApplyOptions): Promise<Plan> {
  // The scratch copy may hold secrets, so Ctrl-C must leave time to remove it.
  user?.onWriting?.()
  return (await import('./format-hooks.js')).formatPlan(plan, { signal, attach: user !== undefined })
}

/** Compares and commits, again if another run or an editor gets in between. Nothing is asked twice. */
async function writePlan(
  plan: Plan,
  options: ApplyOptions,
  run: Writing,
): Promise<{ comparison: Comparison; runsHooks: boolean }> {
  const { dir = '.', user, signal, onProgress, journal } = options
  const decisions = new Map<string, 'keep' | 'overwrite'>()
  const { isStale } = plan
  let mayDelete = options.force
  let runsHooks = options.trust === true || plan.hooks.length === 0 ? true : undefined
  if (options.hooks === false) runsHooks = false
  for (let tries = 0; tries < MOST_TRIES && !isStale?.(); tries++) {
    if (journal === undefined) run.notes.push(...(await settle(options, run.due.job)))
    else await waitForOutput(realPathOf(dir), signal)
    const comparison = await compare(plan, dir, { ...policyOf(options), decisions })
    const conflicts = comparison.changes.filter(({ action }) => action === 'conflict')
    if (conflicts.length > 0) {
      if (isStale?.()) break
      if (!user?.resolveConflicts) throwAll(conflicts.map(conflictError))
      const answers = await user?.resolveConflicts?.(await describe(conflicts, true))
      for (const [file, answer] of answers ?? []) decisions.set(file, answer)
      continue
    }
    const deletes = comparison.changes
      .filter(({ action, entry }) => action === 'delete' && entry.exists !== 'replace')
      .map(({ entry }) => entry.path)
    if (deletes.length > 0) mayDelete ||= await user?.allowDeletes?.(deletes)
    if (deletes.length > 0 && !mayDelete) {
      const message = `the tree deletes ${deletes.at(-1)}${deletes.length > 1 ? ` and ${deletes.length - 1} more` : ''}`
      throw new TplError('conflict', message, {
        hint: 'nothing was written; see it with --dry-run, allow it with --force',
      })
    }
    runsHooks ??= (await user?.allowHooks?.(plan.hooks.map((hook) => hook.shown))) ?? false
    const hasWrites = comparison.changes.some(writes)
    if (hasWrites && journal === undefined) run.journal ??= OpenJournal.start(comparison.root, options, run.due)
    const isWritten = hasWrites
      ? await commit(comparison, { signal, onProgress, journal: journal || run.journal, isStale })
      : !isStale?.()
    if (!isWritten) continue
    if (run.journal) pruneRuns()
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
