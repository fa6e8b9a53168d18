import { factsOf } from '../render/here.js'
import type { Effects, Plan } from '../render/plan/plan.js'
import type { RenderOptions } from '../render/render.js'
import { IS_WINDOWS } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { isShaping } from '../spec/code.js'
import type { Var } from '../spec/model.js'
import { addPersonalDefaults } from '../spec/personal-defaults.js'
import type { GivenValues } from '../spec/read-value.js'
import { holdEdits, holdFiles } from './holds.js'
import { pairUp } from './moves/pairing.js'
import { pairEdits, placePairs, withoutVacantFolders } from './moves/placement.js'
import { type EditPair, isChanged, type Pair } from './pair.js'
import type { Project } from './project.js'
import type { Generation } from './record/generation.js'
import { renderAligned } from './rendering/aligned.js'
import { restoreEditLineEnds, restoreFormatting, restoreLineEnds, restoreRunBits } from './rendering/as-recorded.js'
import { type Rendering, renderingOf, withFormatting } from './rendering/rendering.js'
import { formatRenders, type Renders } from './rendering/renders.js'
import { type Carried, carryValues } from './rendering/values.js'
import { hashGroup, isCrlf } from './source/hash.js'
import type { Located } from './source/locate.js'

/** A generation's record beside its group as it is now. `status` describes this, and `update` carries it out. */
export interface Outlook {
  located: Located
  carried: Carried
  renders: Renders
  pairs: Pair[]
  edits: EditPair[]
  hash: string
  isTrusted?: boolean
  /** The hooks of another tool's template are left out, as they were from the start. */
  noHooks?: boolean
  /** Whether the group's own files are the recorded ones, as far as the record can tell. */
  isSameGroup: boolean
  /** The files that this and earlier generations move, by their old paths. */
  renames: Map<string, string>
}

/** A project with the outlook of each generation that is to be updated, and what there is to say so far. */
export interface Prepared {
  project: Project
  outlooks: Map<Generation, Outlook>
  notes: string[]
}

export interface OutlookOptions {
  /** The user's new values. */
  changed: GivenValues
  render?: RenderOptions
  /** Takes the vars that lack a value, which are otherwise an error. */
  missing?: Set<Var>
  renames?: Map<string, string>
  /** Absent for a run that never formats. */
  formatting?: { may: (plan: Plan) => Promise<boolean>; run: (plan: Plan) => Promise<Plan>; isTrusted: boolean }
  /** Runs the hooks of another tool's template in a copy. Absent for a run that has none. */
  runHooks?: (plan: Plan) => Promise<Effects>
  /** The user has named another source, so the template is told that one. */
  isMoved?: boolean
  restore?: boolean
  /** `--force` or `--skip-existing`, which end a doubt about where a file went. */
  settles?: boolean
}

