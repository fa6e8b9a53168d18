import type { Draft } from '../output/draft.js'
import { hasBytes, hashOfEntry, isSameContent } from '../render/entry-bytes.js'
import type { PlanEntry } from '../render/plan.js'
import { type BaseEntry, isUnedited, type Rendering, textOf } from './base.js'
import { mergeText } from './merge-text.js'

/** Something about a file that the list of changes does not tell. */
export interface Remark {
  path: string
  /**
   * `conflict`: it has conflict markers. `clash`: both changed it and it cannot be merged, so the user's stays.
   * `deleted`: the user deleted it. `dropped`: the group dropped it, but it was edited. `secret`: it reads a secret.
   */
  kind: 'conflict' | 'clash' | 'deleted' | 'dropped' | 'renamed' | 'secret'
  /** The old path of a renamed file. */
  from?: string
}

export interface Merging {
  draft: Draft
  remarks: Remark[]
  restore?: boolean
  prefer?: 'ours' | 'theirs'
}

interface Pair {
  old?: BaseEntry
  next: BaseEntry
  /** What the user has of it. */
  current?: PlanEntry
}

/** Brings a generation's own files from their old base to the new one. */
export async function mergeFiles(
  oldEntries: BaseEntry[],
  { base, planned, secret }: Rendering,
  merging: Merging,
): Promise<void> {
  const { draft, remarks } = merging
  const { pairs, dropped } = pairUp(oldEntries, base.entries)
  const secrets = new Set(secret.flatMap(({ id, path }) => [id, path]))
  for (const { path, type } of secret) if (type === 'file') remarks.push({ path, kind: 'secret' })

  // Everything leaves before anything arrives, so that two files can swap their names.
  for (const pair of pairs) pair.current = pair.old && draft.read(pair.old.path)
  const moved = pairs.filter(({ old, next }) => old && old.path !== next.path)
  const leaving = new Set([...moved.map(({ old }) => old?.path), ...dropped.map(({ path }) => path)])
  const folders = dropped.filter(({ type, path }) => type === 'dir' && !secrets.has(path))
  for (const old of dropped.filter(({ type, id, path }) => type !== 'dir' && !secrets.has(id) && !secrets.has(path))) {
    const current = draft.read(old.path)
    if (current && (await isUnedited(current, old))) draft.remove(old.path)
    else if (current) {
      remarks.push({ path: old.path, kind: 'dropped' })
      leaving.delete(old.path)
    }
  }
  const blocked = blockedMoves(moved, leaving, draft)
  for (const pair of moved) {
    const old = pair.old as BaseEntry
    if (old.type === 'dir') folders.push(old)
    else if (pair.current && !blocked.has(pair)) draft.remove(old.path)
  }
  const staying = new Set(base.entries.filter(({ type }) => type === 'dir').map(({ path }) => path))
  for (const { path } of folders.sort((one, other) => other.path.length - one.path.length)) {
    if (!staying.has(path) && draft.read(path)?.type === 'dir') draft.remove(path)
  }
  for (const pair of pairs) {
    if (blocked.has(pair)) remarks.push({ path: pair.next.path, kind: 'clash', from: pair.old?.path })
    else await mergePair(pair, planned.get(pair.next.path) as PlanEntry, merging)
  }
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

/** Renames whose new name is taken. Each leaves its old name taken too, which may block another. */
function blockedMoves(moved: Pair[], leaving: Set<string | undefined>, draft: Draft): Set<Pair> {
  const blocked = new Set<Pair>()
  for (let count = -1; count !== blocked.size; ) {
    count = blocked.size
    for (const pair of moved) {
      const { old, next, current } = pair
      if (next.type === 'dir' || !current) continue
      if (
        current.type !== 'dir' &&
        (leaving.has(next.path) || !draft.read(next.path)) &&
        hasRoom(next.path, leaving, draft)
      )
        continue
      blocked.add(pair)
      leaving.delete(old?.path)
    }
  }
  return blocked
}

function hasRoom(path: string, leaving: Set<string | undefined>, draft: Draft): boolean {
  return draft.hasRoomFor(path) || [...leaving].some((gone) => path.startsWith(`${gone}/`))
}

async function mergePair({ old, next, current: atOldPath }: Pair, fresh: PlanEntry, merging: Merging): Promise<void> {
  const { draft, remarks } = merging
  const { path } = next
  const isMoved = old !== undefined && old.path !== path && atOldPath !== undefined
  const current = isMoved && next.type !== 'dir' ? { ...atOldPath, path } : draft.read(path)
  if (old?.isSeed && !hasBytes(fresh)) next.isSeed = true
  if (!current) {
    if (old && !isMoved && !merging.restore) remarks.push({ path, kind: 'deleted' })
    else if (draft.hasRoomFor(path))
      draft.put({ ...fresh, content: fresh.type === 'file' && !fresh.copyFrom ? (fresh.content ?? '') : undefined })
    else remarks.push({ path, kind: 'clash' })
    return
  }
  if (isMoved && next.type !== 'dir') remarks.push({ path, kind: 'renamed', from: old.path })
  const isModeChanged =
    old && current.type === next.type && (old.mode !== next.mode || old.executable !== next.executable)
  const mode = isModeChanged ? changedMode(current, old, next) : current.mode
  const content = await mergeContent(current, old, next, fresh, merging)
  if (content || (isMoved && next.type !== 'dir') || mode !== current.mode) {
    const result = content ?? current
    draft.put({ ...result, mode: result.type === current.type ? mode : result.mode, isModeCopied: undefined })
  }
}

/** The entry to put in place of the user's; nothing if theirs stays. */
async function mergeContent(
  current: PlanEntry,
  old: BaseEntry | undefined,
  next: BaseEntry,
  fresh: PlanEntry,
  { remarks, prefer }: Merging,
): Promise<PlanEntry | undefined> {
  const theirs = fresh.type === 'file' && !hasBytes(fresh) ? { ...fresh, content: '' } : fresh
  const isGroupUnchanged = old
    ? old.hash === next.hash && old.target === next.target
    : theirs !== fresh && current.type !== 'dir'
  const isLinkedFolder = next.type === 'dir' && current.type === 'link'
  if (isGroupUnchanged || isLinkedFolder || (await isSameContent(current, theirs))) return undefined
  if (
    old &&
    current.type === old.type &&
    current.target === old.target &&
    (old.type !== 'file' || (await hashOfEntry(current)) === old.hash)
  )
    return theirs
  if (next.isSeed && !(old && (await isUnedited(current, old)))) return undefined

  const [ours, baseText] = [textOf(current), old ? old.text : '']
  if (ours !== undefined && baseText !== undefined && next.text !== undefined) {
    const { text, hasConflicts } = mergeText(ours, baseText, next.text, prefer)
    if (hasConflicts) remarks.push({ path: next.path, kind: 'conflict' })
    return { path: next.path, type: 'file', content: Buffer.from(text, 'latin1') }
  }
  if (prefer === 'theirs' && current.type !== 'dir') return theirs
  if (prefer !== 'ours') remarks.push({ path: next.path, kind: 'clash' })
  return undefined
}

function changedMode({ type, mode = 0 }: PlanEntry, old: BaseEntry, next: BaseEntry): number {
  if (next.mode !== undefined) return next.mode
  if (old.mode !== undefined) return (next.executable || type === 'dir' ? 0o777 : 0o666) & ~process.umask()
  return next.executable ? mode | ((mode & 0o444) >> 2) : mode & ~0o111
}
