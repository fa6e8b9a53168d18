import path from 'node:path'
import { inspectTarget, isInside, realPathOf } from '../shared/disk.js'
import { collect, TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { attempt } from '../shared/system-errors.js'
import { loadGroupAt, specIn } from '../spec/load.js'
import type { Group, Origin } from '../spec/model.js'
import { linkUses } from '../spec/uses.js'
import { cachedFolder } from './git/cache.js'
import type { GitOptions } from './git/fetch.js'
import { COMMIT_ID, type GitSource, isGitSource, parseGitSource } from './git/source.js'
import { type LookUpOptions, registries, registryNamed, unavailable } from './registries.js'
import { findSlot, type Slot, slotNames } from './slots.js'

export interface FindOptions extends LookUpOptions, GitOptions {
  /** More names to offer for a mistyped one. */
  alsoSuggest?: string[]
}

const MOST_TRIES = 100

export function isPath(source: string): boolean {
  return /^\.{1,2}(?:[\\/]|$)/.test(source) || path.isAbsolute(source)
}

export function splitName(source: string): [registry: string | undefined, name: string] {
  const [, registry, name = source] = /^([^/]+)\/([^/]+)$/.exec(source) ?? []
  return [registry, name]
}

/** A spec with no name is called after its folder, which at the top of a checkout is only a commit id. */
export function nameFromGit(group: Group, { publicUrl }: GitSource): string {
  return COMMIT_ID.test(group.name) ? path.posix.basename(publicUrl, '.git') : group.name
}

export function requireSpec(fetched: string, { shown }: GitSource): string {
  if (specIn(fetched)) return fetched
  const [inside] = slotNames(fetched).filter((name) => specIn(path.join(fetched, name)))
  const hint = inside
    ? `name a group in it, as in //${inside}, or take them all with \`tpl registry add\``
    : "name the group's folder after //"
  throw new TplError('not-found', `${shown} has no spec.yml`, { hint })
}

/** Loads a group by name, `registry/name`, path or git source, with the groups that it uses. */
export async function findGroup(source: string, options: FindOptions = {}): Promise<Group> {
  return withUses(await findAlone(source, options), options)
}

export async function withUses(group: Group, options: FindOptions): Promise<Group> {
  const checks = (await linkUses(group, (used, user) => findUsed(used, user, options))).map(
    (one) => one.origin?.wasReplaced,
  )
  return { ...group, origin: group.origin && { ...group.origin, wasReplaced: () => checks.some((check) => check?.()) } }
}

/** Runs a task on a group, and again on the new version if a teammate publishes one meanwhile. */
export async function onOneVersion<T>(
  source: string,
  options: FindOptions,
  task: (group: Group) => Promise<T>,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    const group = await findGroup(source, options)
    try {
      return await task(group)
    } catch (error) {
      const isFinal = error instanceof TplError && ['command-failed', 'interrupted'].includes(error.code)
      if (isFinal || tries === MOST_TRIES || !group.origin?.wasReplaced?.()) throw error
    }
  }
}

/** The folder of a git source: fresh if the remote answers, else as cached. A commit never needs a second fetch. */
async function gitFolder(source: GitSource, options: FindOptions): Promise<string> {
  const cached = collect([], () => cachedFolder(source))
  if (cached && COMMIT_ID.test(source.ref ?? '')) return cached
  try {
    return await (await import('./git/fetch.js')).fetchSource(source, options)
  } catch (error) {
    if (!cached || !(error instanceof TplError) || error.code !== 'git') throw error
    options.onWarning?.(`${error.message}; using the cached copy`)
    return cached
  }
}

