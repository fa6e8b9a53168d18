import fs from 'node:fs'
import path from 'node:path'
import { leavesOutput } from '../render/plan/paths.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { inspect, isInside, relativePath, toPosix } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { LOCK_NAME, TEMPORARY_PREFIX } from '../shared/lock.js'
import type { DiskChange } from './change.js'

/** Also the spellings that Windows and macOS take for `.git`. */
const GIT_FOLDER = /^(?:\.git|git~1)[. ]*(?::.*)?$/i
const IGNORED_BY_MACOS = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g
const MOST_LINK_HOPS = 40
const SETUID = 0o4000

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
  const real = fs.realpathSync.native(link)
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

/** Follows each new link as the system will once the plan is written: `a/..` is not `.` if `a` is a link. */
export function refuseEscapingLinks(changes: DiskChange[], root: string): void {
  const links = changes.filter(
    ({ entry, action }) => entry.type === 'link' && /^(?:create|overwrite|conflict)$/.test(action),
  )
  const planned = new Map(links.map(({ file, entry }) => [file.toLowerCase(), entry.target ?? '']))
  const exact = new Map(links.map(({ file, entry }) => [file, entry.target ?? '']))
  for (const { file, entry } of links) {
    // Checked both ways, since only some file systems tell upper from lower case.
    const ends = [(at: string) => exact.get(at), (at: string) => planned.get(at.toLowerCase())].map((lookUp) =>
      destinationOf(file, entry.target ?? '', lookUp),
    )
    if (ends.some((end) => end !== undefined && !isInside(root, end))) {
      throw needsTrust(`the link "${entry.path}" points outside the output folder, to ${entry.target}`, entry)
    }
  }
}

/** Nothing for a loop, which leads nowhere. */
function destinationOf(
  link: string,
  target: string,
  plannedAt: (file: string) => string | undefined,
): string | undefined {
  let place = path.dirname(link)
  const pending: string[] = []
  const enter = (next: string): void => {
    const { root } = path.parse(next)
    if (root) place = path.resolve(place, root)
    pending.push(...toPosix(next.slice(root.length)).split('/').reverse())
  }
  enter(target)
  for (let hops = 0, name = pending.pop(); name !== undefined; name = pending.pop()) {
    const file = path.join(place, name)
    const next = plannedAt(file) ?? (inspect(file)?.isSymbolicLink() ? fs.readlinkSync(file) : undefined)
    if (next === undefined) place = file
    else if (++hops > MOST_LINK_HOPS) return undefined
    else enter(next)
  }
  return place
}
