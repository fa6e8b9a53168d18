import fs from 'node:fs'
import path from 'node:path'
import { bytesOf, entryFromDisk, hashOfEntry, isSameContent, sizeOf } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { inspect, writeWhole } from '../../shared/disk.js'
import { isListOf, isObject, isText } from '../../shared/json.js'
import { MEGABYTE } from '../../shared/limits.js'
import { holdsSecret, knowsSecrets } from '../../shared/secrets.js'
import { readStored, type StoredFormat } from '../../shared/stored.js'
import { attempt } from '../../shared/system-errors.js'
import type { OpenJournal } from '../journal/open.js'
import { folderOf, type Run } from '../journal/runs.js'
import { sealed, sealedPath, unsealedPath } from '../journal/sealed-names.js'
import { type Journal, type JournalEntry, writeJournal } from '../journal/stored.js'
import { changedPaths, type SavedWatch, Watch } from './watch.js'

/** A project as it was before any hook ran. It lies beside the journal until the run has finished. */
export interface Snapshot {
  watch: Watch
  /** What was there, for each path that can be brought back. */
  before: Map<string, NonNullable<JournalEntry['before']>>
  /** The paths that no diff may show, sealed. */
  secrets: Set<string>
}

interface StoredSnapshot {
  watch: SavedWatch
  before: [string, NonNullable<JournalEntry['before']>][]
  secrets: string[]
}

const MOST_COPIES = { files: 20_000, bytes: 256 * MEGABYTE }
const LEASE = { renewedEachMs: 50, lastsMs: 200 }

const FORMAT: StoredFormat<StoredSnapshot> = {
  name: 'snapshot of an unfinished run',
  version: 1,
  hint: 'nothing was changed; the numbered files beside it are the versions from before the run',
  isValid: (data): data is typeof data & StoredSnapshot =>
    isObject(data.watch) && Array.isArray(data.before) && isListOf(data.secrets, isText),
}

/** Nobody knows beforehand what a hook will touch, so all files are copied. Those that tpl may replace always are. */
export function takeSnapshot(watch: Watch, secrets: Set<string>, journal: OpenJournal): Snapshot {
  const snapshot: Snapshot = { watch, before: new Map(), secrets: new Set([...secrets].map(sealedPath)) }
  const needed = new Set(watch.named)
  let bytes = 0
  for (const [file, { size }] of watch.start) {
    const { type, mode, target, copyFrom } = entryFromDisk(file, path.join(watch.root, file)) ?? {}
    const saved = copyFrom && journal.nameForCopy()
    const fits = needed.has(file) || (snapshot.before.size < MOST_COPIES.files && bytes + size <= MOST_COPIES.bytes)
    const copy = (): void =>
      fs.copyFileSync(copyFrom as string, path.join(journal.folder, saved as string), fs.constants.COPYFILE_FICLONE)
    if (!type || (saved && !(fits && attempt(copy)))) continue
    snapshot.before.set(file, { type, mode, target, saved })
    bytes += size
  }
  const stored: StoredSnapshot = { watch: watch.saved(), before: [...snapshot.before], secrets: [...snapshot.secrets] }
  attempt(() => writeWhole(fileOf(journal.run), JSON.stringify({ format: FORMAT.version, ...stored })))
  setLease(journal.run, 0)
  return snapshot
}

export function hasSnapshot(run: Run): boolean {
  return inspect(fileOf(run)) !== undefined
}

/**
 * While hooks run, the time of the snapshot's file is kept a moment ahead of the clock. After a kill it tells the hooks'
 * changes from those that the user made later. Between hooks it is zero, as the journal then has every change.
 */
export async function withLease(run: Run, hooks: () => Promise<void>): Promise<void> {
  const renew = (): void => setLease(run, Date.now() + LEASE.lastsMs)
  const timer = setInterval(renew, LEASE.renewedEachMs)
  renew()
  try {
    await hooks()
  } finally {
    clearInterval(timer)
    setLease(run, Date.now() + 1)
  }
}

export function setLease(run: Run, until: number): void {
  attempt(() => fs.utimesSync(fileOf(run), new Date(until), new Date(until)))
}

/** Adds to the journal of a run that was killed in a hook what that hook had done. */
export async function catchUp(run: Run, journal: Journal, mayWrite: boolean): Promise<Journal> {
  const until = inspect(fileOf(run))?.mtimeMs
  const stored = until ? readStored(fileOf(run), FORMAT) : undefined
  if (!until || !stored || !inspect(journal.root)) return journal
  const watch = new Watch(journal.root, stored.watch.projects, stored.watch.named, stored.watch)
  const snapshot = { watch, before: new Map(stored.before), secrets: new Set(stored.secrets) }
  const noted = new Map(journal.entries.map((entry) => [unsealedPath(journal.root, entry.path), entry.after]))
  const caughtUp = { ...journal, entries: await changesSince(snapshot, folderOf(run), [], { until, noted }) }
  if (!mayWrite) return caughtUp
  writeJournal(run, caughtUp)
  setLease(run, 0)
  return caughtUp
}

/**
 * The entries for all that differs from a snapshot, whose copies are in `folder`. A file that has changed after
 * `killed.until` is the user's. Its entry has what the journal had noted, or else a hash that matches nothing.
 */
export async function changesSince(
  { watch, before: copies, secrets }: Snapshot,
  folder: string,
  warnings: string[],
  killed?: { until: number; noted: Map<string | undefined, JournalEntry['after']> },
): Promise<JournalEntry[]> {
  const { root, start, closed } = watch
  const seen = watch.look()
  const entries: JournalEntry[] = []
  for (const file of changedPaths(start, seen)) {
    const [before, now] = [copies.get(file), entryFromDisk(file, path.join(root, file))]
    if (start.has(file) && !before) warnings.push(`a hook changed ${file}, which was too much to keep for \`tpl undo\``)
    const isLost = closed.has(file) && !now
    if (isLost) warnings.push(`a hook deleted ${file}/, which git ignores, so \`tpl undo\` has no copy of it`)
    if (isLost || (start.has(file) ? !before : !now)) continue
    const isSearched = knowsSecrets() && now?.copyFrom && sizeOf(now) <= MEGABYTE
    const isSecret = secrets.has(sealedPath(file)) || (isSearched && holdsSecret(bytesOf(now))) || undefined
    const entry = { path: now ? sealedPath(file) : file, isSecret, before }
    const old = before && { path: file, ...before, copyFrom: before.saved && path.join(folder, before.saved) }
    const isTheUsers = killed && now?.type !== 'dir' && (seen.get(file)?.changedAt ?? 0) > killed.until
    if (old && now && (await isSameContent(old, now))) {
      const [was, is] = [old, now].map(({ type, mode }) => ({ type, mode }))
      if (old.mode !== now.mode && !isTheUsers) entries.push({ ...entry, before: was, after: is, onlyMode: true })
    } else if (isTheUsers) entries.push({ ...entry, after: killed.noted.get(file) ?? { type: 'file', hash: '' } })
    else entries.push({ ...entry, after: now && (await stateOf(now)) })
  }
  return entries
}

async function stateOf(entry: PlanEntry): Promise<JournalEntry['after']> {
  const { type, target } = entry
  return { type, target: target && sealed(target), hash: type === 'file' ? await hashOfEntry(entry) : undefined }
}

function fileOf(run: Run): string {
  return path.join(folderOf(run), 'snapshot.json')
}
