import type { PlanOrigin } from '../../render/plan/plan.js'
import type { Outlook } from '../outlook.js'
import type { EditPair, Pair } from '../pair.js'
import type { BaseEntry } from '../record/base.js'
import { dropEdits, reconcileEdits } from './injected.js'
import { unmaskedEdits, unmaskedPair } from './secrets.js'
import { reconcileTree } from './tree.js'
import type { Workspace } from './workspace.js'

/** Lays one generation's changes over the project. Its pairs learn which could not be applied. */
export async function reconcileGeneration(
  { pairs, edits, renders, renames }: Outlook,
  workspace: Workspace,
): Promise<void> {
  const { draft } = workspace
  const { secrets } = renders.plan.origin as PlanOrigin
  const present = (entry?: BaseEntry): BaseEntry | undefined => (entry?.formatting === 'removed' ? undefined : entry)
  // What is worked on may have real secrets in it, so it is kept apart from what is recorded.
  const files = new Map<Pair, Pair>()
  for (const pair of pairs.filter(({ hold, isSealed }) => !hold && !isSealed)) {
    const { old, next, planned } = pair
    if (next ? next.isSecret && !planned : old?.isUnrendered) continue
    const working = { old: present(old), next: present(next), planned }
    files.set(pair, old?.isSecret || next?.isSecret ? await unmaskedPair(working, draft, secrets) : working)
  }
  const injected = new Map<EditPair, EditPair>()
  for (const pair of edits.filter(({ hold }) => !hold)) {
    const { old, next, real, isSealed } = pair
    if (next?.isSecret) next.spared = old?.spared ?? []
    if (isSealed || (next && !real)) continue
    injected.set(pair, next?.isSecret ? unmaskedEdits(pair, draft, secrets) : { old, next })
  }

  dropEdits([...injected.values()], renames, workspace)
  await reconcileTree([...files.values()], workspace)
  await reconcileEdits([...injected.values()], workspace)

  for (const [pair, { hold }] of [...files, ...injected]) pair.hold = hold
  for (const pair of files.keys()) {
    const { old, next, hold } = pair
    // The file has gone to its new place, though its content could not follow.
    if (hold && old && next) pair.old = { ...old, id: next.id, path: next.path, groupPath: next.groupPath }
  }
}
