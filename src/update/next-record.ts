import type { PlanOrigin } from '../render/plan/plan.js'
import { baseAfter, openIn } from './holds.js'
import type { Outlook } from './outlook.js'
import { isChanged } from './pair.js'
import { type Generation, isWaiting } from './record/generation.js'
import { savedVars } from './rendering/values.js'
import { isCrlf } from './source/hash.js'

/** A generation's record once its outlook has been carried out. */
export function nextRecord(
  generation: Generation,
  { located, carried, renders, pairs, edits, hash, isSameGroup, noHooks }: Outlook,
): Generation {
  const { group, ref, uses } = located
  const { plan } = renders
  const { commit, date } = generation.group.origin ?? {}
  // A commit that only touches another group of the repository is no reason to change a hundred records.
  const withOldCommit = ref.origin && commit ? { ...ref, origin: { ...ref.origin, commit, date } } : ref
  const isAsRecorded =
    !group.foreign &&
    isSameGroup &&
    generation.hashes.length === 1 &&
    JSON.stringify(withOldCommit) === JSON.stringify(generation.group)
  return {
    ...generation,
    group: isAsRecorded && !pairs.some((pair) => !pair.hold && isChanged(pair)) ? generation.group : ref,
    uses,
    noHooks,
    vars: savedVars(group, plan.origin as PlanOrigin, carried),
    here: plan.origin?.facts,
    hashes: [hash],
    base: baseAfter(pairs, edits),
    open: openIn({ pairs, edits, renders }).filter((one) => !isWaiting(one)),
    isCrlf: generation.isFormat1 ? isCrlf(group) && hash !== generation.hashes[0] && isSameGroup : generation.isCrlf,
    isFormatted: plan.isFormatted || (generation.isFormatted && Boolean(plan.formatters?.length)),
  }
}
