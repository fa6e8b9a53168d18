import { joined } from '../../edit/merge/content.js'
import type { MergeRule } from '../../shared/edit-rule.js'
import { type EditPair, isEditChanged } from '../pair.js'
import type { BaseEdit } from '../record/base.js'

type BaseMerge = BaseEdit & MergeRule

/** Pairs that are carried out as one. */
export interface Batch extends Pick<EditPair, 'old' | 'next'> {
  pairs: EditPair[]
}

/** Merges in a row that do the same kind of thing to one file are joined, so that it is not parsed for each. */
export function inBatches(pairs: EditPair[]): Batch[] {
  const groups: [key: string | undefined, pairs: EditPair[]][] = []
  for (const pair of pairs) {
    const key = keyOf(pair)
    const last = groups.at(-1)
    if (key !== undefined && last?.[0] === key) last[1].push(pair)
    else groups.push([key, [pair]])
  }
  return groups.map(([, some]) => ({
    pairs: some,
    old: join(some.map(({ old }) => old)),
    next: join(some.map(({ next }) => next)),
  }))
}

function keyOf(pair: EditPair): string | undefined {
  const sides = [pair.old, pair.next]
  if (sides.some((edit) => edit && (edit.kind !== 'merge' || edit.isSecret))) return undefined
  const traits = sides.map((edit) => edit?.kind === 'merge' && [edit.path, edit.format, !edit.onlyAdds])
  return JSON.stringify([traits, isEditChanged(pair)])
}

function join(edits: (BaseEdit | undefined)[]): BaseEdit | undefined {
  if (edits.length === 1 || !edits[0]) return edits[0]
  const merges = edits as [BaseMerge, ...BaseMerge[]]
  const spared = merges.flatMap((edit) => edit.spared)
  return { ...joined(merges), spared }
}
