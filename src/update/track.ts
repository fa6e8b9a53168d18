import { isDeepStrictEqual } from 'node:util'
import { alreadyPresent } from '../edit/apply-edits.js'
import { Draft } from '../output/draft.js'
import { bytesOf, hasBytes, sizeOf } from '../render/plan/content.js'
import type { Plan, PlanOrigin } from '../render/plan/plan.js'
import { type RenderOptions, renderGroup } from '../render/render.js'
import { realPathOf } from '../shared/disk.js'
import { collect } from '../shared/errors.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import type { Values } from '../spec/value.js'
import { type Base, type Rendering, renderingOf } from './base.js'
import { describeGroup } from './group-source.js'
import { type Generation, readGenerations, recordEntry } from './record.js'

/** Renders a group, and adds its tracking record to the plan. */
export async function renderTracked(
  group: Group,
  given: GivenValues,
  dir: string,
  options: RenderOptions,
): Promise<Plan> {
  const root = realPathOf(dir)
  const all = readGenerations(root)
  const ofGroup = all.filter((one) => one.group.name === group.name)
  let plan = await renderGroup(group, given, options)
  const repeated = ofGroup.find((one) => isDeepStrictEqual(givenIn(one), givenIn(plan.origin as PlanOrigin)))
  // The same command again must give the same dates and uuids.
  if (repeated) plan = await renderGroup(group, given, { ...options, ask: undefined, moment: repeated })

  const { moment, values, defaulted } = plan.origin as PlanOrigin
  const rendering = await renderingOf(plan)
  const earlier = repeated ?? ofGroup.find((one) => isSupersededBy(one.base, rendering.base))
  noteWhatIsTheUsers(rendering, earlier?.base, new Draft(root))
  const id = earlier?.id ?? freeId(group.name, all)
  const { clock, seed } = moment
  const generation = {
    id,
    group: await describeGroup(group, plan, root),
    values,
    defaulted,
    clock,
    seed,
    base: rendering.base,
  }
  const record = recordEntry(generation, earlier)
  return record ? { ...plan, entries: [...plan.entries, record] } : plan
}

function givenIn({ values, defaulted }: { values: Values; defaulted: string[] }): unknown {
  return JSON.parse(JSON.stringify(Object.entries(values).filter(([name]) => !defaulted.includes(name))))
}

/** Other values that write over all of a generation's files replace it; any others make a new one beside it. */
function isSupersededBy(earlier: Base, later: Base): boolean {
  const paths = new Set(later.entries.map(({ path }) => path))
  const files = earlier.entries.filter(({ type, isSeed }) => type === 'file' && !isSeed)
  const keepsEdits = earlier.edits.every((edit) =>
    later.edits.some((one) => one.path === edit.path && one.content === edit.content),
  )
  return files.every(({ path }) => paths.has(path)) && keepsEdits
}

function noteWhatIsTheUsers({ base, planned }: Rendering, earlier: Base | undefined, project: Draft): void {
  const spared = new Map(earlier?.edits.map((edit) => [edit.id, edit.spared]))
  for (const edit of base.edits) {
    const current = project.read(edit.path)
    const present = current?.type === 'file' ? collect([], () => alreadyPresent(bytesOf(current), edit, edit.path)) : []
    edit.spared = spared.get(edit.id) ?? present ?? []
  }
  for (const entry of base.entries) {
    const fresh = planned.get(entry.path)
    const current = entry.type === 'file' && fresh && !hasBytes(fresh) ? project.read(entry.path) : undefined
    if (current?.type === 'file' && sizeOf(current) > 0) entry.isSeed = true
  }
}

function freeId(name: string, all: Generation[]): string {
  const stem = name.replace(/[^\p{L}\p{N}_-]+/gu, '-').slice(0, 60)
  const taken = new Set(all.map(({ id }) => id.toLowerCase()))
  let id = stem
  for (let count = 2; taken.has(id.toLowerCase()); count++) id = `${stem}-${count}`
  return id
}
