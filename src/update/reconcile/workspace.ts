import { replaceEdit, replaceEdits } from '../../edit/apply-edits.js'
import { type Merged, mergeFile } from '../../edit/three-way/merge-file.js'
import type { Versions } from '../../edit/three-way/versions.js'
import type { Draft } from '../../output/draft.js'
import { bytesOf } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { collect } from '../../shared/errors.js'
import { type Base, type BaseEdit, type BaseEntry, isUnedited } from '../record/base.js'

/** Something about a file that the list of changes does not tell. */
export interface Remark {
  path: string
  /**
   * `conflict`: it has conflict markers. `clash`: both changed it and it cannot be merged, so the user's stays.
   * `deleted`: the user deleted it. `dropped`: the group dropped it, but it holds the user's work.
   * `secret`: it reads a secret that was not given.
   */
  kind: 'conflict' | 'clash' | 'deleted' | 'dropped' | 'renamed' | 'secret'
  /** The old path of a renamed file. */
  from?: string
  /** For a folder that is `dropped`: the user's own files in it. */
  files?: string[]
  /** For `dropped`: only a `replace` edit was, which tpl cannot take back. */
  isEdit?: boolean
  /** For `deleted`: its name is made from a secret, so it may be there under an earlier one. */
  isNamedBySecret?: boolean
  /** For a `conflict`: advice on it. */
  hints?: string[]
}

/** How the user's text and the group's came together in a file. */
export type MergeNote = Pick<Merged, 'method' | 'settled'>

/** The state of one generation's update. */
export interface Workspace {
  draft: Draft
  remarks: Remark[]
  warnings: string[]
  secretFiles: Set<string>
  merges: Map<string, MergeNote>
  /** All that the project's other generations have put in it. */
  others: Base
  restore?: boolean
  prefer?: 'ours' | 'theirs'
}

/** Whether all that sets a file apart from its base is these edits, which are not the user's doing. */
export async function differsOnlyBy(edits: BaseEdit[], current: PlanEntry, base: BaseEntry): Promise<boolean> {
  if (edits.length === 0 || current.type !== 'file') return false
  const content = collect([], () => withoutEdits(bytesOf(current), edits, base.path))
  return content !== undefined && isUnedited({ path: base.path, type: 'file', content }, base)
}

function withoutEdits(original: Buffer, edits: BaseEdit[], path: string): Buffer {
  let bytes = original
  for (const rest = edits.map((old) => ({ old })).reverse(); rest[0]; ) {
    const { content, count } = replaceEdits(bytes, rest, [], path)
    bytes = count > 0 ? content : replaceEdit(bytes, rest[0].old, undefined, path)
    rest.splice(0, count || 1)
  }
  return bytes
}

/** Merges three versions of a file, and notes how that went. Nothing if it ran out of time. */
export async function mergeInto(
  path: string,
  versions: Versions,
  workspace: Workspace,
  isSecret = false,
): Promise<Buffer | undefined> {
  const merged = await mergeFile(path, versions, workspace.prefer)
  if (!merged) return undefined
  const { text, hasConflicts, method, settled, hints } = merged
  // A hint may quote a value.
  if (hasConflicts)
    workspace.remarks.push({
      path,
      kind: 'conflict',
      hints: hints.length > 0 && !isSecret && !workspace.secretFiles.has(path) ? hints : undefined,
    })
  workspace.merges.set(path, { method, settled })
  return Buffer.from(text, 'latin1')
}
