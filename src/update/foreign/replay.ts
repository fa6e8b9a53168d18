import { mergeText } from '../../edit/three-way/merge-text.js'
import { parentOf } from '../../render/plan/paths.js'
import type { Pair } from '../pair.js'
import { type BaseEntry, contentOf, groupPathOf } from '../record/base.js'
import { RENAMED } from './effects.js'

/**
 * For a run without the hooks: does to the new files what the record says that they did to the old ones. So what
 * they removed stays away, and the group's changes follow what they renamed or rewrote.
 */
export function replayEffects(pairs: Pair[]): void {
  const added = new Map(
    pairs.flatMap((pair) => (pair.old?.formatting === 'added' && !pair.next ? [[pair.old.id, pair]] : [])),
  )
  const emptied = emptiedFolders(pairs)
  for (const pair of added.values()) pair.next = pair.old
  for (const pair of pairs) {
    const { old, next } = pair
    if (!next || next.formatting) continue
    if (old?.isRewritten) pair.next = { ...next, isRewritten: true }
    if (old ? old.formatting === 'removed' : isBelow(emptied, groupPathOf(next)))
      pair.next = { ...next, formatting: 'removed' }
    const renamed = old?.formatting === 'removed' ? added.get(old.id + RENAMED) : undefined
    if (old && renamed?.old && old.hash !== next.hash) carryOver(renamed, old, next, renamed.old)
    if (old?.formatting === 'changed' && old.raw) {
      const raw = { hash: next.hash, text: next.text, executable: next.executable }
      carryOver(pair, old.raw, next, { ...next, ...old, path: next.path, groupPath: next.groupPath, id: next.id, raw })
    }
  }
}

/** Makes `pair` the recorded result, with the change from `before` to `after` in it. */
function carryOver(pair: Pair, before: Partial<BaseEntry>, after: BaseEntry, result: BaseEntry): void {
  const texts = [result.text, before.text, after.text]
  const merged = texts.includes(undefined) ? undefined : mergeText(...(texts as [string, string, string]))
  if (before.hash === after.hash) pair.next = result
  else if (merged && !merged.hasConflicts) pair.next = { ...result, ...contentOf(merged.text) }
  else {
    // The hooks changed the very lines that the group now changes, which is for the user to settle.
    pair.old = pair.old && { ...pair.old, hash: before.hash, text: before.text }
    pair.next = { ...result, hash: after.hash, text: after.text }
  }
  const { path, text, type, target, executable } = pair.next
  if (text !== undefined) pair.planned = { path, type, target, executable, content: Buffer.from(text, 'latin1') }
}

/** The folders that the hooks removed with all that was in them, and renamed none of. */
function emptiedFolders(pairs: Pair[]): Set<string> {
  const olds = pairs.flatMap(({ old }) => old ?? [])
  const ids = new Set(olds.map(({ id }) => id))
  const folders = new Set(
    olds.filter(({ type, formatting }) => type === 'dir' && formatting === 'removed').map(groupPathOf),
  )
  for (const moved of olds.filter(({ id }) => ids.has(id + RENAMED))) {
    for (let above = parentOf(groupPathOf(moved)); above !== '.'; above = parentOf(above)) folders.delete(above)
  }
  return folders
}

function isBelow(folders: Set<string>, file: string): boolean {
  return file !== '.' && (folders.has(parentOf(file)) || isBelow(folders, parentOf(file)))
}
