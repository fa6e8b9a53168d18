import { type ApplyOptions, applyPlan, type Result } from '../output/apply.js'
import { Draft } from '../output/draft.js'
import { waitForOutput } from '../output/output-lock.js'
import type { FindOptions } from '../registry/find.js'
import { unknownVar } from '../render/bind-vars.js'
import { type Plan, planOf } from '../render/plan/plan.js'
import type { RenderOptions } from '../render/render.js'
import { realPathOf } from '../shared/disk.js'
import { TplError, throwAll } from '../shared/errors.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import { fingerprint } from './base.js'
import { withCurrentGroup } from './group-source.js'
import { dropEdits, reconcileEdits } from './reconcile/injected.js'
import { reconcileTree } from './reconcile/tree.js'
import { joinBases, type Remark, type Workspace } from './reconcile/workspace.js'
import { chooseGenerations, type Generation, readGenerations, recordEntry } from './record.js'
import { type Rerendered, rerender } from './rerender.js'
import { unresolvedFiles } from './status.js'

interface UpdateOptions {
  dir?: string
  find?: FindOptions
  render?: RenderOptions
  apply?: ApplyOptions
  restore?: boolean
  only?: string
  source?: string
}

export interface UpdateResult extends Result {
  remarks: Remark[]
}

/** Merges the current groups into a tracked project: all generations and their records, or nothing. */
export async function updateProject(changed: GivenValues, options: UpdateOptions): Promise<UpdateResult> {
  const { dir = '.', apply = {} } = options
  const root = realPathOf(dir)
  if (!apply.dryRun && !apply.diff) await waitForOutput(root)
  const all = readGenerations(root)
  const generations = chooseGenerations(all, root, options.only)
  if (options.source !== undefined && new Set(generations.map(({ group }) => group.name)).size > 1) {
    throw ambiguous('--source', generations)
  }
  const draft = new Draft(root)
  throwAll(generations.flatMap((generation) => unresolvedFiles(generation, draft)).map(unresolved))

  const rendered = await renderAll(generations, changed, { ...options, root })
  const prefer = apply.force ? 'theirs' : apply.skipExisting ? 'ours' : undefined
  const remarks: Remark[] = []
  const bases = new Map(all.map((generation) => [generation, generation.base]))
  const plan: Plan = planOf([...new Set(generations.map(({ group }) => group.name))].join(', '), [])
  const records: Plan['entries'] = []
  for (const [generation, { plan: fresh, rendering, next }] of rendered) {
    const others = joinBases([...bases].flatMap(([other, base]) => (other === generation ? [] : base)))
    await reconcileGeneration(generation, rendering, { draft, remarks, others, restore: options.restore, prefer })
    bases.set(generation, next.base)
    const record = recordEntry(next, generation)
    if (record) records.push(record)
    if (fingerprint(next.base) === fingerprint(generation.base)) continue
    plan.hooks.push(...fresh.hooks)
    plan.warnings.push(...fresh.warnings)
  }
  // The records go last: after a kill, the old ones still describe a state that the next update can finish from.
  plan.entries = [...draft.entries(), ...records]
  plan.isStale = () => draft.isStale() || [...rendered.values()].some((one) => one.plan.isStale?.())
  const result = await applyPlan(plan, { ...apply, dir, force: true, skipExisting: false })
  return { ...result, remarks }
}

async function reconcileGeneration(
  { base: old }: Generation,
  rendering: Rerendered['rendering'],
  workspace: Workspace,
): Promise<void> {
  const { base, secret } = rendering
  const nextPaths = new Map(base.entries.map(({ id, path }) => [id, path]))
  const movingFiles = new Set(
    old.entries.filter(({ id, path }) => (nextPaths.get(id) ?? path) !== path).map(({ path }) => path),
  )
  const oldEdits = old.edits.filter((edit) => !secret.some(({ path }) => path === edit.path))
  dropEdits(oldEdits, base.edits, movingFiles, workspace)
  await reconcileTree(old.entries, rendering, workspace)
  reconcileEdits(oldEdits, base.edits, movingFiles, workspace)
}

/** A new value goes to each generation whose group has the var, unless that would make two of one group alike. */
async function renderAll(
  generations: Generation[],
  changed: GivenValues,
  options: UpdateOptions & { root: string },
): Promise<Map<Generation, Rerendered>> {
  const rendered = new Map<Generation, Rerendered>()
  const groups: Group[] = []
  for (const generation of generations) {
    await withCurrentGroup(generation, options.root, options, async (group) => {
      const own = new Map([...changed].filter(([name]) => generations.length === 1 || declares(group, name)))
      const twins = generations.filter((other) => other.group.name === generation.group.name)
      const [setBefore] = [...own.keys()].filter(
        (name) => new Set(twins.map(({ values }) => JSON.stringify(values[name]))).size > 1,
      )
      if (setBefore) throw ambiguous(`"${setBefore}"`, twins)
      rendered.set(generation, await rerender(generation, group, own, options))
      groups.push(group)
    })
  }
  const everyVar = { ...(groups[0] as Group), name: 'the project', vars: groups.flatMap(({ vars }) => vars) }
  throwAll(
    [...changed].filter(([name]) => !declares(everyVar, name)).map(([name, { at }]) => unknownVar(name, everyVar, at)),
  )
  return rendered
}

function declares({ vars }: Group, name: string): boolean {
  return vars.some((variable) => variable.name === name)
}

function ambiguous(what: string, generations: Generation[]): TplError {
  const hint = `choose one with --only: ${generations.map(({ id }) => id).join(', ')}`
  return new TplError('usage', `${what} could be meant for several generations`, { hint })
}

function unresolved(file: string): TplError {
  const hint = 'resolve the lines between <<<<<<< and >>>>>>>, or take the last update back with `tpl undo`'
  return new TplError('conflict', `${file} still has conflict markers`, { file, hint })
}
