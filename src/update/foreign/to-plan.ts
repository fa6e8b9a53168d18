import type { Plan } from '../../render/plan/plan.js'
import { isShaping } from '../../spec/code.js'
import type { Outlook } from '../outlook.js'
import { isChanged, pathOf } from '../pair.js'
import type { Generation } from '../record/generation.js'
import { keptCurrent } from './answers-file.js'

/** Adds to an update's plan what a template of another tool needs. Returns what its next record must say. */
export function addForeign(
  plan: Plan,
  generation: Generation,
  { renders, located, pairs, isSameGroup, carried }: Outlook,
  { root, isMoved }: { root: string; isMoved: boolean },
): Partial<Generation> {
  const { foreign, message, group } = renders.plan
  const kept = keptCurrent(root, generation, { plan: renders.plan, ref: located.ref, isMoved })
  plan.entries = plan.entries.concat(kept.entries)
  plan.warnings.push(...kept.warnings)
  const behind = pairs.flatMap((pair) => (pair.hold && pair.hold !== 'ignored' && isChanged(pair) ? pathOf(pair) : []))
  const answers = kept.answers && { ...kept.answers, behind: behind.length > 0 ? behind : undefined }
  const hasChanged = !isSameGroup || pairs.some((pair) => !pair.hold && isChanged(pair))
  if (hasChanged && located.group.foreign)
    plan.message = [plan.message, message].filter(Boolean).join('\n') || undefined
  const hooks = foreign?.hooks.filter(isShaping) ?? []
  if (foreign?.haveRun) plan.foreign = { hooks: [...(plan.foreign?.hooks ?? []), ...hooks], haveRun: true }
  if (foreign?.haveRun || hooks.length === 0) return { answers }
  const hasNewValues = [...carried.changed.keys()].some((name) => !renders.plan.origin?.secrets.has(name))
  if (hasChanged || hasNewValues)
    plan.warnings.push(
      `the hooks of ${group} were not run, so what they did last time is kept; \`tpl update --trust\` runs them`,
    )
  return { answers, ...((hasChanged || hasNewValues || generation.hooksWait) && { hooksWait: true }) }
}
