import path from 'node:path'
import { inspectTarget, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { quoteForShell } from '../shared/shell.js'
import { SUBMODULE_MARK } from '../spec/git-stand-ins.js'
import { GroupFiles } from '../spec/group-files.js'
import { isForeignSpec, parseGroup, specIn } from '../spec/load.js'
import type { Group } from '../spec/model.js'
import type { GitOrigin } from '../spec/origin.js'
import { freshOrCached } from './git/fetch.js'
import type { Mirror } from './git/mirror.js'
import { COMMIT_ID, type GitSource, gitSourceOf, originAt } from './git/source.js'
import { loadGroupAt } from './load.js'
import type { FindOptions } from './options.js'
import { releaseAt } from './release.js'
import { slotNames } from './slots.js'

export async function loadGitSource(source: GitSource, options: FindOptions): Promise<Group> {
  const { folder, commit } = await freshOrCached(source, options)
  const mirrored = await copierRelease(source, folder, commit, options)
  if (mirrored) return loadCommit(mirrored.mirror, mirrored.git, undefined, options)
  const isStarter = (options.takesStarters && hasNoGroup(folder)) || undefined
  if (isStarter) options.onWarning?.(starterNote(source))
  const group = await (isStarter ? starterIn(folder) : loadGroupAt(requireSpec(folder, source)))
  const git = { ...originAt(source, commit), isStarter }
  const release = group.foreign && (await releaseAt(git))
  const origin = { kind: 'git', source: source.shown, git, release, home: git.folder && path.dirname(folder) } as const
  return { ...group, name: nameFromGit(group, source), origin }
}

/** Nothing unless `fetched` is a copier template. With no ref, such a one is taken at its newest tag. */
export async function copierRelease(
  source: GitSource,
  fetched: string,
  commit: string,
  options: FindOptions,
  spec = specIn(fetched)?.file,
): Promise<{ mirror: Mirror; git: GitOrigin } | undefined> {
  if (!spec || !isForeignSpec(spec) || !path.basename(spec).startsWith('copier')) return undefined
  const [{ Mirror }, { resolvePin }] = await Promise.all([import('./git/mirror.js'), import('./git/pin.js')])
  const mirror = await Mirror.open(source, options)
  // The tags of a repository of several groups say nothing about this one.
  const followsTags = (source.ref === undefined && source.folder === '.') || undefined
  const resolved = followsTags && (await resolvePin(mirror, source, { followsTags }))
  return { mirror, git: { ...originAt(source, commit), followsTags, ...resolved } }
}

/** The group at one commit. The groups that it uses are first looked for beside it, in the same commit. */
export async function loadCommit(
  mirror: Mirror,
  given: GitOrigin,
  registry?: string,
  options: FindOptions = {},
): Promise<Group> {
  const source = gitSourceOf(given)
  const { folder } = await mirror.checkOut(source, given.commit)
  const isNewStarter = options.takesStarters && !registry && !given.spec && hasNoGroup(folder)
  if (isNewStarter) options.onWarning?.(starterNote(source))
  const git = isNewStarter ? { ...given, isStarter: true } : given
  // A record or a shared registry's note could name any file as the spec.
  const location = (): string =>
    git.spec ? new GroupFiles(realPathOf(folder)).require(git.spec).file : requireSpec(folder, source)
  const group = await (git.isStarter ? starterIn(folder) : loadGroupAt(location()))
  return {
    ...group,
    name: nameFromGit(group, source),
    origin: {
      kind: 'git',
      source: source.shown,
      git,
      release: group.foreign && (await releaseAt(git, mirror)),
      home: git.folder ? path.dirname(folder) : undefined,
      registry: registry ? { name: registry, kind: 'git', source: git.url } : undefined,
    },
  }
}

/** A spec with no name is called after its folder, which at the top of a checkout is only a commit id. */
export function nameFromGit(group: Group, { publicUrl }: GitSource): string {
  return COMMIT_ID.test(group.name) ? path.posix.basename(publicUrl, '.git') : group.name
}

export function requireSpec(fetched: string, { shown }: GitSource): string {
  if (specIn(fetched)) return fetched
  if (inspectTarget(path.join(fetched, SUBMODULE_MARK))) {
    throw new TplError('git', `${shown} is a git submodule, which tpl does not fetch`, {
      hint: 'name its own repository',
    })
  }
  const inside = groupInside(fetched)
  const hint = inside
    ? `name a group in it, as in //${inside}, or take them all with \`tpl registry add\``
    : `name the group's folder after //; \`tpl ${quoteForShell(shown)} -d <dir>\` copies plain files`
  throw new TplError('not-found', `${shown} has no spec.yml`, { hint })
}

function groupInside(fetched: string): string | undefined {
  return slotNames(fetched).find((name) => specIn(path.join(fetched, name)))
}

function hasNoGroup(fetched: string): boolean {
  return (
    inspectTarget(fetched)?.isDirectory() === true &&
    !specIn(fetched) &&
    !groupInside(fetched) &&
    !inspectTarget(path.join(fetched, SUBMODULE_MARK))
  )
}

function starterIn(folder: string): Promise<Group> {
  return parseGroup({ file: path.basename(folder), text: 'tree: {$copy: .}' }, realPathOf(folder))
}

function starterNote({ shown }: GitSource): string {
  return `${shown} has no spec.yml, so its files are copied as they are`
}
