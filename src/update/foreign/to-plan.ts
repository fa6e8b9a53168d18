import type { Plan } from '../../render/plan/plan.js'
import { isShaping } from '../../spec/code.js'
import type { Outlook } from '../outlook.js'
import { isChanged } from '../pair.js'
import type { Generation } from '../record/generation.js'
import { keptCurrent } from './answers-file.js'

/** Adds to an update's plan what a template of another tool needs. Returns what the record says of its answers file. */
export function addForeign(
  plan: Plan,
  generation: Generation,
  { renders, located, pairs, isSameGroup }: Outlook,
  { root, isMoved }: { root: string; isMoved: boolean },
): Generation['answers'] {
  const { foreign, message, group } = renders.plan
  const { entries, answers, warnings } = keptCurrent(root, generation, {
    plan: renders.plan,
    ref: located.ref,
    isMoved,
  })
  plan.entries = plan.entries.concat(entries)
  plan.warnings.push(...warnings)
  if (isSameGroup && !pairs.some((pair) => !pair.hold && isChanged(pair))) return answers
  plan.message = [plan.message, located.group.foreign && message].filter(Boolean).join('\n') || undefined
  const hooks = foreign?.hooks.filter(isShaping) ?? []
  if (foreign?.haveRun) plan.foreign = { hooks: [...(plan.foreign?.hooks ?? []), ...hooks], haveRun: true }
  else if (hooks.length > 0) plan.warnings.push(`the hooks of ${group} were not run; what they did last time is kept`)
  return answers
}
