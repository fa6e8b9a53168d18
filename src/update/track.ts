import path from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { alreadyPresent } from '../edit/apply-edits.js'
import { formatted, mayFormat } from '../output/apply.js'
import { Draft } from '../output/draft.js'
import type { ApplyOptions } from '../output/options.js'
import { waitForOutput } from '../output/output-lock.js'
import { bytesOf, hasBytes, sizeOf } from '../render/plan/content.js'
import { inFolder } from '../render/plan/in-folder.js'
import type { Plan, PlanEntry, PlanOrigin } from '../render/plan/plan.js'
import { type RenderOptions, renderGroup } from '../render/render.js'
import { realPathOf } from '../shared/disk.js'
import { collect, type TplError, throwAll } from '../shared/errors.js'
import { groupBy } from '../shared/grouping.js'
import { isOverLimit } from '../shared/limits.js'
import { currentMoment } from '../shared/moment.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import { baseAfter } from './holds.js'
import { readIgnoreFile } from './ignore-file.js'
import { ALIKE, likeness } from './moves/likeness.js'
import { type Base, groupPathOf } from './record/base.js'
import type { Generation, GroupRef } from './record/generation.js'
import { readGenerations, watchRecords } from './record/read.js'
import { recordEntries } from './record/write.js'
import { renderAligned } from './rendering/aligned.js'
import { type Rendering, renderingOf, withFormatting } from './rendering/rendering.js'
import { formatRenders, renderForRecord } from './rendering/renders.js'
import { plain, savedVars } from './rendering/values.js'
import { describeGroup, describeUses } from './source/describe.js'
import { withoutPin } from './source/from-origin.js'
import { hashGroup, isCrlf } from './source/hash.js'
import { refuseMarkers } from './user-edits.js'

/** Renders a group, and adds its tracking record to the plan. The plan is stale once another run writes a record. */
export async function renderTracked(
  group: Group,
  given: GivenValues,
  options: RenderOptions,
  apply: ApplyOptions,
): Promise<Plan> {
  if (!group.foreign?.projectFolder) return withRecord(group, given, options, apply)
  // The record belongs into the project's own folder, whose name only the values can tell.
  const moment = { ...currentMoment(), hasOwnZone: true }
  const folder = (await renderGroup(group, given, { ...options, moment })).foreign?.projectFolder as string
  const dir = path.resolve(apply.dir ?? '.', folder)
  const site = { ...options.site, dir, isInProject: true }
  return inFolder(
    await withRecord(group, given, { ...options, moment, site, askAll: false }, { ...apply, dir }),
    folder,
  )
}

