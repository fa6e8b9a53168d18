import { hasBytes } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { TplError } from '../../shared/errors.js'
import { type BaseEntry, isUnedited, type Rendering } from '../base.js'
import { reconcileContent, reconcileMode } from './one-file.js'
import type { Workspace } from './workspace.js'

interface Pair {
  old?: BaseEntry
  next: BaseEntry
  /** What the user has at the old path, if the entry has moved from there. */
  carried?: PlanEntry
}

/** Brings a generation's own files from their old base to the new one. */
export async function reconcileTree(
  oldEntries: BaseEntry[],
  { base, planned, secret }: Rendering,
  workspace: Workspace,
): Promise<void> {
  const { draft, remarks, others } = workspace
  const { pairs, dropped } = pairUp(oldEntries, base.entries)
  for (const { path, type } of secret) if (type === 'file') remarks.push({ path, kind: 'secret' })
  const spared = new Set([...secret.flatMap(({ id, path }) => [id, path]), ...others.entries.map(({ path }) => path)])
  const gone = dropped.filter(({ id, path }) => !spared.has(id) && !spared.has(path))

  // Everything leaves before anything arrives, so that two files can swap their names.
  for (const old of gone.filter(({ type }) => type !== 'dir')) {
    const current = draft.read(old.path)
    if (current && (await isUnedited(current, old))) draft.remove(old.path)
    else if (current) remarks.push({ path: old.path, kind: 'dropped' })
  }
  for (const pair of pairs) {
    const { old, next } = pair
    if (!old || old.path === next.path) continue
    pair.carried = draft.read(old.path)
    if (spared.has(old.path)) continue
    if (old.type === 'dir') gone.push(old)
    else if (pair.carried?.type === 'dir') pair.carried = undefined
    else if (pair.carried) draft.remove(old.path)
  }
  removeFolders(gone, base.entries, workspace)
  for (const pair of pairs) await reconcilePair(pair, planned.get(pair.next.path) as PlanEntry, workspace)
}

/** An entry is the same one if it comes from the same node, wherever a value has put it; else if it has the same path. */
function pairUp(oldEntries: BaseEntry[], nextEntries: BaseEntry[]): { pairs: Pair[]; dropped: BaseEntry[] } {
  const pairs: Pair[] = nextEntries.map((next) => ({ next }))
  const unpaired = new Set(oldEntries)
  const keys = [(one: BaseEntry) => `${one.id}\0${one.path}`, (one: BaseEntry) => one.id, (one: BaseEntry) => one.path]
  for (const keyOf of keys) {
    const byKey = new Map([...unpaired].map((old) => [`${old.type}${keyOf(old)}`, old]))
    for (const pair of pairs.filter(({ old }) => !old)) {
      const old = byKey.get(`${pair.next.type}${keyOf(pair.next)}`)
      if (old && unpaired.delete(old)) pair.old = old
    }
  }
  return { pairs, dropped: [...unpaired] }
}

function removeFolders(gone: BaseEntry[], next: BaseEntry[], { draft, remarks }: Workspace): void {
  const staying = new Set(next.filter(({ type }) => type === 'dir').map(({ path }) => path))
  const folders = gone.filter(({ type, path }) => type === 'dir' && !staying.has(path))
  for (const { path } of folders.sort((one, other) => other.path.length - one.path.length)) {
    if (draft.read(path)?.type !== 'dir' || draft.remove(path)) continue
    if (!remarks.some((remark) => remark.path.startsWith(`${path}/`))) remarks.push({ path, kind: 'dropped' })
  }
}

async function reconcilePair({ old, next, carried }: Pair, fresh: PlanEntry, workspace: Workspace): Promise<void> {
  const { draft, remarks, restore } = workspace
  const { path } = next
  const isRenamed = carried !== undefined && next.type !== 'dir'
  if (isRenamed && (draft.read(path) || !draft.hasRoomFor(path))) {
    const hint = 'nothing was changed; move that away and update again'
    throw new TplError('conflict', `${carried.path} is to become ${path}, but something is in the way`, { hint })
  }
  if (isRenamed) remarks.push({ path, kind: 'renamed', from: carried.path })
  if (old?.isSeed && !hasBytes(fresh)) next.isSeed = true

  const current = isRenamed ? { ...carried, path } : draft.read(path)
  if (current) {
    const mode = reconcileMode({ current, old, next })
    const merged = await reconcileContent({ current, old, next, fresh }, workspace)
    const result = merged ?? current
    if (merged || isRenamed || mode !== current.mode) {
      draft.put({ ...result, mode: result.type === current.type ? mode : result.mode, isModeCopied: undefined })
    }
  } else if (old && !carried && !restore) {
    // git carries no empty folders, so a missing one is not worth a word.
    if (next.type !== 'dir') remarks.push({ path, kind: 'deleted' })
  } else if (draft.hasRoomFor(path)) draft.put(fresh)
  else remarks.push({ path, kind: 'clash' })
}
