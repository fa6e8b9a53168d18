import type { ApplyOptions } from '../../output/options.js'
import type { Effects, ForeignRun, Plan, PlanEntry } from '../../render/plan/plan.js'
import { isEnvFile } from '../../shared/env-files.js'
import { baseAfter } from '../holds.js'
import type { Generation } from '../record/generation.js'
import type { Rendering } from '../rendering/rendering.js'
import type { Renders } from '../rendering/renders.js'
import { noteOfPlanned } from './answers-file.js'
import { withEffects } from './effects.js'

interface Tracking {
  generation: Generation
  renders: Renders
  rendering: Rendering
  record: (generation: Generation) => PlanEntry[]
}

/** Adds the record to the plan of another tool's template. If hooks are to run, it waits to see what they do. */
export function trackForeign(plan: Plan, tracking: Tracking, apply: ApplyOptions): Plan {
  const { renders, rendering, record } = tracking
  const foreign = plan.foreign as ForeignRun
  const generation = { ...tracking.generation, answers: noteOfPlanned(plan), noHooks: apply.hooks === false }
  const drawn = rendering.files.flatMap(({ next }) => (next.draws && isEnvFile(next.path) ? next.path : []))
  const warnings = [
    ...plan.warnings,
    ...drawn.map((file) => `the record gives away the random values in ${file}: replace any that are keys`),
  ]
  if (foreign.hooks.length === 0 || apply.dryRun || apply.diff) {
    return { ...plan, warnings, entries: [...plan.entries, ...record(generation)] }
  }
  const afterHooks = async (effects: Effects): Promise<PlanEntry[]> => {
    const { files, edits } = await withEffects(rendering, effects, renders)
    return record({ ...generation, base: baseAfter(files, edits) })
  }
  return { ...plan, warnings, foreign: { ...foreign, afterHooks } }
}
