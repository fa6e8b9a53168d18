import fs from 'node:fs'
import path from 'node:path'
import type { PlanEntry } from '../render/plan/plan.js'
import { IS_WINDOWS, inspect, inspectTarget, typeOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { MEGABYTE } from '../shared/limits.js'
import type { Pace, Progress } from '../shared/pace.js'
import { attempt, explain, systemCode } from '../shared/system-errors.js'
import type { DiskChange } from './change.js'
import { modeAfter } from './fate.js'
import type { Owners } from './owners.js'

const COPY_AT_ONCE_BYTES = 16 * MEGABYTE

/**
 * Writes everything new under temporary names. `staged` gives the name for each change that is not nested.
 * The contents of a new folder go straight into it, so one rename will bring them all.
 */
export async function stage(
  changes: DiskChange[],
  staged: Map<DiskChange, string>,
  owners: Owners | undefined,
  pace: Pace,
): Promise<void> {
  const folders = new Map<string, string>()
  const closing: [folder: string, mode: number][] = []
  for (const [done, change] of changes.entries()) {
    const { entry, file } = change
    const progress: Progress = { phase: 'writing', done, total: changes.length }
    const cut = file.lastIndexOf(path.sep)
    const place = staged.get(change) ?? `${folders.get(file.slice(0, cut))}${file.slice(cut)}`
    const before = change.before && typeOf(change.before) === entry.type ? change.before : undefined
    const mode = before ? modeAfter(entry, before) : (entry.mode ?? modeOfCopy(entry))
    try {
      if (entry.type === 'dir') {
        fs.mkdirSync(place)
        folders.set(file, place)
      } else if (entry.type === 'link' && IS_WINDOWS) linkOnWindows(change, place, changes)
      else if (entry.type === 'link') fs.symlinkSync(entry.target ?? '', place)
      else if (entry.copyFrom === undefined) writeFile(entry, place, mode)
      else await copyFile(entry.copyFrom, place, pace, progress)

      if (before) attempt(() => fs.lchownSync(place, before.uid, before.gid))
      owners?.set(entry, place)
      // A folder gets its mode early, for setgid to reach its children, but stays writable until they are in.
      if (mode !== undefined && entry.type !== 'link') fs.chmodSync(place, entry.type === 'dir' ? mode | 0o700 : mode)
      if (mode !== undefined && entry.type === 'dir' && (mode & 0o700) !== 0o700) closing.push([place, mode])
    } catch (error) {
      throw explain(error, 'write', file)
    }
    if (pace.isDue) await pace.breathe(progress)
  }
  for (const [folder, mode] of closing.reverse()) fs.chmodSync(folder, mode)
}

/** A copy comes with the mode of its source, unless it is to take only the run bit. */
function modeOfCopy({ copyFrom, executable }: PlanEntry): number | undefined {
  return copyFrom === undefined || executable === undefined
    ? undefined
    : (executable ? 0o777 : 0o666) & ~process.umask()
}

function writeFile({ content = '', executable }: PlanEntry, place: string, mode: number | undefined): void {
  fs.writeFileSync(place, content, { encoding: 'utf8', flag: 'wx', mode: mode ?? (executable ? 0o777 : 0o666) })
}

/** Large files go piece by piece, so that Ctrl-C need not wait for the end. */
async function copyFile(from: string, to: string, pace: Pace, progress: Progress): Promise<void> {
  const { COPYFILE_EXCL, COPYFILE_FICLONE } = fs.constants
  const { size, mode } = fs.statSync(from)
  if (size <= COPY_AT_ONCE_BYTES) return fs.copyFileSync(from, to, COPYFILE_EXCL | COPYFILE_FICLONE)
  const buffer = Buffer.allocUnsafe(MEGABYTE)
  const source = fs.openSync(from, 'r')
  let target: number | undefined
  try {
    target = fs.openSync(to, 'wx', mode)
    for (let length = fs.readSync(source, buffer); length > 0; length = fs.readSync(source, buffer)) {
      fs.writeFileSync(target, buffer.subarray(0, length))
      if (pace.isDue) await pace.breathe(progress)
    }
  } finally {
    fs.closeSync(source)
    if (target !== undefined) fs.closeSync(target)
  }
}

function linkOnWindows(change: DiskChange, place: string, changes: DiskChange[]): void {
  try {
    fs.symlinkSync(change.entry.target ?? '', place, linkType(change, changes))
  } catch (error) {
    if (systemCode(error) !== 'EPERM') throw error
  }
  // Wine reports success, and makes nothing.
  if (inspect(place)) return
  throw new TplError('io', `cannot make the link ${change.file}`, {
    file: change.file,
    hint: 'nothing was written; on Windows, links need Developer Mode or an administrator, and a disk that has them',
  })
}

/** Windows needs to know whether a link is to a folder, which may not be in place yet. */
function linkType({ entry, file }: DiskChange, changes: DiskChange[]): 'dir' | 'file' {
  const destination = path.resolve(path.dirname(file), entry.target ?? '')
  const planned = changes.find((change) => change.file === destination)
  return (planned ? planned.entry.type === 'dir' : inspectTarget(destination)?.isDirectory()) ? 'dir' : 'file'
}
