import { alreadyPresent, applyEdits } from '../../edit/apply-edits.js'
import { bytesOf, hasBytes, isSameContent } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { withRunBits } from '../../shared/disk.js'
import { collect } from '../../shared/errors.js'
import { lineEndOf, withLineEnds } from '../../shared/text.js'
import { type BaseEdit, type BaseEntry, isUnedited, isUntouched, textOf } from '../record/base.js'
import { differsOnlyBy, mergeInto, type Workspace } from './workspace.js'

interface Versions {
  /** What the user has. */
  current: PlanEntry
  /** What the group gave last time, if anything. */
  old?: BaseEntry
  /** What it gives now, as it is recorded and as it is planned. */
  next: BaseEntry
  planned: PlanEntry
}

/** The entry to put in place of the user's, nothing if theirs is right, or why the two cannot be brought together. */
export async function reconcileContent(
  { current, old, next, planned }: Versions,
  workspace: Workspace,
): Promise<PlanEntry | 'clash' | 'timeout' | undefined> {
  const { prefer, others, merges } = workspace
  const { path } = next
  const isBare = planned.type === 'file' && !hasBytes(planned)
  const theirs = isBare ? { ...planned, content: '' } : planned
  const isGroupUnchanged = old ? old.hash === next.hash && old.target === next.target : isBare && current.type !== 'dir'
  const isLinkedFolder = next.type === 'dir' && current.type === 'link'
  if (isGroupUnchanged || isLinkedFolder || (await isSameContent(current, theirs))) return undefined
  if (old && (await isUntouched(current, old))) return theirs

  const ours = textOf(current)
  const isEdited = !old || !(await isUnedited(current, old))
  if (!isEdited && ours?.includes('\n') && next.text !== undefined) {
    return {
      path,
      type: 'file',
      content: Buffer.from(withLineEnds(next.text, lineEndOf(ours)), 'latin1'),
      isMerged: true,
    }
  }
  const edits = others.edits.filter((edit) => edit.path === old?.path)
  if (old && (await differsOnlyBy(edits, current, old))) {
    // `unless` had its say when each was made, and would now see what the later ones put in.
    const withoutUnless = (edit: BaseEdit): BaseEdit => ({ ...edit, unless: undefined }) as BaseEdit
    const isMade = (edit: BaseEdit): boolean =>
      edit.kind !== 'inject' || !edit.unless || alreadyPresent(bytesOf(current), withoutUnless(edit), path).length > 0
    const content = collect([], () => applyEdits(bytesOf(theirs), edits.filter(isMade).map(withoutUnless), path))
    if (content) return { path, type: 'file', content }
  }
  if (next.isSeed && isEdited) return undefined

  const base = old ? old.text : ''
  if (ours !== undefined && base !== undefined && next.text !== undefined) {
    const content = await mergeInto(path, { ours, base, theirs: next.text }, workspace, next.isSecret)
    return content ? { path, type: 'file', content, isMerged: true } : 'timeout'
  }
  if (!prefer || (prefer === 'theirs' && current.type === 'dir')) return 'clash'
  merges.set(path, { method: 'lines', settled: 1 })
  return prefer === 'theirs' ? theirs : undefined
}

/** The user's mode stays unless the group has changed its own. */
export function reconcileMode({ current, old, next }: Omit<Versions, 'planned'>): number | undefined {
  const { type, mode } = current
  if (
    !old ||
    mode === undefined ||
    type !== next.type ||
    (old.mode === next.mode && old.executable === next.executable)
  )
    return mode
  if (next.mode !== undefined) return next.mode
  if (old.mode !== undefined) return (next.executable || type === 'dir' ? 0o777 : 0o666) & ~process.umask()
  return next.executable ? withRunBits(mode) : mode & ~0o111
}
