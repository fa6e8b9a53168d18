import type { Effects, ForeignRun, Plan } from '../../render/plan/plan.js'
import { TplError } from '../../shared/errors.js'
import type { Pair } from '../pair.js'
import type { Rendering } from '../rendering/rendering.js'
import type { Renders } from '../rendering/renders.js'
import { withEffects } from './effects.js'
import { keepDrawn, mayHaveDrawn } from './steady.js'

/** Runs a template's hooks in a copy, and has `pairWith` pair what they leave with the record. */
export async function pairAfterHooks<T extends { pairs: Pair[] }>(
  { renders, rendering }: { renders: Renders; rendering: Rendering },
  runHooks: (plan: Plan) => Promise<Effects>,
  pairWith: (renders: Renders, rendering: Rendering, adjust?: (pairs: Pair[]) => void) => Promise<T>,
): Promise<T> {
  const { plan, unknown } = renders
  // They would work with the disguise, and what they make of that cannot be told from the real thing.
  if (unknown.length > 0) {
    throw new TplError('missing-value', `the hooks of ${plan.group} may read its secrets`, {
      hint: `nothing was changed; pass ${unknown.map((name) => `${name}=…`).join(' ')} with --trust, or leave the hooks out with --no-hooks`,
    })
  }
  const shaped = await withEffects(rendering, await runHooks(plan), renders)
  const foreign = plan.foreign as ForeignRun
  foreign.haveRun = true
  const first = await pairWith(renders, shaped)
  if (!first.pairs.some(mayHaveDrawn)) return first
  const again = await runHooks(plan)
  return pairWith(renders, shaped, (pairs) => keepDrawn(pairs, again, plan.warnings))
}
