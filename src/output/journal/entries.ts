import fs from 'node:fs'
import path from 'node:path'
import { entryFromDisk, hashOfEntry } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { isInside, toPosix } from '../../shared/disk.js'
import { isText } from '../../shared/json.js'
import { MEGABYTE } from '../../shared/limits.js'
import type { Pace } from '../../shared/pace.js'
import { isRecordPart } from '../../shared/record-paths.js'
import { holdsSecret } from '../../shared/secrets.js'
import { attempt } from '../../shared/system-errors.js'
import type { DiskChange } from '../change.js'
import { modeAfter } from '../fate.js'
import type { OpenJournal } from './open.js'
import { sealed, sealedPath } from './sealed-names.js'
import type { JournalEntry } from './stored.js'

const SMALL_RUN = { entries: 100, characters: 8192 }

/** The entries for changes that tpl is about to make. What they replace is copied beside the journal. */
export async function entriesFor(changes: DiskChange[], journal: OpenJournal, pace: Pace): Promise<JournalEntry[]> {
  const { root } = journal.content
  const { folder } = journal
  const entries: JournalEntry[] = []
  const isSmall = changes.length <= SMALL_RUN.entries
  for (const { action, entry, file, before } of changes) {
    const relative = toPosix(isInside(root, file) ? file.slice(root.length).replace(/^[\\/]/, '') : file)
    // The journal keeps a short text as it is, so text is checked here, whichever plan it comes from.
    const isSecret = entry.secret || (isText(entry.content) && holdsSecret(entry.content))
    // The name of what is deleted is part of its copy.
    const described: JournalEntry = {
      path: action === 'delete' ? relative : sealedPath(relative),
      isSecret: isSecret || undefined,
    }
    if (before) {
      const { type, mode, target, copyFrom } = entryFromDisk(entry.path, file, before) as PlanEntry
      const saved = copyFrom && action !== 'chmod' ? journal.nameForCopy() : undefined
      if (saved) await saveCopy(file, path.join(folder, saved), before.size, isRecordPart(entry.path))
      described.before = { type, mode, target, saved }
    }
    if (before && action === 'chmod') {
      described.onlyMode = true
      described.after = { type: entry.type, mode: modeAfter(entry, before) }
    } else if (isSmall && !isSecret && isShortText(entry)) {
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

function isShortText({ type, action, copyFrom, content = '' }: PlanEntry): boolean {
  return type === 'file' && !action && !copyFrom && isText(content) && content.length <= SMALL_RUN.characters
}
