import fs from 'node:fs'
import path from 'node:path'
import { entryFromDisk, hashOfEntry } from '../render/plan/content.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { type EntryType, inspect, isInside, namesIn, removeTree, toPosix, writeWhole } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { shortName } from '../shared/hash.js'
import { isListOf, isObject, isText } from '../shared/json.js'
import { MEGABYTE } from '../shared/limits.js'
import { hasDied } from '../shared/lock.js'
import type { Pace } from '../shared/pace.js'
import { isRecordPart } from '../shared/record-paths.js'
import { readStored, type StoredFormat } from '../shared/stored.js'
import { attempt, explain, isSystemError } from '../shared/system-errors.js'
import { formerStateFolder, userFolder } from '../shared/user-folders.js'
import type { DiskChange } from './change.js'
import { modeAfter } from './fate.js'
import { sealed, sealedPath } from './sealed-names.js'

export interface Journal {
  root: string
  /** The output folder and its parents, as far as the run made them; outermost first. */
  madeFolders: string[]
  entries: JournalEntry[]
}

export interface JournalEntry {
  /** Relative to `root`, or absolute if outside it. Names in it, and `after.target`, may be sealed. */
  path: string
  /** `saved` is the name of the old file's copy, beside the journal. */
  before?: { type: EntryType; mode?: number; target?: string; saved?: string }
  /** A file has its SHA-256 or, in a small run, where that is quicker, its text. */
  after?: { type: EntryType; mode?: number; target?: string; hash?: string; text?: string }
  onlyMode?: boolean
  /** No diff may show it. */
  isSecret?: boolean
}

interface Run {
  root: string
  token: string
  batch?: string
  madeFolders: string[]
  changes: DiskChange[]
  /** For changes that were made already, by someone else: gives their entries, and puts their copies into `folder`. */
  describe?: (folder: string) => Promise<JournalEntry[]>
}

const RUNS_KEPT = 20
/** A killed run's journal is among the newest when the next run looks. */
const RUNS_AT_ONCE = 4
const SMALL_RUN = { entries: 100, characters: 8192 }
const JOURNAL_NAME = 'journal.json'
/** The time, the output folder, the process, and the batch if there is one. */
const RUN_NAME = /^(\d{15})-([0-9a-f]{8})-(.+?)(?:\+(\w+))?(\.undone)?$/

const FORMAT: StoredFormat<Journal> = {
  name: 'undo journal',
  version: 1,
  hint: 'nothing was changed; the files beside it are the versions from before the run',
  isValid: (data): data is typeof data & Journal =>
    isText(data.root) &&
    isListOf(data.madeFolders, isText) &&
    isListOf(
      data.entries,
      (entry) => isObject(entry) && isText(entry.path) && [entry.before, entry.after].some(isObject),
    ),
}

/** Saves all that a run is about to replace, before it does. Returns the function that drops the journal again. */
export async function writeJournal(run: Run, warnings: string[], pace: Pace): Promise<() => void> {
  let folder: string | undefined
  const discard = (): void => void attempt(() => folder && removeTree(folder))
  try {
    const earlier = runNames()
    const time = Math.max(Date.now(), Number(earlier.at(-1)?.slice(0, 15) ?? 0) + 1)
    const name = `${String(time).padStart(15, '0')}-${shortName(run.root)}-${run.token}`
    folder = path.join(journalsFolder(), run.batch ? `${name}+${run.batch}` : name)
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 })
    const entries = await (run.describe?.(folder) ?? describeChanges(run, folder, pace))
    const journal = { format: FORMAT.version, root: run.root, madeFolders: run.madeFolders, entries }
    writeWhole(path.join(folder, JOURNAL_NAME), JSON.stringify(journal))
    return discard
  } catch (error) {
    discard()
    if (!isSystemError(error)) throw error
    const { message } = explain(error) as Error
    if (run.changes.every(({ action }) => action === 'create')) {
      warnings.push(`\`tpl undo\` cannot take this run back: ${message}`)
      return discard
    }
    throw new TplError('io', `cannot save what this run would replace: ${message}`, {
      hint: `make ${journalsFolder()} writable, or set TPL_HOME to a folder that is`,
      cause: error,
    })
  }
}

