import { alreadyPresent, applyEdits, replaceEdit } from '../../edit/apply-edits.js'
import { without } from '../../edit/merge-keys.js'
import { mergeText } from '../../edit/three-way/merge-text.js'
import { bytesOf } from '../../render/plan/content.js'
import { collect } from '../../shared/errors.js'
import type { BaseEdit } from '../base.js'
import type { Workspace } from './workspace.js'

/** Takes out what a generation no longer injects or merges. This comes first, so that an emptied file can go. */
export function dropEdits(
  oldEdits: BaseEdit[],
  nextEdits: BaseEdit[],
  movingFiles: Set<string>,
  { draft, others }: Workspace,
): void {
  for (const old of oldEdits) {
    const successor = nextEdits.find((next) => isSuccessor(old, next, movingFiles))
    const current = successor ? undefined : draft.read(old.path)
    if (current?.type !== 'file') continue
    const original = bytesOf(current)
    const content = replaceEdit(original, sparingShared(old, [...others.edits, ...nextEdits]), undefined, old.path)
    if (content !== original) draft.put({ path: old.path, type: 'file', mode: current.mode, content, isMerged: true })
  }
}

/** Makes the new and changed edits, and notes in each what the file had of it before. */
export function reconcileEdits(
  oldEdits: BaseEdit[],
  nextEdits: BaseEdit[],
  movingFiles: Set<string>,
  workspace: Workspace,
): void {
  const { draft, remarks, restore } = workspace
  for (const next of nextEdits) {
    const { path } = next
    const old = oldEdits.find((one) => isSuccessor(one, next, movingFiles))
    const current = draft.read(path)
    const isSame = old !== undefined && essenceOf(old) === essenceOf(next)
    if (old) next.spared = old.spared
    if (isSame && !restore) continue
    if (!current && old && !restore) continue
    if (current && current.type !== 'file') {
      remarks.push({ path, kind: 'clash' })
      continue
    }
    const original = current && bytesOf(current)
    if (original && !isSame) {
      next.spared = alreadyPresent(old ? replaceEdit(original, old, undefined, path) : original, next, path)
    }
    const content =
      original && old && !isSame
        ? changeEdit(original, sparingShared(old, workspace.others.edits), next, workspace)
        : applyEdits(original, [next], path)
    if (content !== original) draft.put({ path, type: 'file', mode: current?.mode, content, isMerged: true })
  }
}

/** If the user has changed what the old edit put there, their version meets the new one in a three-way merge. */
function changeEdit(original: Buffer, whole: BaseEdit, wholeNext: BaseEdit, { remarks, prefer }: Workspace): Buffer {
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
  const { text, hasConflicts } = mergeText(
    original.toString('latin1'),
    base.toString('latin1'),
    theirs.toString('latin1'),
    prefer,
  )
  if (hasConflicts) remarks.push({ path, kind: 'conflict' })
  return Buffer.from(text, 'latin1')
}

/** What other edits put into the same file must outlast this one. */
function sparingShared(edit: BaseEdit, others: BaseEdit[]): BaseEdit {
  const rivals = others.filter(({ path, kind }) => path === edit.path && kind === edit.kind)
  const shared = rivals.flatMap(
    ({ content }) => collect([], () => alreadyPresent(Buffer.from(content), edit, edit.path)) ?? [],
  )
  return { ...edit, spared: [...edit.spared, ...shared] }
}

function isSuccessor(old: BaseEdit, next: BaseEdit, movingFiles: Set<string>): boolean {
  return old.id === next.id && old.kind === next.kind && (old.path === next.path || movingFiles.has(old.path))
}

function essenceOf(edit: BaseEdit): string {
  return JSON.stringify({ ...edit, path: undefined, spared: undefined, follows: undefined })
}
