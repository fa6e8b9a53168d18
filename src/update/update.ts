import { applyPlan } from '../output/apply.js'
import { mayHaveUnfitNames } from '../output/compare.js'
import type { Result } from '../output/result.js'
import { withoutSecretLine } from '../output/secret-files.js'
import { settle, withIntent } from '../output/undo/settle.js'
import { unfinishedError } from '../output/undo/unfinished.js'
import { refuseUnfitNames } from '../output/unfit-names.js'
import { type Plan, type PlanEntry, planOf } from '../render/plan/plan.js'
import { realPathOf } from '../shared/disk.js'
import { shortName } from '../shared/hash.js'
import { isShaping } from '../spec/code.js'
import type { GivenValues } from '../spec/read-value.js'
import type { WithinMigrations } from './foreign/migrations.js'
import { baseAfter, openIn } from './holds.js'
import { overruledMoves } from './moves/placement.js'
import { nextRecord } from './next-record.js'
import { type FileOutcome, outcomesOf } from './outcomes.js'
import type { Outlook, Prepared } from './outlook.js'
import { isChanged, isEditChanged } from './pair.js'
import { joinBases, movesOf, openProject, type Project, refuseMixed } from './project.js'
import { reconcileGeneration } from './reconcile/generation.js'
import type { Remark, Workspace } from './reconcile/workspace.js'
import type { Generation, Open } from './record/generation.js'
import { recordEntries } from './record/write.js'
import { recordsOf } from './records.js'
import { hookRunner, type RenderAllOptions, renderAll } from './render-all.js'
import { showDisguises } from './rendering/disguise.js'
import { newlySecret, valueNotes } from './rendering/values.js'
import { LookUps } from './source/found.js'
import { type Standing, standingOf } from './source/standing.js'
import { refuseMarkers, unresolvedFiles } from './user-edits.js'

export interface UpdateOptions extends Partial<RenderAllOptions> {
  dir: string
  only?: string
  /** Called when the files are in place, before any hook. */
  onWritten?: (result: UpdateResult) => void
}

export interface UpdateResult extends Result {
  remarks: Remark[]
  files: FileOutcome[]
  /** What could not be applied, and waits for the next update. */
  open: Open[]
  /** What the user had moved since the last update. */
  moved: { path: string; from: string }[]
  generations: (Standing & { id: string })[]
}

/** Merges the current groups into a tracked project: all generations and their records, or nothing. */
export async function updateProject(changed: GivenValues, options: UpdateOptions): Promise<UpdateResult> {
  const { dir, apply = {} } = options
  const isPreview = apply.dryRun || apply.diff
  const unfinished = isPreview && unfinishedError(dir)
  if (unfinished) throw unfinished
  // The values themselves may be secrets.
  const job = shortName(JSON.stringify(['update', [...changed.keys()], options.only, options.source, options.ref]))
  const notes = isPreview ? [] : await settle({ ...apply, dir }, job)
  return withIntent({ ...apply, dir, job }, (opened) => updateSettled(changed, { ...options, apply: opened }, notes))
}

async function updateSettled(changed: GivenValues, options: UpdateOptions, notes: string[]): Promise<UpdateResult> {
  const { dir, only, source, apply = {}, lookUps = new LookUps() } = options
  const root = realPathOf(dir)
  const takeover = { lookUps, source, runHooks: hookRunner(root, apply), onNote: (note: string) => notes.push(note) }
  const recorded = await recordsOf(root, only, takeover)
  const look = async (values: GivenValues): Promise<Prepared> => {
    const project = await openProject(recorded, only)
    refuseMixed(project.chosen, options)
    refuseMarkers(project.chosen, project)
    return { project, notes, outlooks: await renderAll(project, values, { ...options, lookUps }) }
  }
  const prepared = await look(changed)
  const migrates = ({ renders }: Outlook): boolean =>
    renders.plan.foreign?.hooks.some((hook) => !isShaping(hook)) === true
  if (![...prepared.outlooks.values()].some(migrates)) return mergeIn(prepared, options)
  const steps = {
    lookAgain: (values: GivenValues) => look(new Map([...values, ...changed])),
    merge: (one: Prepared, within?: WithinMigrations) => mergeIn(one, options, within),
  }
  return (await import('./foreign/migrations.js')).withMigrations(prepared, steps, apply)
}