/** Where a name leads: the first registry that has it, or the one that is named. */
function locateName(source: string, options: FindOptions): { name: string; home: string; slot: Slot } | undefined {
  const [registryName, name] = splitName(source)
  for (const registry of registries(options)) {
    if (registryName !== undefined && registry.name !== registryName) continue
    if (registry.problem) options.onWarning?.(unavailable(registry))
    const problems: TplError[] = []
    const slot = collect(problems, () => findSlot(registry, name))
    if (slot && registry.folder) return { name, home: registry.folder, slot }
    if (problems[0] && problems[0].code !== 'io') throw problems[0]
    if (problems[0]) options.onWarning?.(unavailable({ ...registry, problem: problems[0].message }))
  }
  return undefined
}

export function noSuchGroup(source: string, options: FindOptions): TplError {
  const quiet = { ...options, onWarning: undefined }
  const [registryName, name] = splitName(source)
  const names = [...(options.alsoSuggest ?? [])]
  for (const { folder } of registryName === undefined ? registries(quiet) : [registryNamed(registryName, quiet)]) {
    attempt(() => names.push(...(folder ? slotNames(folder) : [])))
  }
  const hint = suggest(
    name,
    names.filter((one) => one !== name),
    '`tpl list` shows the groups, and `tpl help` the commands; a path starts with ./',
  )
  return new TplError('not-found', `there is no group "${source}"`, { hint })
}

async function findAlone(source: string, options: FindOptions): Promise<Group> {
  if (isGitSource(source)) {
    const git = parseGitSource(source)
    const group = await loadAs(requireSpec(await gitFolder(git, options), git), { kind: 'git', source: git.shown })
    return { ...group, name: nameFromGit(group, git) }
  }
  const location = options.cwd === undefined ? source : path.resolve(options.cwd, source)
  const named = isPath(source) ? undefined : await loadNamed(source, () => locateName(source, options))
  if (named) return named
  const stats = inspectTarget(location)
  const isGroupThere = stats?.isDirectory() ? specIn(location) : stats && /\.ya?ml$/i.test(source)
  if (!isPath(source) && !isGroupThere) throw noSuchGroup(source, options)
  return loadAs(location, { kind: 'path', source: path.resolve(location) })
}

/** Reads again if a teammate replaces the group meanwhile, so that it is one version throughout. */
async function loadNamed(source: string, locate: () => ReturnType<typeof locateName>): Promise<Group | undefined> {
  for (let tries = 1; ; tries++) {
    const found = locate()
    if (!found) return undefined
    const { location, wasReplaced } = found.slot
    const isSettled = (): boolean => tries === MOST_TRIES || !wasReplaced()
    try {
      const group = await loadAs(location, { kind: 'name', source, home: found.home, wasReplaced })
      if (isSettled()) return { ...group, name: found.name }
    } catch (error) {
      if (isSettled()) throw error
    }
  }
}

/** A group reaches others by name, its own registry first; by `../name`; or by a path inside itself. */
async function findUsed(source: string, user: Group, options: FindOptions): Promise<Group> {
  const { root } = user.files
  const inside = path.resolve(root, source)
  if (isPath(source) && isInside(root, realPathOf(inside))) {
    return loadAs(inside, { ...user.origin, kind: 'path', source: inside })
  }
  const name = source.replace(/^\.\.\/(?=[^/]+\/?$)/, '').replace(/\/$/, '')
  if (isGitSource(source) || isPath(name)) {
    const hint = 'register that group with `tpl add`, and use it by its name'
    throw new TplError('unsafe-path', '$use takes a name, ../name or a folder inside the group', { hint })
  }
  const beside = (home: string | undefined) => (): ReturnType<typeof locateName> => {
    const slot = findSlot({ folder: home, kind: 'folder' }, name)
    return slot && home ? { name, home, slot } : undefined
  }
  const registered = (): ReturnType<typeof locateName> => locateName(name, options)
  const neighbour = beside(path.dirname(root))
  for (const locate of name === source ? [beside(user.origin?.home), registered, neighbour] : [neighbour, registered]) {
    const group = await loadNamed(name, locate)
    if (group) return group
  }
  throw noSuchGroup(name, options)
}

async function loadAs(location: string, origin: Origin): Promise<Group> {
  return { ...(await loadGroupAt(location)), origin }
}
