import { replaceEdits } from '../../edit/apply-edits.js'
import { SAMPLE_SIZE } from '../../edit/inject/inject-all.js'
import { joined } from '../../edit/merge/content.js'
import type { Draft } from '../../output/draft.js'
import { bytesOf } from '../../render/plan/content.js'
import type { MergeRule } from '../../shared/edit-rule.js'
import { groupBy, rowsOf } from '../../shared/grouping.js'
import { type EditPair, isEditChanged, pathOf } from '../pair.js'
import type { BaseEdit } from '../record/base.js'

type BaseMerge = BaseEdit & MergeRule

/** Pairs that are carried out as one. */
export interface Batch extends Pick<EditPair, 'old' | 'next'> {
  pairs: EditPair[]
}

/**
 * Merges in a row that do the same kind of thing to one file are joined, so that it is not parsed for each. Injections
 * that take nothing out share a batch too, and the first pair stands for it.
 */
export function inBatches(pairs: EditPair[]): Batch[] {
  return rowsOf(pairs, keyOf).map((some) => ({
    pairs: some,
    old: join(some.map(({ old }) => old)),
    next: join(some.map(({ next }) => next)),
  }))
}

/** Makes long runs of changed or dropped injections at once, and yields each other batch in its turn. */
export function* exceptLongRuns(batches: Batch[], staying: BaseEdit[], draft: Draft): Generator<Batch> {
  const queues = groupBy(batches, pathOf)
  const made = new Set<Batch>()
  for (const batch of batches) {
    const path = pathOf(batch)
    const queue = queues.get(path) as Batch[]
    const mayStartRun = !made.has(batch) && queue.length > SAMPLE_SIZE && batch.old?.kind === 'inject'
    const current = mayStartRun ? draft.read(path) : undefined
    if (current?.type === 'file') {
      const rivals = staying.filter((edit) => edit.path === path)
      const { content, count } = replaceEdits(bytesOf(current), queue, rivals, path)
      if (count > 0)
        draft.put({ path, type: 'file', mode: current.mode, content, isMerged: true, secret: current.secret })
      for (const one of queue.slice(0, count)) made.add(one)
    }
    queue.shift()
    if (!made.has(batch)) yield batch
  }
}

function keyOf(pair: EditPair): string | undefined {
  const { old, next } = pair
  const sides = [old, next]
  if (sides.some((edit) => edit?.isSecret)) return undefined
  // A replacement also looks at the text from before its own batch.
  if (next?.kind === 'inject' && next.where !== 'replace' && !(old && isEditChanged(pair)))
    return `${!old} ${next.path}`
  if (sides.some((edit) => edit && edit.kind !== 'merge')) return undefined
  const traits = sides.map((edit) => edit?.kind === 'merge' && [edit.path, edit.format, !edit.onlyAdds])
  return JSON.stringify([traits, isEditChanged(pair)])
}

function join(edits: (BaseEdit | undefined)[]): BaseEdit | undefined {
  if (edits.length === 1 || edits[0]?.kind !== 'merge') return edits[0]
  const merges = edits as [BaseMerge, ...BaseMerge[]]
  const spared = merges.flatMap((edit) => edit.spared)
  return { ...joined(merges), spared }
}
