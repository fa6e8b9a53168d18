import fs from 'node:fs'
import path from 'node:path'
import { entryFromDisk, hashOfEntry, isSameContent } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { foldersUpFrom, inspect, removeTree } from '../../shared/disk.js'
import { MEGABYTE } from '../../shared/limits.js'
import { newToken } from '../../shared/lock.js'
import { Pace } from '../../shared/pace.js'
import { attempt } from '../../shared/system-errors.js'
import { type JournalEntry, lastJournal, writeJournal } from '../journal.js'
import { inScratch } from '../scratch.js'
import { sealed, sealedPath } from '../sealed-names.js'
import { changedPaths, type Watch } from './watch.js'

export interface Undoable {
  /** The paths that no diff may show. */
  secrets: Set<string>
  /** Hears of what cannot be taken back. */
  warnings: string[]
  batch?: string
}

const MOST_COPIES = { files: 20_000, bytes: 256 * MEGABYTE }

/**
 * Runs a task in which hooks change the user's files, and gives all of it one journal, whether it fails or not.
 * Nobody knows beforehand what a hook will touch, so the files that are there are copied first.
 */
export function undoably<T>(watch: Watch, run: Undoable, task: () => Promise<T>): Promise<T> {
  const { root } = watch
  return inScratch(async (scratch) => {
    const madeFolders = foldersUpFrom(root)
      .filter((folder) => !inspect(folder))
      .reverse()
    const earlier = lastJournal(root)?.folder
    const copies = copyAside(watch, scratch)
    try {
      return await task()
    } finally {
      const own = lastJournal(root)?.folder
      const files = changedPaths(watch.start, watch.look())
      const describe = (folder: string): Promise<JournalEntry[]> => describeAll(files, watch, copies, folder, run)
      const journal = { root, token: newToken(), batch: run.batch, madeFolders, changes: [], describe }
      if (files.length > 0) await writeJournal(journal, run.warnings, new Pace({}))
      if (own && own !== earlier && lastJournal(root)?.folder !== own) attempt(() => removeTree(own))
    }
  })
}

/** What was there, with each file's copy. Those that tpl itself may replace are always among them. */
function copyAside({ root, start, named }: Watch, scratch: string): Map<string, PlanEntry> {
  const copies = new Map<string, PlanEntry>()
  const needed = new Set(named)
  let bytes = 0
  for (const [file, { stats }] of start) {
    const entry = entryFromDisk(file, path.join(root, file), stats) as PlanEntry
    const copyFrom = entry.copyFrom && path.join(scratch, String(copies.size))
    const fits = needed.has(file) || (copies.size < MOST_COPIES.files && bytes + stats.size <= MOST_COPIES.bytes)
    const copy = (to: string): void => fs.copyFileSync(path.join(root, file), to, fs.constants.COPYFILE_FICLONE)
    if (copyFrom && !(fits && attempt(() => copy(copyFrom)))) continue
    copies.set(file, { ...entry, copyFrom })
    bytes += stats.size
  }
  return copies
}

async function describeAll(
  files: string[],
  { root, start, closed }: Watch,
  copies: Map<string, PlanEntry>,
  folder: string,
  { secrets, warnings }: Undoable,
): Promise<JournalEntry[]> {
  const entries: JournalEntry[] = []
  for (const file of files) {
    const [old, now] = [copies.get(file), entryFromDisk(file, path.join(root, file))]
    if (start.has(file) && !old) warnings.push(`a hook changed ${file}, which was too much to keep for \`tpl undo\``)
    const isLost = closed.has(file) && !now
    if (isLost) warnings.push(`a hook deleted ${file}/, which git ignores, so \`tpl undo\` has no copy of it`)
    if (isLost || (start.has(file) ? !old : !now)) continue
    const entry: JournalEntry = { path: now ? sealedPath(file) : file, isSecret: secrets.has(file) || undefined }
    if (old && now && (await isSameContent(old, now))) {
      const [before, after] = [old, now].map(({ type, mode }) => ({ type, mode }))
      if (old.mode !== now.mode) entries.push({ ...entry, before, after, onlyMode: true })
      continue
    }
    const saved = old?.copyFrom && String(entries.length)
    if (saved) fs.copyFileSync(old.copyFrom as string, path.join(folder, saved), fs.constants.COPYFILE_FICLONE)
    entry.before = old && { type: old.type, mode: old.mode, target: old.target, saved }
    const hash = now?.type === 'file' ? await hashOfEntry(now) : undefined
    entry.after = now && { type: now.type, target: now.target && sealed(now.target), hash }
    entries.push(entry)
  }
  return entries
}
