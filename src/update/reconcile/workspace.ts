import { replaceEdit } from '../../edit/apply-edits.js'
import type { Draft } from '../../output/draft.js'
import { bytesOf } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { collect } from '../../shared/errors.js'
import { type Base, type BaseEdit, type BaseEntry, isUnedited } from '../base.js'

/** Something about a file that the list of changes does not tell. */
export interface Remark {
  path: string
  /**
   * `conflict`: it has conflict markers. `clash`: both changed it and it cannot be merged, so the user's stays.
   * `deleted`: the user deleted it. `dropped`: the group dropped it, but it holds the user's work.
   * `secret`: it reads a secret.
   */
  kind: 'conflict' | 'clash' | 'deleted' | 'dropped' | 'renamed' | 'secret'
  /** The old path of a renamed file. */
  from?: string
}

/** The state of one generation's update. */
export interface Workspace {
  draft: Draft
  remarks: Remark[]
  /** All that the project's other generations have put in it. */
  others: Base
  restore?: boolean
  prefer?: 'ours' | 'theirs'
}

export function joinBases(bases: Base[]): Base {
  return { entries: bases.flatMap(({ entries }) => entries), edits: bases.flatMap(({ edits }) => edits) }
}

/** Whether all that sets a file apart from its base is these edits, which are not the user's doing. */
export async function differsOnlyBy(edits: BaseEdit[], current: PlanEntry, base: BaseEntry): Promise<boolean> {
  if (edits.length === 0 || current.type !== 'file') return false
  const takeOut = (bytes: Buffer, edit: BaseEdit): Buffer => replaceEdit(bytes, edit, undefined, edit.path)
  const content = collect([], () => edits.reduceRight(takeOut, bytesOf(current)))
  return content !== undefined && isUnedited({ path: base.path, type: 'file', content }, base)
}
