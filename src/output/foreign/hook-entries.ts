import path from 'node:path'
import { bytesOf, entryFromDisk, hashOfEntry, isSameContent, sizeOf } from '../../render/plan/content.js'
import { parentOf } from '../../render/plan/paths.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { MEGABYTE } from '../../shared/limits.js'
import { holdsSecret, knowsSecrets } from '../../shared/secrets.js'
import { folderOf, type Run } from '../journal/runs.js'
import { sealed, sealedPath, unsealedPath } from '../journal/sealed-names.js'
import { earlierOf, hashIn, type Journal, type JournalEntry, writeJournal } from '../journal/stored.js'
import { readSnapshot, type Snapshot, setLease } from './snapshot.js'
import { changedPaths } from './watch.js'

/** No file has this hash, so undo keeps the file and names it. */
const NOT_THE_RUNS: JournalEntry['after'] = { type: 'file', hash: '' }

/** Adds to the journal of a run that was killed in a hook what that hook had done. */
export async function catchUp(run: Run, journal: Journal, mayWrite: boolean): Promise<Journal> {
  const killed = readSnapshot(run, journal.root)
  if (!killed) return journal
  const caughtUp = { ...journal, entries: await entriesSince(killed.snapshot, run, journal, [], killed.until) }
  if (!mayWrite) return caughtUp
  writeJournal(run, caughtUp)
  setLease(run, 0)
  return caughtUp
}

/** A journal's entries anew, for all that differs from the snapshot. What has changed after `until` is the user's. */
export async function entriesSince(
  { watch, before: copies, secrets, takenAt }: Snapshot,
  run: Run,
  journal: Journal,
  warnings: string[],
  until = Infinity,
): Promise<JournalEntry[]> {
  const { root, start, closed } = watch
  const seen = watch.look()
  const noted = new Map(journal.entries.map((entry) => [unsealedPath(root, entry.path), entry]))
  const changed = changedPaths(start, seen)
  const lost = new Set(
    changed.filter((file) => start.has(file) && (!copies.has(file) || (closed.has(file) && !seen.has(file)))),
  )
  const copiedInodes = new Set([...start].flatMap(([file, { inode }]) => (copies.has(file) ? inode : [])))
  const hasLostFiles = [...lost].some((file) => !seen.has(file))
  for (const file of lost) {
    const reason = closed.has(file) ? 'git ignores it' : 'it was too much to keep'
    warnings.push(`a hook changed ${file}, and \`tpl undo\` has no copy of it, as ${reason}`)
  }
  const runFolder = folderOf(run)
  const entries: JournalEntry[] = []
  for (const file of changed.filter((one) => !lost.has(one))) {
    const [before, now] = [copies.get(file), entryFromDisk(file, path.join(root, file))]
    const { changedAt = 0, bornAt = 0, inode = 0 } = seen.get(file) ?? {}
    if (!before && (!now || (bornAt > until && !noted.has(file)))) continue
    const isSecret = secrets.has(sealedPath(file)) || showsSecret(now) || undefined
    const entry = { path: now ? sealedPath(file) : file, isSecret, before }
    const old = earlierOf({ path: file, before }, runFolder)
    // A new file may have come from where nothing was copied, such as a folder that git ignores.
    const mayBeOnlyCopy = (!before && hasLostFiles) || (bornAt < takenAt && !copiedInodes.has(inode))
    const isKept = now && now.type !== 'dir' && (changedAt > until || mayBeOnlyCopy)
    if (old && now && (await isSameContent(old, now))) {
      const [was, is] = [old, now].map(({ type, mode }) => ({ type, mode }))
      if (old.mode !== now.mode && !isKept) entries.push({ ...entry, before: was, after: is, onlyMode: true })
      continue
    }
    const earlier = noted.get(file)
    const after = isKept ? (earlier?.after ?? NOT_THE_RUNS) : now && (await stateOf(now))
    const isAsTplWrote = !isKept && earlier && !earlier.byHook && after?.hash === hashIn(earlier)
    // A folder that git ignores, such as `node_modules`, is large and is no place for the user's work.
    const byHook = now?.type === 'file' && !isAsTplWrote && !seen.get(parentOf(file))?.isIgnored
    entries.push({ ...entry, after, byHook: byHook || undefined })
  }
  return entries
}

function showsSecret(entry: PlanEntry | undefined): boolean {
  return knowsSecrets() && entry?.copyFrom !== undefined && sizeOf(entry) <= MEGABYTE && holdsSecret(bytesOf(entry))
}

async function stateOf(entry: PlanEntry): Promise<JournalEntry['after']> {
  const { type, target } = entry
  return { type, target: target && sealed(target), hash: type === 'file' ? await hashOfEntry(entry) : undefined }
}
