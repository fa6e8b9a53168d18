import { alreadyPresent, applyEdits, editText, replaceEdit } from '../../edit/apply-edits.js'
import { WHOLE } from '../../edit/inject/form.js'
import { withoutAlteration } from '../../edit/inject/lines.js'
import { lessThan, sharedParts } from '../../edit/merge/compare.js'
import { contentOf, withContent } from '../../edit/merge/content.js'
import { bytesOf } from '../../render/plan/content.js'
import type { Edit } from '../../shared/edit-rule.js'
import { collect, TplError } from '../../shared/errors.js'
import { type EditPair, type Hold, isEditChanged, ruleOf } from '../pair.js'
import type { BaseEdit } from '../record/base.js'
import { type Batch, exceptLongRuns, inBatches } from './batches.js'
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
  // Last first, as a later one may have its marker in an earlier one's lines.
  const batches = inBatches(edits.filter(({ next }) => !next)).reverse()
  for (const { old } of exceptLongRuns(batches, staying, draft)) {
    if (!old) continue
    const current = draft.read(old.path) ?? draft.read(renames.get(old.path) ?? old.path)
    if (current?.type !== 'file') continue
    const { path, mode } = current
    if (old.isSecret) {
      remarks.push({ path, kind: 'dropped' })
      continue
    }
    const original = bytesOf(current)
    const content = replaceEdit(original, sparingShared(old, staying, original), undefined, path)
    const isStuck = old.kind === 'inject' && old.where === 'replace' && old.spared.length === 0 && content === original
    if (isStuck) remarks.push({ path, kind: 'dropped', isEdit: true })
    if (content !== original) draft.put({ path, type: 'file', mode, content, isMerged: true, secret: current.secret })
  }
}

/** Makes the new and changed edits, and notes in each what the file had of it before. */
export async function reconcileEdits(edits: EditPair[], workspace: Workspace): Promise<void> {
  const { draft, remarks, restore, prefer } = workspace
  for (const { old, next } of edits) if (old && next) next.spared = old.spared
  const due = edits.filter((pair) => pair.next && (restore || pair.next.kind !== 'inject' || isEditChanged(pair)))
  for (const { old, next, pairs } of exceptLongRuns(inBatches(due), workspace.others.edits, draft)) {
    if (!next) continue
    const holdAll = (hold: Hold): void => {
      for (const pair of pairs) pair.hold = hold
    }
    const { path } = next
    const current = draft.read(path)
    const isSame = old !== undefined && ruleOf(old) === ruleOf(next)
    if (isSame && !restore) continue
    if (!current && old && !restore) {
      if (!remarks.some((one) => one.path === path)) remarks.push({ path, kind: 'deleted' })
      continue
    }
    if (current && current.type !== 'file') {
      if (prefer !== 'ours') holdAll('clash')
      continue
    }
    const original = current && bytesOf(current)
    if (original && !isSame && (old || next.kind !== 'inject')) {
      const before = old ? replaceEdit(original, old, undefined, path) : original
      for (const pair of pairs) if (pair.next) pair.next.spared = alreadyPresent(before, pair.next, path)
    }
    const content =
      original && old && !isSame
        ? await changeEdit(original, sparingShared(old, workspace.others.edits, original), next, workspace)
        : addEdits(original, { old, next, pairs }, workspace)
    const secret = current?.secret || next.isSecret
    if (typeof content === 'string') holdAll(content)
    else if (content !== original)
      draft.put({ path, type: 'file', mode: current?.mode, content, isMerged: true, secret })
  }
}

function addEdits(
  original: Buffer | undefined,
  { old, next, pairs }: Batch & { next: BaseEdit },
  { prefer, warnings }: Workspace,
): Buffer {
  const onNote = (note: string): void => void warnings.push(note)
  if (next.kind === 'merge')
    return applyEdits(original, [prefer === 'ours' ? { ...next, onlyAdds: true } : next], next.path, onNote)
  const edits = pairs.flatMap((pair) => pair.next ?? [])
  const onPresent = (edit: Edit, spared: string[]): void => void Object.assign(edit, { spared })
  return applyEdits(original, edits, next.path, onNote, old ? undefined : onPresent)
}

/** If the user has changed what the old edit put there, their version meets the new one in a three-way merge. */
async function changeEdit(
  original: Buffer,
  whole: BaseEdit,
  wholeNext: BaseEdit,
  workspace: Workspace,
): Promise<Buffer | 'timeout'> {
  // Keys that the group has not changed are the user's to change.
  const [old, next] = [without(whole, wholeNext), without(wholeNext, whole)]
  const { path } = next
  if (next.kind === 'inject' && next.where === 'replace') {
    // With the marker gone, only the old content shows the place.
    const replaced = collect([], () => replaceEdit(original, old, next, path))
    if (replaced || workspace.prefer === 'ours') return replaced ?? original
    throw new TplError(
      'edit-failed',
      `the group now replaces "${next.marker}" in ${path} with other text, but tpl cannot tell where its earlier text is`,
      {
        hint: `nothing was changed; put "${next.marker}" back in that place, or keep yours with --skip-existing`,
      },
    )
  }
  // Lines that the file had already were never the group's to change.
  if (old.kind === 'inject' && old.spared.includes(WHOLE)) return applyEdits(original, [next], path)
  const restored = editText(original, path, (text) => {
    const isLines = old.kind === 'inject' && old.where !== 'into' && old.where !== 'replace' && old.spared.length === 0
    return (isLines && withoutAlteration(text, old, path)) || text
  })
  const hasNext = alreadyPresent(original, { ...next, unless: undefined } as BaseEdit, path).length > 0
  if ((restored === original || hasNext) && applyEdits(original, [next], path) === original)
    return replaceEdit(original, old, next, path)
  const base = collect([], () => applyEdits(restored, [old], path)) ?? restored
  const theirs = replaceEdit(base, old, next, path)
  if (base === original) return theirs
  const versions = {
    ours: original.toString('latin1'),
    base: base.toString('latin1'),
    theirs: theirs.toString('latin1'),
  }
  return (await mergeInto(path, versions, workspace, next.isSecret)) ?? 'timeout'
}

function without(edit: BaseEdit, other: BaseEdit): BaseEdit {
  return edit.kind === 'merge' && other.kind === 'merge'
    ? withContent(edit, lessThan(contentOf(edit), contentOf(other)))
    : edit
}

/** What other edits put into the same file must outlast this one. */
function sparingShared(edit: BaseEdit, others: BaseEdit[], bytes: Buffer): BaseEdit {
  const { path } = edit
  const rivals = others.filter((other) => other.path === path && other.kind === edit.kind)
  const rest = rivals.length > 0 && edit.kind === 'inject' ? replaceEdit(bytes, edit, undefined, path) : bytes
  const sharedWith = (rival: BaseEdit): string[] => {
    if (rival.kind === 'merge' && edit.kind === 'merge')
      return sharedParts(contentOf(rival), contentOf(edit)).map(({ name }) => name)
    const left = alreadyPresent(rest, rival, path)
    return alreadyPresent(bytes, rival, path).filter((part) => !left.includes(part))
  }
  return { ...edit, spared: [...edit.spared, ...rivals.flatMap((rival) => collect([], () => sharedWith(rival)) ?? [])] }
}
