import fs from 'node:fs'
import path from 'node:path'
import { entryFromDisk } from '../../render/plan/content.js'
import { inspect, writeWhole } from '../../shared/disk.js'
import { isListOf, isObject, isText } from '../../shared/json.js'
import { MEGABYTE } from '../../shared/limits.js'
import { readStored, type StoredFormat } from '../../shared/stored.js'
import { attempt } from '../../shared/system-errors.js'
import type { OpenJournal } from '../journal/open.js'
import { folderOf, type Run } from '../journal/runs.js'
import { sealedPath } from '../journal/sealed-names.js'
import { type JournalEntry, SNAPSHOT_FILE } from '../journal/stored.js'
import { CLOCK_STEP_MS, type SavedWatch, Watch } from './watch.js'

/** A project as it was before any hook ran. It lies beside the journal until the run has finished. */
export interface Snapshot {
  watch: Watch
  /** What was there, for each path that can be brought back. */
  before: Map<string, NonNullable<JournalEntry['before']>>
  /** The paths that no diff may show, sealed. */
  secrets: Set<string>
  takenAt: number
}

interface StoredSnapshot {
  watch: SavedWatch
  before: [string, NonNullable<JournalEntry['before']>][]
  secrets: string[]
  takenAt: number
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
  const snapshot: Snapshot = {
    watch,
    before: new Map(),
    secrets: new Set([...secrets].map(sealedPath)),
    takenAt: Date.now() - CLOCK_STEP_MS,
  }
  const { folder } = journal
  const needed = new Set(watch.named)
  let bytes = 0
  for (const [file, { size }] of watch.start) {
    const { type, mode, target, copyFrom } = entryFromDisk(file, path.join(watch.root, file)) ?? {}
    const saved = copyFrom && journal.nameForCopy()
    const fits = needed.has(file) || (snapshot.before.size < MOST_COPIES.files && bytes + size <= MOST_COPIES.bytes)
    const copy = (): void =>
      fs.copyFileSync(copyFrom as string, path.join(folder, saved as string), fs.constants.COPYFILE_FICLONE)
    if (!type || (saved && !(fits && attempt(copy)))) continue
    snapshot.before.set(file, { type, mode, target, saved })
    bytes += size
  }
  const stored: StoredSnapshot = {
    ...snapshot,
    watch: watch.saved(),
    before: [...snapshot.before],
    secrets: [...snapshot.secrets],
  }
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

/** The snapshot of a run that was killed in a hook, and the time until which that hook may have worked. */
export function readSnapshot(run: Run, root: string): { snapshot: Snapshot; until: number } | undefined {
  const until = inspect(fileOf(run))?.mtimeMs
  const stored = until && inspect(root) ? readStored(fileOf(run), FORMAT) : undefined
  if (!until || !stored) return undefined
  const watch = new Watch(root, stored.watch.projects, stored.watch.named, stored.watch)
  return { snapshot: { ...stored, watch, before: new Map(stored.before), secrets: new Set(stored.secrets) }, until }
}

function fileOf(run: Run): string {
  return path.join(folderOf(run), SNAPSHOT_FILE)
}