async function withRecord(
  group: Group,
  given: GivenValues,
  options: RenderOptions,
  apply: ApplyOptions,
): Promise<Plan> {
  const root = realPathOf(apply.dir ?? '.')
  if (!apply.dryRun && !apply.diff) await waitForOutput(root)
  const haveRecordsChanged = watchRecords(root)
  const all = readGenerations(root)
  const ref = await describeGroup(group, root)
  const now = options.moment ?? { ...currentMoment(), hasOwnZone: true }
  let renders = await renderForRecord(group, given, { ...options, moment: now })
  let rendering = await renderingOf(renders)
  const { exposures } = renders.plan.origin as PlanOrigin
  throwAll(exposures.flatMap(({ problem, isPassedOn }) => (isPassedOn ? problem : [])))

  const base = baseAfter(rendering.files, rendering.edits)
  const typed = givenIn(savedVars(group, renders.plan.origin as PlanOrigin))
  const ofName = all.filter((one) => one.group.name === group.name)
  const isReplaced = (one: Generation): boolean =>
    isSupersededBy(one.base, base) && (isSamePlace(one.group, ref) || areAlike(one.base, base))
  const repeated = ofName.find(
    (one) => isDeepStrictEqual(givenIn(one.vars), typed) && (isSamePlace(one.group, ref) || isReplaced(one)),
  )
  // The same command again must give the same dates and uuids.
  if (repeated) ({ renders, rendering } = await renderAligned(repeated, group, given, { ...options, ask: undefined }))
  if (await mayFormat(renders.plan, apply)) {
    renders = await formatRenders(renders, (plan) => formatted(plan, apply))
    rendering = withFormatting(await renderingOf(renders), rendering)
  }

  const { plan } = renders
  if (plan.hooks.length > 0 && (apply.trust || apply.user?.allowHooks)) {
    const others = all.filter((one) => one !== repeated || !apply.force)
    refuseMarkers(others, { draft: new Draft(root), isIgnored: readIgnoreFile(root) })
  }
  const earlier = repeated ?? ofName.find(isReplaced)
  noteWhatIsTheUsers(rendering, earlier?.base, new Draft(root))
  const generation: Generation = {
    id: earlier?.id ?? freeId(group.name, all),
    group: ref,
    uses: await describeUses(group, ref, root),
    vars: savedVars(group, plan.origin as PlanOrigin),
    here: plan.origin?.facts,
    clock: (repeated ?? now).clock,
    seed: (repeated ?? now).seed,
    hashes: [await hashGroup(group, plan)],
    base: baseAfter(rendering.files, rendering.edits),
    open: [],
    isCrlf: isCrlf(group),
    isFormatted: plan.isFormatted,
  }
  const tracked = {
    ...plan,
    warnings: [...plan.warnings, ...exposures.map(({ problem }) => problem.message)],
    isFormatted: plan.isFormatted ?? false,
    isStale: () => haveRecordsChanged() || plan.isStale?.() === true,
  }
  const record = (one: Generation): PlanEntry[] => recordEntries(root, one, earlier)
  if (!plan.foreign) return { ...tracked, entries: [...plan.entries, ...record(generation)] }
  const { trackForeign } = await import('./foreign/track.js')
  return trackForeign(tracked, { generation, renders, rendering, record }, apply)
}

function givenIn(vars: Generation['vars']): unknown {
  const given = [...vars].filter(([, { state }]) => state === 'given' || state === 'forced')
  return plain(Object.fromEntries(given.map(([name, { value }]) => [name, value])))
}

/** Two groups may well have one name. */
function isSamePlace(one: GroupRef, other: GroupRef): boolean {
  if (one.origin && other.origin)
    return one.origin.url === other.origin.url && one.origin.folder === other.origin.folder
  return (
    withoutPin(one.source) === withoutPin(other.source) ||
    (one.registry !== undefined && one.registry === other.registry)
  )
}

/** Other values that make all of a generation's files again replace it; any others make a new one beside it. */
function isSupersededBy(earlier: Base, later: Base): boolean {
  const paths = new Set(later.entries.map((entry) => entry.path))
  const made = new Set(later.edits.map((edit) => `${edit.path}\0${edit.content}`))
  const keepsEdits = earlier.edits.every((edit) => made.has(`${groupPathOf(edit)}\0${edit.content}`))
  return earlier.entries.every((entry) => entry.formatting === 'added' || paths.has(groupPathOf(entry))) && keepsEdits
}

function areAlike(earlier: Base, later: Base): boolean {
  const files = earlier.entries.filter(({ type }) => type === 'file')
  const byPath = new Map(later.entries.map((entry) => [entry.path, entry]))
  return files.filter((old) => likeness(old, byPath.get(groupPathOf(old)) ?? {}) >= ALIKE).length * 2 >= files.length
}

function noteWhatIsTheUsers({ files, edits }: Rendering, earlier: Base | undefined, project: Draft): void {
  const spared = new Map(earlier?.edits.map((edit) => [edit.id, edit.spared]))
  for (const [file, own] of groupBy(edits, ({ next }) => next.path)) {
    const current = project.read(file)
    const bytes = current?.type === 'file' && bytesOf(current)
    for (const { next: edit } of own) {
      const problems: TplError[] = []
      edit.spared = spared.get(edit.id) ?? ((bytes && collect(problems, () => alreadyPresent(bytes, edit, file))) || [])
      // The edit itself would take as long again to meet the same limit.
      throwAll(problems.filter(isOverLimit))
    }
  }
  for (const { next: entry, planned } of files) {
    const current = entry.type === 'file' && planned && !hasBytes(planned) ? project.read(entry.path) : undefined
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