async function mergeIn(
  { project, outlooks, notes }: Prepared,
  options: UpdateOptions,
  within?: WithinMigrations,
): Promise<UpdateResult> {
  const { dir, onWritten, ...stages } = options
  const { apply = {}, restore } = stages
  const { root, draft, all, chosen } = project
  const prefer = apply.force ? 'theirs' : apply.skipExisting ? 'ours' : undefined
  const shared: Omit<Workspace, 'others'> = {
    draft,
    remarks: [],
    warnings: [],
    secretFiles: project.secretFiles,
    merges: new Map(),
    restore,
    prefer,
  }
  const bases = new Map(all.map((generation) => [generation, generation.base]))
  for (const [generation, outlook] of outlooks) {
    refuseUnfitIn(outlook, project)
    const others = joinBases([...bases].flatMap(([other, base]) => (other === generation ? [] : base)))
    await reconcileGeneration(outlook, { ...shared, others }).catch((error) => {
      throw withoutSecretLine(error, (file) => project.secretFiles.has(file))
    })
    bases.set(generation, baseAfter(outlook.pairs, outlook.edits))
  }
  const held = [...new Map([...outlooks.values()].flatMap(openIn).map((one) => [one.path, one])).values()]
  const open = held.map((one) => ({ ...one, path: showDisguises(one.path) }))
  const remarks = [...open.map(remarkOn), ...shared.remarks]
  const isBlocked =
    hasConflicts({ remarks }) || all.some((one) => !outlooks.has(one) && unresolvedFiles(one, project).length > 0)

  const cameFrom = new Map(shared.remarks.map(({ path, from }) => [path, from ?? path]))
  const holdsSecret = (file: string): boolean =>
    project.secretFiles.has(file) || project.secretFiles.has(cameFrom.get(file) ?? file)
  const entries = draft.entries().map((entry) => (holdsSecret(entry.path) ? { ...entry, secret: true } : entry))
  const plan: Plan = {
    ...planOf([...new Set(chosen.map(({ group }) => group.name))].join(', '), entries),
    warnings: [...notes, ...shared.warnings],
    formatters: [],
    isFormatted: false,
  }
  let records: PlanEntry[] = []
  for (const [generation, outlook] of outlooks) {
    const next = nextRecord(generation, outlook)
    plan.warnings.push(
      ...outlook.located.warnings,
      ...valueNotes(outlook.carried, next.vars, stages.sharesValues),
      ...overruledMoves(outlook.pairs),
      ...(outlook.renders.plan.origin?.exposures ?? []).map(({ problem }) => problem.message),
    )
    next.hooksWait = addHooks(plan, generation, outlook, isBlocked)
    if (outlook.renders.plan.foreign) {
      const { addForeign } = await import('./foreign/to-plan.js')
      Object.assign(next, addForeign(plan, generation, outlook, { root, isMoved: stages.source !== undefined }))
    }
    const secret = newlySecret(outlook.carried, next.vars).length > 0
    records = records.concat(recordEntries(root, next, generation).map((entry) => ({ ...entry, secret })))
  }
  plan.isStale = () =>
    draft.isStale() ||
    project.haveRecordsChanged() ||
    [...outlooks.values()].some(({ renders }) => renders.plan.isStale?.())

  const completed = (result: Result): UpdateResult => ({
    ...result,
    remarks,
    files: outcomesOf(result.changes, [...outlooks.values()], { ...shared, open }),
    open,
    moved: [...new Map(chosen.flatMap((one) => movesOf(one, project)).map((move) => [move.from, move])).values()],
    generations: [...outlooks].map(([{ id, group }, { located }]) => ({ id, ...standingOf(group, located) })),
  })
  const user = apply.user && { ...apply.user, onWritten: (result: Result) => onWritten?.(completed(result)) }
  const trust = [...outlooks.values()].every(({ isTrusted }) => isTrusted)
  const { journal, beforeRecord } = within ?? {}
  const writing = { ...apply, trust, dir, user, force: true, skipExisting: false, journal }
  if (!beforeRecord) return completed(await applyPlan({ ...plan, entries: plan.entries.concat(records) }, writing))
  const written = await applyPlan(plan, writing)
  await beforeRecord()
  const recorded = await applyPlan(planOf(plan.group, records), { ...writing, user: undefined })
  return completed({ ...written, changes: written.changes.concat(recorded.changes) })
}

export function hasConflicts({ remarks }: Pick<UpdateResult, 'remarks'>): boolean {
  return remarks.some(({ kind }) => kind === 'conflict' || kind === 'clash')
}

/** This comes ahead of the merge, which would take one of two twins for the user's version of the other. */
function refuseUnfitIn({ renders: { plan } }: Outlook, { root, isIgnored }: Project): void {
  if (!mayHaveUnfitNames(plan)) return
  const wanted = plan.entries.filter(({ path, type }) => !isIgnored(type === 'dir' ? `${path}/` : path))
  refuseUnfitNames(wanted, root, 'nothing was changed; change the name in the group, or list it in .tpl/ignore')
}

function remarkOn({ path, reason }: Open): Remark {
  if (reason === 'absent') return { path, kind: 'deleted' }
  return { path, kind: reason === 'secret' ? 'secret' : 'clash' }
}

/** Hooks are due if the group's output has changed. Returns whether they have to wait for the next update. */
function addHooks(plan: Plan, generation: Generation, { renders, pairs, edits }: Outlook, isBlocked: boolean): boolean {
  const { hooks, formatters = [], isFormatted, warnings, group } = renders.plan
  const hasChanged =
    pairs.some((pair) => !pair.hold && !pair.isUnrecorded && isChanged(pair)) ||
    edits.some((pair) => !pair.hold && isEditChanged(pair))
  if (hasChanged || isFormatted) plan.formatters?.push(...formatters)
  plan.isFormatted ||= isFormatted === true
  if (hasChanged) plan.warnings.push(...warnings)
  if (hooks.length === 0 || !(hasChanged || generation.hooksWait)) return false
  if (isBlocked)
    plan.warnings.push(`the hooks of ${group} wait: run \`tpl update\` again once the conflicts are resolved`)
  else if (renders.unknown.length === 0) plan.hooks.push(...hooks)
  else
    plan.warnings.push(
      `the hooks of ${group} were left out, as ${renders.unknown.join(', ')} was not given; run them by hand if need be`,
    )
  return isBlocked
}
