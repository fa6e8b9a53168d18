import { contentOf } from '../edit/merge/content.js'
import { meaningOf } from '../edit/written.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { collect } from '../shared/errors.js'
import type { BaseEdit, BaseEntry } from './record/base.js'
import type { Open } from './record/generation.js'

/** Why the record keeps the old version. `unknown` is for what a node that could not be rendered may still make. */
export type Hold = Open['reason'] | 'ignored' | 'unknown'

/** A file, folder or link as it was recorded and as the group has it now. Either may be missing. */
export interface Pair {
  old?: BaseEntry
  next?: BaseEntry
  /** What to write. It differs from `next` if that has a disguise for a secret. */
  planned?: PlanEntry
  /** It reads a secret that this run was not given. */
  isSealed?: boolean
  /** It is there only with the real secret, so no record may name it. */
  isUnrecorded?: boolean
  /** It reads a value that nobody has given yet. */
  lacksValue?: boolean
  /** The files that the group, or the user, may have moved `old` to. */
  candidates?: string[]
  hold?: Hold
}

/** The same for what a generation injects or merges. */
export interface EditPair extends Pick<Pair, 'isSealed' | 'lacksValue' | 'hold'> {
  old?: BaseEdit
  next?: BaseEdit
  /** `next` with the real secrets. */
  real?: BaseEdit
}

export function pathOf({ old, next }: Pair | EditPair): string {
  return (next ?? old)?.path ?? ''
}

/** Whether the group has changed anything about an entry that would show in the project. */
export function isChanged({ old, next }: Pair): boolean {
  const [before, after] = [essenceOf(old), essenceOf(next)]
  return before.length !== after.length || before.some((one, index) => one !== after[index])
}

export function isEditChanged({ old, next }: EditPair): boolean {
  return !old || !next || old.path !== next.path || ruleOf(old) !== ruleOf(next)
}

/** What an edit does, wherever its file is. */
export function ruleOf(edit: BaseEdit): string {
  if (edit.kind === 'merge') {
    // Another spelling changes nothing in a file that has the values already.
    return JSON.stringify([edit.format, collect([], () => meaningOf(contentOf(edit))) ?? edit.content])
  }
  return JSON.stringify([
    edit.kind === 'inject' && [edit.where, edit.marker, !edit.regex, !edit.last, !edit.indent],
    edit.content,
  ])
}

function essenceOf(entry: BaseEntry | undefined): unknown[] {
  if (!entry || entry.formatting === 'removed') return []
  const { path, type, target, mode, executable, hash, recipe } = entry
  return [path, type, target, mode, executable === true, hash, recipe]
}
