import fs from 'node:fs'
import path from 'node:path'
import type { PlanEntry } from '../../render/plan/plan.js'
import { type EntryType, inspect, removeTree, writeWhole } from '../../shared/disk.js'
import { hashOf } from '../../shared/hash.js'
import { isListOf, isObject, isText } from '../../shared/json.js'
import { readStored, type StoredFormat } from '../../shared/stored.js'
import { attempt } from '../../shared/system-errors.js'
import { folderOf, isUnfinished, listRuns, type Run } from './runs.js'

/** Stands beside the journal of a run whose hooks are under way. */
export const SNAPSHOT_FILE = 'snapshot.json'

export interface Journal {
  root: string
  /** The output folder and its parents, as far as the run made them; outermost first. */
  madeFolders: string[]
  /** In the order of the changes. A path that a hook and then tpl changed comes twice. */
  entries: JournalEntry[]
  /** The hooks that are due once the files are in place, as they are shown. */
  hooks?: string[]
  /** Names what the run was to do, so that a command which does the same can tell. */
  job?: string
}

export interface JournalEntry {
  /** Relative to `root`, or absolute if outside it. Names in it, and `after.target`, may be sealed. */
  path: string
  /** `saved` is the name of the old file's copy, beside the journal. */
  before?: { type: EntryType; mode?: number; target?: string; saved?: string }
  /** A file has its SHA-256 or, in a small run, where that is quicker, its text. */
  after?: { type: EntryType; mode?: number; target?: string; hash?: string; text?: string }
  onlyMode?: boolean
  /** The file changed while a hook ran, so it may hold what the user saved in that time. */
  byHook?: boolean
  /** No diff may show it. */
  isSecret?: boolean
}

export const RUNS_KEPT = 20
const JOURNAL_NAME = 'journal.json'

const FORMAT: StoredFormat<Journal> = {
  name: 'undo journal',
  version: 1,
  hint: 'nothing was changed; the files beside it are the versions from before the run',
  isValid: (data): data is typeof data & Journal =>
    isText(data.root) &&
    isListOf(data.madeFolders, isText) &&
    isListOf(data.hooks ?? [], isText) &&
    isListOf(
      data.entries,
      (entry) => isObject(entry) && isText(entry.path) && [entry.before, entry.after].some(isObject),
    ),
}

/** What was at an entry's path before the run, whose copies are in `folder`. */
export function earlierOf(
  { path: file, before }: Pick<JournalEntry, 'path' | 'before'>,
  folder: string,
): PlanEntry | undefined {
  if (!before) return undefined
  const { type, mode, target, saved } = before
  return { path: file, type, mode, target, copyFrom: saved && path.join(folder, saved) }
}

/** The hash of the file that a run wrote. */
export function hashIn({ after }: Pick<JournalEntry, 'after'>): string {
  return after?.hash ?? hashOf(after?.text ?? '')
}

/** A run has no journal until it is about to change something. */
export function readJournal(run: Run): Journal | undefined {
  return readStored(path.join(folderOf(run), JOURNAL_NAME), FORMAT)
}

export function writeJournal(run: Run, journal: Journal): void {
  writeWhole(path.join(folderOf(run), JOURNAL_NAME), JSON.stringify({ format: FORMAT.version, ...journal }))
}

/** The journal goes first, so that a kill cannot leave one whose copies are missing. */
export function removeRun(run: Run): void {
  fs.rmSync(path.join(folderOf(run), JOURNAL_NAME), { force: true })
  removeTree(folderOf(run))
}

/** Drops the oldest runs. An unfinished one stays for as long as its output folder does. */
export function pruneRuns(): void {
  attempt(() => {
    const runs = listRuns()
    const nameOf = ({ batch, time, token }: Run): string => batch ?? `${time} ${token}`
    const kept = new Set([...new Set(runs.map(nameOf).reverse())].slice(0, RUNS_KEPT))
    for (const run of runs.filter((one) => !kept.has(nameOf(one)))) {
      const root = isUnfinished(run) ? readJournal(run)?.root : undefined
      if (root === undefined || !inspect(root)) attempt(() => removeRun(run))
    }
  })
}
