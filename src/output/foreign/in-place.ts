import fs from 'node:fs'
import path from 'node:path'
import { leavesOutput } from '../../render/plan/paths.js'
import { type Effects, type ForeignRun, type Plan, planOf } from '../../render/plan/plan.js'
import { inspect, namesIn, realPathOf, removeTree } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { applyPlan } from '../apply.js'
import type { Change } from '../change.js'
import { OpenJournal } from '../journal/open.js'
import type { ApplyOptions } from '../options.js'
import type { Result } from '../result.js'
import { dueAfter, settle } from '../undo/settle.js'
import { undo } from '../undo/undo.js'
import { hooksAt, requirePermission, runHooks } from './run.js'
import { undoably } from './undoable.js'
import { Watch } from './watch.js'

const STAYS = 'what was done so far stays; `tpl undo` takes it back'

/** Writes a plan between its hooks. They run in the project itself, since `git init` or a virtual environment cannot move. */
export async function applyWithHooks(plan: Plan, options: ApplyOptions): Promise<Result> {
  const foreign = plan.foreign as ForeignRun
  const { hooks } = foreign
  if (options.dryRun || options.diff) {
    return applyPlan({ ...plan, warnings: [...plan.warnings, 'its hooks may change these files'] }, options)
  }
  const [missed] = hooksAt(hooks, 'prompt')
  if (missed) {
    throw new TplError('usage', `\`${missed.shown}\` must run before the questions, and it is too late for that`, {
      hint: 'generate from that template by itself and in one call, or leave the hooks out with --no-hooks',
    })
  }
  const late = hooksAt(hooks, 'after')
  const due = dueAfter(plan, late)
  const warnings = await settle(options, due.job)
  await refuseEarly(plan, options)
  await requirePermission(
    hooks.map(({ shown }) => shown),
    options,
  )
  options.user?.onWriting?.()

  const root = realPathOf(options.dir ?? '.')
  const projects = [...new Set(hooks.map(({ project }) => project))]
  const isNew = projects.every((project) => !leavesOutput(project) && namesIn(path.resolve(root, project)).length === 0)
  const watch = new Watch(
    root,
    projects,
    plan.entries.map((entry) => entry.path),
  )
  const secrets = new Set(plan.entries.flatMap((entry) => (entry.secret ? entry.path : [])))
  const hint = isNew ? 'nothing is left of this run; mend the cause, or leave the hooks out with --no-hooks' : STAYS
  const journal = OpenJournal.start(root, options, due)
  const quietly = { ...options, journal, user: options.user && { ...options.user, onWritten: undefined } }
  try {
    const result = await undoably(watch, { journal, secrets, user: options.user }, async (journalled) => {
      const effects: Effects = new Map()
      const early = hooksAt(hooks, 'before')
      if (early.length > 0) {
        await journalled(() => {
          for (const { folder } of early) fs.mkdirSync(path.resolve(root, folder), { recursive: true })
          return watch.during(effects, () => runHooks(early, root, options, hint))
        })
      }
      // The template's own files take the place of any that an early hook made.
      const entries = plan.entries.map((entry) =>
        effects.delete(entry.path) && !watch.start.has(entry.path) ? { ...entry, exists: 'overwrite' as const } : entry,
      )
      const written = await applyPlan({ ...plan, entries, foreign: { ...foreign, haveRun: true } }, quietly)
      fs.mkdirSync(root, { recursive: true })
      if (late.length > 0) {
        journal.mark('placed')
        await journalled(() => watch.during(effects, () => runHooks(late, root, options, hint)))
        journal.mark('unfinished')
      }
      const isThere = projects.every((project) => inspect(path.resolve(root, project)))
      if (!isThere && foreign.afterHooks) warnings.push('a hook moved the project folder away, so it is not tracked')
      // What a hook does to a file that the user had is no part of the template.
      const planned = new Set(written.changes.flatMap((change) => (change.action === 'skip' ? [] : change.path)))
      const own = new Map([...effects].filter(([file]) => planned.has(file) || !watch.start.has(file)))
      const record = planOf(plan.group, (isThere && (await foreign.afterHooks?.(own))) || [])
      const recorded = await applyPlan(record, { dir: options.dir, force: true, journal })
      const added = recorded.changes.filter((change) => !planned.has(change.path))
      return { ...written, changes: [...afterEffects(written.changes, effects, watch), ...added] }
    })
    journal.finish()
    result.warnings.push(...warnings)
    options.user?.onWritten?.(result)
    return result
  } catch (error) {
    journal.finish()
    if (isNew) await takeBack(watch, projects, options)
    throw error
  }
}

/** What can be refused is refused before a hook has had any effect. */
async function refuseEarly(plan: Plan, options: ApplyOptions): Promise<void> {
  const bare = { ...plan, formatters: [], hooks: [] }
  const { changes } = await applyPlan(bare, { ...options, dryRun: true })
  if (options.user?.resolveConflicts || !changes.some(({ action }) => action === 'conflict')) return
  await applyPlan(bare, options)
  throw new TplError('busy', 'the output folder changed while tpl was at work', { hint: 'run the command again' })
}

/** As the other tools do for a project folder that they made. A repository in it can only be the hook's own. */
async function takeBack(watch: Watch, projects: string[], { dir, user }: ApplyOptions): Promise<void> {
  const hasMade = [...watch.look().keys()].some((file) => !watch.start.has(file))
  for (const project of projects) removeTree(path.resolve(watch.root, project, '.git'))
  if (hasMade) await undo({ dir, user: { onWarning: user?.onWarning } })
}

function afterEffects(changes: Change[], effects: Effects, { start }: Watch): Change[] {
  const byPath = new Map(changes.map((change) => [change.path, change]))
  for (const [file, entry] of effects) {
    const [planned, old] = [byPath.get(file), start.get(file)]
    if (!entry && !old) byPath.delete(file)
    else if (!entry) byPath.set(file, { path: file, type: old?.isFolder ? 'dir' : 'file', action: 'delete' })
    else if (planned || old || !entry.isIgnored) {
      const action = old ? (planned?.action === 'overwrite' ? 'overwrite' : 'modify') : 'create'
      byPath.set(file, { path: file, type: entry.type, action, target: entry.target })
    }
  }
  return [...byPath.values()].map((change) =>
    change.action === 'unchanged' && !start.has(change.path) ? { ...change, action: 'create' } : change,
  )
}
