import path from 'node:path'
import { leavesOutput } from '../render/plan/paths.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { isInside, realPathOf, relativePath, resolveLinks, toPosix } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { LOCK_NAME, TEMPORARY_PREFIX } from '../shared/lock.js'
import { unlessRefused } from '../shared/system-errors.js'
import { trustFolder, userFolder } from '../shared/user-folders.js'
import { type DiskChange, writes } from './change.js'
import { modeAfter } from './fate.js'

/** Also the spellings that Windows and macOS take for `.git`. */
const GIT_FOLDER = /^(?:\.git|git~1)[. ]*(?::.*)?$/i
const IGNORED_BY_MACOS = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g
const SETUID = 0o4000
const SET_ID = 0o6000

export interface Output {
  /** The real path of the output folder. */
  root: string
  /** Its absolute path as the user named it. */
  named: string
  trust: boolean
}

/** An entry's path relative to the output folder, or absolute if it lies outside and that is trusted. */
export function confinedPath(entry: PlanEntry, { root, named, trust }: Output): string {
  if (entry.needsTrust && !trust) throw needsTrust(entry.needsTrust, entry)
  if (entry.type === 'file' && (entry.mode ?? 0) & SETUID && !trust) {
    throw needsTrust(`"${entry.path}" would run with its owner's rights (setuid)`, entry)
  }
  if (!leavesOutput(entry.path)) return entry.path
  const absolute = path.resolve(named, entry.path)
  const base = [named, root].find((folder) => isInside(folder, absolute))
  if (base) return relativePath(base, absolute) || '.'
  if (!trust) throw needsTrust(`"${entry.path}" leaves the output folder`, entry)
  return toPosix(absolute)
}

export function needsTrust(what: string, { at }: PlanEntry): TplError {
  return new TplError('needs-trust', what, { at, hint: 'if that is meant and you trust the source, pass --trust' })
}

export function isGitName(name: string): boolean {
  return GIT_FOLDER.test(name.replace(IGNORED_BY_MACOS, ''))
}

export function refuseReservedName(name: string, entry: PlanEntry): void {
  if (name[0] !== '.' && !/^git~|[^ -~]/i.test(name)) return
  if (isGitName(name)) {
    const hint = 'tpl never changes a .git folder; leave that to git'
    throw new TplError('unsafe-path', `"${entry.path}" would change .git`, { at: entry.at, hint })
  }
  if (name.toLowerCase() === LOCK_NAME || name.startsWith(TEMPORARY_PREFIX)) {
    throw new TplError('unsafe-path', `tpl keeps the name "${name}" for itself`, { at: entry.at, hint: 'rename it' })
  }
}

/** Where an existing link leads; nothing if that is outside the output folder. */
export function followInside(link: string, entry: PlanEntry, root: string): string | undefined {
  const real = resolveLinks(link)
  if (!isInside(root, real)) return undefined
  for (const name of path.relative(root, real).split(path.sep)) refuseReservedName(name, entry)
  return real
}

export function throughLink(entry: PlanEntry, link: string): TplError {
  return new TplError('unsafe-path', `"${entry.path}" lies behind the link ${link}, which leaves the output folder`, {
    at: entry.at,
    hint: 'remove the link, or run tpl on the folder it points to',
  })
}

export function refuseFillingSetuid({ action, entry, before }: DiskChange): void {
  if (action !== 'overwrite' && action !== 'modify') return
  if (before?.isFile() && entry.type === 'file' && modeAfter(entry, before) & before.mode & SET_ID) {
    throw needsTrust(
      `"${entry.path}" runs with its owner's or group's rights (setuid or setgid), and would get new content`,
      entry,
    )
  }
}

/**
 * A group that is written into a home folder must not reach what tpl acts on without asking: the list of trusted groups,
 * the git directories in the cache, and the journals, which name files to put back.
 */
export function refuseOwnFolders(changes: DiskChange[], root: string): void {
  const guarded = [
    [trustFolder(), 'remembers which groups you trust'],
    [userFolder('cache'), 'keeps what it has fetched'],
    [userFolder('state'), 'keeps its undo journals'],
  ] as const
  for (const [named, purpose] of guarded) {
    const folder = (unlessRefused(() => realPathOf(named)) ?? named).toLowerCase()
    const touches = (file: string): boolean => isInside(folder, file) || isInside(file, folder)
    if (!touches(root.toLowerCase())) continue
    const change = changes.find(
      (one) =>
        writes(one) &&
        (isInside(folder, one.file.toLowerCase()) || (one.entry.type === 'link' && touches(one.file.toLowerCase()))),
    )
    if (change) throw needsTrust(`"${change.entry.path}" is where tpl ${purpose}`, change.entry)
  }
}
