import type { Plan } from '../render/plan/plan.js'
import { applyPlan } from './apply.js'
import type { ApplyOptions } from './options.js'
import type { Result } from './result.js'

/** `applyPlan`, with the hooks of another tool's template around it if the plan has any. */
export async function carryOut(plan: Plan, options: ApplyOptions = {}): Promise<Result> {
  if (!plan.foreign?.hooks.length || options.hooks === false) return applyPlan(plan, options)
  return (await import('./foreign/in-place.js')).applyWithHooks(plan, options)
}
