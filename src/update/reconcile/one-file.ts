import { applyEdits } from '../../edit/apply-edits.js'
import { mergeFile } from '../../edit/three-way/merge-file.js'
import { bytesOf, hasBytes, isSameContent } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { withRunBits } from '../../shared/disk.js'
import { collect } from '../../shared/errors.js'
import { type BaseEntry, isUnedited, isUntouched, textOf } from '../base.js'
import { differsOnlyBy, type Workspace } from './workspace.js'

interface Versions {
  /** What the user has. */
  current: PlanEntry
  /** What the group gave last time, if anything. */
  old?: BaseEntry
  /** What it gives now, as it is recorded and as it is planned. */
  next: BaseEntry
  fresh: PlanEntry
}

/** The entry to put in place of the user's; nothing if theirs stays. */
export async function reconcileContent(
  { current, old, next, fresh }: Versions,
  workspace: Workspace,
): Promise<PlanEntry | undefined> {
  const { remarks, prefer, others } = workspace
  const { path } = next
  const isBare = fresh.type === 'file' && !hasBytes(fresh)
  const theirs = isBare ? { ...fresh, content: '' } : fresh
  const isGroupUnchanged = old ? old.hash === next.hash && old.target === next.target : isBare && current.type !== 'dir'
  const isLinkedFolder = next.type === 'dir' && current.type === 'link'
  if (isGroupUnchanged || isLinkedFolder || (await isSameContent(current, theirs))) return undefined
  if (old && (await isUntouched(current, old))) return theirs

  const edits = others.edits.filter((edit) => edit.path === old?.path)
  if (old && (await differsOnlyBy(edits, current, old))) {
    const content = collect([], () => applyEdits(bytesOf(theirs), edits, path))
    if (content) return { path, type: 'file', content }
  }
  if (next.isSeed && !(old && (await isUnedited(current, old)))) return undefined

  const [ours, base] = [textOf(current), old ? old.text : '']
  if (ours !== undefined && base !== undefined && next.text !== undefined) {
    const merged = await mergeFile(path, { ours, base, theirs: next.text }, prefer)
    if (!merged || merged.hasConflicts) remarks.push({ path, kind: merged ? 'conflict' : 'clash' })
    return merged && { path, type: 'file', content: Buffer.from(merged.text, 'latin1'), isMerged: true }
  }
  if (prefer === 'theirs' && current.type !== 'dir') return theirs
  if (prefer !== 'ours') remarks.push({ path, kind: 'clash' })
  return undefined
}

/** The user's mode stays unless the group has changed its own. */
export function reconcileMode({ current, old, next }: Omit<Versions, 'fresh'>): number | undefined {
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
