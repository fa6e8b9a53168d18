import { alreadyPresent, applyEdits, replaceEdit } from '../../edit/apply-edits.js'
import { without } from '../../edit/merge-keys.js'
import { bytesOf } from '../../render/plan/content.js'
import { collect } from '../../shared/errors.js'
import { type EditPair, ruleOf } from '../pair.js'
import type { BaseEdit } from '../record/base.js'
import { mergeInto, type Workspace } from './workspace.js'

/**
 * Takes out what a generation no longer injects or merges. This comes first, so that an emptied file can go.
 * `renames` finds a file that another generation has just moved.
 */
export function dropEdits(
  edits: EditPair[],
  renames: Map<string, string>,
  { draft, others, remarks }: Workspace,
): void {
  const staying = [...others.edits, ...edits.flatMap(({ next }) => next ?? [])]
  for (const { old, next } of edits) {
    if (!old || next) continue
    const current = draft.read(old.path) ?? draft.read(renames.get(old.path) ?? old.path)
    if (current?.type !== 'file') continue
    const { path, mode } = current
    if (old.isSecret) {
      remarks.push({ path, kind: 'dropped' })
      continue
    }
    const original = bytesOf(current)
    const content = replaceEdit(original, sparingShared(old, staying), undefined, path)
    if (content !== original) draft.put({ path, type: 'file', mode, content, isMerged: true, secret: current.secret })
  }
}

/** Makes the new and changed edits, and notes in each what the file had of it before. */
export async function reconcileEdits(edits: EditPair[], workspace: Workspace): Promise<void> {
  const { draft, remarks, restore, prefer } = workspace
  for (const pair of edits) {
    const { old, next } = pair
    if (!next) continue
    const { path } = next
    const current = draft.read(path)
    const isSame = old !== undefined && ruleOf(old) === ruleOf(next)
    if (old) next.spared = old.spared
    if (isSame && !restore) continue
    if (!current && old && !restore) {
      if (!remarks.some((one) => one.path === path)) remarks.push({ path, kind: 'deleted' })
      continue
    }
    if (current && current.type !== 'file') {
      if (prefer !== 'ours') pair.hold = 'clash'
      continue
    }
    const original = current && bytesOf(current)
    if (original && !isSame) {
      next.spared = alreadyPresent(old ? replaceEdit(original, old, undefined, path) : original, next, path)
    }
    const content =
      original && old && !isSame
        ? await changeEdit(original, sparingShared(old, workspace.others.edits), next, workspace)
        : applyEdits(original, [next], path)
    const secret = current?.secret || next.isSecret
    if (!content) pair.hold = 'timeout'
    else if (content !== original)
      draft.put({ path, type: 'file', mode: current?.mode, content, isMerged: true, secret })
  }
}

/** If the user has changed what the old edit put there, their version meets the new one in a three-way merge. */
async function changeEdit(
  original: Buffer,
  whole: BaseEdit,
  wholeNext: BaseEdit,
  workspace: Workspace,
): Promise<Buffer | undefined> {
  // Keys that the group has not changed are the user's to change.
  const [old, next] =
    whole.kind === 'merge' && wholeNext.kind === 'merge'
      ? [without(whole, wholeNext), without(wholeNext, whole)]
      : [whole, wholeNext]
  const { path } = next
  if (applyEdits(original, [next], path) === original) return replaceEdit(original, old, next, path)
  const base = collect([], () => applyEdits(original, [old], path)) ?? original
  const theirs = replaceEdit(base, old, next, path)
  if (base === original) return theirs
  const versions = {
    ours: original.toString('latin1'),
    base: base.toString('latin1'),
    theirs: theirs.toString('latin1'),
  }
  return mergeInto(path, versions, workspace, next.isSecret)
}

/** What other edits put into the same file must outlast this one. */
function sparingShared(edit: BaseEdit, others: BaseEdit[]): BaseEdit {
  const rivals = others.filter(({ path, kind }) => path === edit.path && kind === edit.kind)
  const shared = rivals.flatMap(
    ({ content }) => collect([], () => alreadyPresent(Buffer.from(content), edit, edit.path)) ?? [],
  )
  return { ...edit, spared: [...edit.spared, ...shared] }
}
