import fs from 'node:fs'
import path from 'node:path'
import { TplError } from './errors.js'
import { sleep } from './pace.js'
import { attempt, explain, systemCode } from './system-errors.js'

export const IS_WINDOWS = process.platform === 'win32'

export type EntryType = 'file' | 'dir' | 'link'

/** What is at a path, a link being itself; nothing if the path is free. */
export function inspect(file: string): fs.Stats | undefined {
  return statWith(fs.lstatSync, file)
}

/** What a path leads to; nothing if it is free or a dangling link. */
export function inspectTarget(file: string): fs.Stats | undefined {
  return statWith(fs.statSync, file)
}

function statWith(stat: fs.StatSyncFn, file: string): fs.Stats | undefined {
  try {
    return stat(file, { throwIfNoEntry: false })
  } catch (error) {
    if (systemCode(error) === 'ENOTDIR' || systemCode(error) === 'ELOOP') return undefined
    throw explain(error, 'look at', file)
  }
}

export function typeOf(stats: fs.Stats | fs.Dirent): EntryType {
  if (stats.isSymbolicLink()) return 'link'
  return stats.isDirectory() ? 'dir' : 'file'
}

export function modeOf(stats: fs.Stats): number {
  return stats.mode & 0o7777
}

export function isExecutable(mode: number | undefined): boolean {
  return ((mode ?? 0) & 0o100) !== 0
}

/** Lets whoever may read a file run it. */
export function withRunBits(mode: number): number {
  return mode | ((mode & 0o444) >> 2)
}

/** The names in a folder, in one order on every machine; none if there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort()
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return []
    throw explain(error, 'list', folder)
  }
}

/** The same, for a caller that must not pass over any of them. */
export function readableNamesIn(folder: string): string[] {
  const names = namesIn(folder)
  const unreadable = names.find((name) => isUnreadableName(folder, name))
  if (unreadable === undefined) return names
  throw unreadableName(path.join(folder, unreadable))
}

export function unreadableName(file: string): TplError {
  return new TplError('encoding', `the name of ${file} is not UTF-8`, {
    file,
    hint: 'rename it, for example with convmv',
  })
}

/** Node reads a byte that is not UTF-8 as U+FFFD, and then finds no file of that name. */
export function isUnreadableName(folder: string, name: string): boolean {
  return name.includes('\ufffd') && !inspect(path.join(folder, name))
}

/** Whether `file` is `folder` or lies below it. Both are absolute and normalised. */
export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep)
}

/** The real path of something that may not exist yet. */
export function realPathOf(file: string): string {
  const absolute = path.resolve(file)
  const parent = path.dirname(absolute)
  if (parent === absolute || inspectTarget(absolute)) return resolveLinks(absolute)
  return path.join(realPathOf(parent), path.basename(absolute))
}

/** The real path of something that exists. */
export function resolveLinks(file: string): string {
  try {
    return fs.realpathSync.native(file)
  } catch (error) {
    // Windows' own call, which also mends the case, fails for some paths that can well be used.
    if (!IS_WINDOWS) throw error
    return fs.realpathSync(file)
  }
}

/** Paths inside tpl use `/` on every system. */
export function toPosix(file: string): string {
  return IS_WINDOWS ? file.replaceAll('\\', '/') : file
}

export function relativePath(from: string, to: string): string {
  return toPosix(path.relative(from, to))
}

/** A folder and each one above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder)
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)]
}

/** Removes something that tpl made for itself, read-only folders included. Never follows a link. */
export function removeTree(file: string): void {
  const stats = inspect(file)
  if (!stats) return
  if (stats.isDirectory()) {
    if ((stats.mode & 0o700) !== 0o700) attempt(() => fs.chmodSync(file, 0o700))
    const names = fs.readdirSync(file)
    for (const name of names) removeTree(path.join(file, name))
    if (names.some((name) => name.includes('\ufffd'))) fs.rmSync(file, { recursive: true })
    else fs.rmdirSync(file)
  } else {
    // Windows may refuse to delete a read-only file.
    if (IS_WINDOWS && stats.isFile() && (stats.mode & 0o200) === 0) attempt(() => fs.chmodSync(file, 0o600))
    fs.unlinkSync(file)
  }
}

/** On Windows a virus scanner or an indexer often holds a new file for a moment. */
export function renameFirmly(from: string, to: string): void {
  for (let triesLeft = IS_WINDOWS ? 20 : 0; ; triesLeft--) {
    try {
      fs.renameSync(from, to)
      return
    } catch (error) {
      if (triesLeft === 0 || !['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error) ?? '')) throw error
      sleep(50)
    }
  }
}

/** Readers see the old file or the new one. Callers keep writers apart. */
export function writeWhole(file: string, text: string): void {
  fs.writeFileSync(`${file}.new`, text)
  renameFirmly(`${file}.new`, file)
}

/** Changes whenever a file is saved or replaced, or a folder gains or loses a name. */
export function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.isDirectory() ? stats.ctimeMs : ''}` : ''
}
