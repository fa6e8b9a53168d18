import path from 'node:path'
import { inspectTarget } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { hideCredentials } from '../shared/urls.js'
import { isArchive, noSpecIn, notUnpacked, specIn } from '../spec/load.js'
import type { Group } from '../spec/model.js'
import { loadNamed, locateName, MOST_TRIES, noSuchGroup, type Place } from './by-name.js'
import { isGitSource, parseGitSource } from './git/source.js'
import { loadGroupAt } from './load.js'
import type { FindOptions } from './options.js'
import { isPath, splitVersion } from './source-text.js'
import { withUses } from './used.js'

/** Loads a group by name, `registry/name`, path or git source, each but a path with any `@version`, with the groups that it uses. */
export async function findGroup(source: string, options: FindOptions = {}): Promise<Group> {
  return withUses(await findAlone(source, options), options)
}

/** Runs a task on a group, and again on the new version if a teammate publishes one meanwhile. */
export async function onOneVersion<Found extends { group: Group }, T>(
  find: () => Promise<Found>,
  task: (found: Found) => Promise<T>,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    const found = await find()
    try {
      return await task(found)
    } catch (error) {
      const isFinal = error instanceof TplError && ['command-failed', 'interrupted'].includes(error.code)
      if (isFinal || tries === MOST_TRIES || !found.group.origin?.wasReplaced?.()) throw error
    }
  }
}

/** Without the groups that it uses. */
export async function findAlone(source: string, options: FindOptions): Promise<Group> {
  if (isGitSource(source)) return findInGit(source, options)
  const location = options.cwd === undefined ? source : path.resolve(options.cwd, source)
  const named = isPath(source) ? undefined : await loadNamed(source, () => locateName(source, options))
  if (named) {
    warnOfHiddenGenerator(source, named, options)
    return named
  }
  const stats = inspectTarget(location)
  const isGroupThere = stats?.isDirectory() ? specIn(location) : stats && /\.ya?ml$/i.test(source)
  if (isPath(source) || isGroupThere) {
    return { ...(await loadGroupAt(location)), origin: { kind: 'path', source: path.resolve(location) } }
  }
  const inProject = (): Place | undefined => locateName(source, { cwd: options.dir })
  const found =
    (await findVersion(source, options)) ?? (options.dir === undefined ? undefined : await loadNamed(source, inProject))
  if (found) return found
  if (stats && isArchive(source)) throw notUnpacked(source)
  if (stats?.isDirectory() && !options.meanings?.has(source))
    throw noSpecIn(location, `there is no group "${source}", and the folder of that name`)
  throw noSuchGroup(source, options)
}

/** A project that only `-d` names comes last, though the user may well mean its own group. */
function warnOfHiddenGenerator(source: string, { origin }: Group, { dir, onWarning }: FindOptions): void {
  const registry = origin?.registry
  if (dir === undefined || !registry || registry.kind === 'project' || source.includes('/')) return
  if (!locateName(`project/${source}`, { cwd: dir })) return
  onWarning?.(`this is ${registry.name}/${source}; for the project's own group of that name, write project/${source}`)
}

async function findInGit(source: string, options: FindOptions): Promise<Group> {
  const asTyped = async (): Promise<Group> =>
    (await import('./from-git.js')).loadGitSource(parseGitSource(source), options)
  try {
    return (await findVersion(source, options)) ?? (await asTyped())
  } catch (error) {
    if (isArchive(source) && error instanceof TplError && error.code === 'git')
      throw notUnpacked(hideCredentials(source))
    if (!splitVersion(source)[1] || !(error instanceof TplError) || error.line) throw error
    // The @ may be part of a folder's name after all.
    return asTyped().catch(() => Promise.reject(error))
  }
}

async function findVersion(source: string, options: FindOptions): Promise<Group | undefined> {
  const [bare, range] = splitVersion(source)
  return range === undefined ? undefined : (await import('./by-version.js')).loadVersion(bare, range, options)
}