/** Drops the oldest journals, and any whose writer was killed before it changed anything. */
export function pruneJournals(): void {
  attempt(() => {
    const names = runNames()
    const runOf = (name: string): string => RUN_NAME.exec(name)?.[4] ?? name
    const kept = new Set([...new Set(names.map(runOf).reverse())].slice(0, RUNS_KEPT))
    for (const [index, name] of names.entries()) {
      if (kept.has(runOf(name)) && index < names.length - RUNS_AT_ONCE) continue
      const folder = path.join(journalsFolder(), name)
      const isAbandoned = (): boolean =>
        !inspect(path.join(folder, JOURNAL_NAME)) && hasDied(RUN_NAME.exec(name)?.[3] ?? '')
      if (!kept.has(runOf(name)) || isAbandoned()) attempt(() => removeTree(folder))
    }
  })
}

/** The latest run that is not undone yet: on one output folder, or else on any. */
export function lastJournal(root?: string): { folder: string; journal: Journal } | undefined {
  for (const name of runNames().reverse()) {
    const [, , id, , , undone] = RUN_NAME.exec(name) ?? []
    if (undone || (root !== undefined && id !== shortName(root))) continue
    const folder = path.join(journalsFolder(), name)
    const journal = readStored(path.join(folder, JOURNAL_NAME), FORMAT)
    if (journal && (root ?? journal.root) === journal.root) return { folder, journal }
  }
  return undefined
}

/** Where a journal goes once it is undone, if it still holds the only copy of something. */
export function retiredFolder(folder: string): string {
  return `${folder}.undone`
}

async function describeChanges({ root, changes }: Run, folder: string, pace: Pace): Promise<JournalEntry[]> {
  const entries: JournalEntry[] = []
  const isSmall = changes.length <= SMALL_RUN.entries
  for (const { action, entry, file, before } of changes) {
    const relative = toPosix(isInside(root, file) ? file.slice(root.length).replace(/^[\\/]/, '') : file)
    // The name of what is deleted is part of its copy.
    const described: JournalEntry = {
      path: action === 'delete' ? relative : sealedPath(relative),
      isSecret: entry.secret || undefined,
    }
    if (before) {
      const { type, mode, target, copyFrom } = entryFromDisk(entry.path, file, before) as PlanEntry
      const saved = copyFrom && action !== 'chmod' ? String(entries.length) : undefined
      if (saved) await saveCopy(file, path.join(folder, saved), before.size, isRecordPart(entry.path))
      described.before = { type, mode, target, saved }
    }
    if (before && action === 'chmod') {
      described.onlyMode = true
      described.after = { type: entry.type, mode: modeAfter(entry, before) }
    } else if (isSmall && isShortText(entry)) {
      described.after = { type: 'file', text: (entry.content as string | undefined) ?? '' }
    } else if (action !== 'delete') {
      const hash = entry.type === 'file' ? hashOfEntry(entry) : undefined
      described.after = {
        type: entry.type,
        target: entry.target && sealed(entry.target),
        hash: typeof hash === 'object' ? await hash : hash,
      }
    }
    entries.push(described)
    if (pace.isDue) await pace.breathe()
  }
  return entries
}

/** Nobody edits a part of a record in place, so a second name for it is as good as a copy. */
async function saveCopy(from: string, to: string, size: number, mayLink: boolean): Promise<void> {
  if (mayLink && attempt(() => fs.linkSync(from, to))) return
  // Waiting for another thread takes longer than copying a small file.
  if (size <= MEGABYTE) fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE)
  else await fs.promises.copyFile(from, to, fs.constants.COPYFILE_FICLONE)
}

function isShortText({ type, action, secret, copyFrom, content = '' }: PlanEntry): boolean {
  return type === 'file' && !action && !secret && !copyFrom && isText(content) && content.length <= SMALL_RUN.characters
}

function runNames(): string[] {
  return namesIn(journalsFolder()).filter((name) => RUN_NAME.test(name))
}

function journalsFolder(): string {
  const folder = path.join(userFolder('state'), 'undo')
  const former = formerStateFolder()
  if (former && !inspect(folder) && inspect(path.join(former, 'undo'))) {
    attempt(() => {
      fs.mkdirSync(path.dirname(folder), { recursive: true })
      fs.renameSync(path.join(former, 'undo'), folder)
    })
  }
  return folder
}