/** Renders the current group with a generation's values, clock and seed, and pairs the result with its record. */
export async function outlookOf(
  generation: Generation,
  project: Project,
  located: Located,
  options: OutlookOptions,
): Promise<Outlook> {
  const { group } = located
  const recalled = group.foreign && (await import('./foreign/recalled.js'))
  const onFile = recalled?.secretsOnFile(project.root, generation, group) ?? []
  const carried = carryValues(generation, group, new Map([...onFile, ...options.changed]))
  // What the record knows is never a matter of who runs the update.
  if (!generation.isFormat1) await addPersonalDefaults(carried.given, carried.gained)
  const noHooks = generation.noHooks && !(options.runHooks && options.formatting?.isTrusted)
  const updatesFrom = located.updatesFrom ?? generation.answers?.commit ?? generation.group.origin?.tag
  const site = { dir: project.root, isInProject: true, withHooks: !noHooks, updatesFrom }
  const raw = await renderAligned(
    recalled ? { ...generation, here: recalled.factsFor(generation, group, options.isMoved) } : generation,
    group,
    carried.given,
    { ...options.render, occasion: 'update', askAll: false, site, facts: factsOf(project.root) },
    { secrets: carried.secrets, missing: options.missing },
  )
  const hash = await hashGroup(group, raw.renders.plan)
  const { hashes, isFormat1 } = generation
  const isSameGroup =
    hashes.length !== 1 ||
    hashes[0] === hash ||
    (isFormat1 === true && hashes[0] === (await hashGroup(group, raw.renders.plan, true)))

  const pairWith = async (
    renders: Renders,
    rendering: Rendering,
    adjust?: (pairs: Pair[]) => void,
  ): Promise<Outlook> => {
    const paired = pairUp(generation.base.entries, rendering.files)
    const places = placePairs(paired)
    const pairs = withoutVacantFolders(paired)
    // Format 1 does not say what line ends its group had.
    const isConverted = isFormat1 ? isCrlf(group) : isCrlf(group) !== (generation.isCrlf === true)
    if (isConverted) restoreLineEnds(pairs, generation.isCrlf === true)
    const { foreign, isFormatted } = renders.plan
    adjust?.(pairs)
    const isReplayed = foreign?.skipsHooks || (!foreign?.haveRun && foreign?.hooks.some(isShaping))
    if (isReplayed) (await import('./foreign/replay.js')).replayEffects(pairs)
    else if (!isFormatted && !foreign) restoreFormatting(pairs)
    if (IS_WINDOWS) restoreRunBits(pairs)
    const isAsRecorded =
      isSameGroup && [...options.changed.keys()].every((name) => renders.plan.origin?.secrets.has(name))
    await holdFiles(pairs, generation, project, { ...options, isAsRecorded })
    const renames = new Map(options.renames)
    for (const { old, next, hold } of pairs)
      if (old && next && !hold && old.path !== next.path) renames.set(old.path, next.path)
    const edits = pairEdits(generation.base.edits, rendering.edits, places, renames)
    if (isConverted) restoreEditLineEnds(edits)
    holdEdits(edits, pairs, project, isFormat1 === true && isAsRecorded)
    return { located, carried, renders, pairs, edits, hash, isSameGroup, renames, noHooks }
  }
  const unformatted = await pairWith(raw.renders, raw.rendering)
  const formatted = await formattedIfNeeded(raw, unformatted, generation, options)
  const { renders, rendering } = formatted ?? raw
  const areOwed = (generation.noHooks || generation.hooksWait) && options.formatting?.isTrusted
  const hasWork = options.restore || !isSameGroup || options.changed.size > 0 || unformatted.pairs.some(needsFormatting)
  if (renders.plan.foreign?.hooks.some(isShaping) && options.runHooks && (hasWork || areOwed)) {
    return (await import('./foreign/hooks.js')).pairAfterHooks({ renders, rendering }, options.runHooks, pairWith)
  }
  return formatted ? pairWith(renders, rendering) : unformatted
}

/** Nothing if `hooks.format` does not run. */
async function formattedIfNeeded(
  raw: { renders: Renders; rendering: Rendering },
  unformatted: Outlook,
  generation: Generation,
  { formatting, restore }: OutlookOptions,
): Promise<typeof raw | undefined> {
  const { plan } = raw.renders
  const hasWork = restore || unformatted.pairs.some(needsFormatting)
  if (!formatting || !plan.formatters?.length || !(hasWork || formatting.isTrusted)) return undefined
  if (await formatting.may(plan)) {
    const renders = await formatRenders(raw.renders, formatting.run)
    return { renders, rendering: withFormatting(await renderingOf(renders), raw.rendering) }
  }
  if (!generation.isFormatted) return undefined
  const message = `this project's files went through \`${plan.formatters.map(({ shown }) => shown).join('`, `')}\`, and the new ones must too`
  throw new TplError('needs-trust', message, { hint: 'nothing was changed; if you trust the group, pass --trust' })
}

function needsFormatting(pair: Pair): boolean {
  const { old, next, hold, isSealed } = pair
  return (
    next?.type === 'file' &&
    !hold &&
    !isSealed &&
    (isChanged(pair) || (next.isSecret === true && old?.formatting !== undefined))
  )
}
