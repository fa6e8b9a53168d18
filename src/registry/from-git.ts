import path from 'node:path'
import { realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { GroupFiles } from '../spec/group-files.js'
import { loadGroupAt, specIn } from '../spec/load.js'
import type { GitOrigin, Group } from '../spec/model.js'
import { freshOrCached } from './git/fetch.js'
import type { Mirror } from './git/mirror.js'
import { COMMIT_ID, type GitSource, gitSourceOf, originAt } from './git/source.js'
import type { FindOptions } from './options.js'
import { slotNames } from './slots.js'

export async function loadGitSource(source: GitSource, options: FindOptions): Promise<Group> {
  const { folder, commit } = await freshOrCached(source, options)
  const group = await loadGroupAt(requireSpec(folder, source))
  const git = originAt(source, commit)
  const origin = { kind: 'git', source: source.shown, git, home: git.folder && path.dirname(folder) } as const
  return { ...group, name: nameFromGit(group, source), origin }
}

/** The group at one commit. The groups that it uses are first looked for beside it, in the same commit. */
export async function loadCommit(mirror: Mirror, git: GitOrigin, registry?: string): Promise<Group> {
  const source = gitSourceOf(git)
  const { folder } = await mirror.checkOut(source, git.commit)
  // A record or a shared registry's note could name any file as the spec.
  const location = git.spec ? new GroupFiles(realPathOf(folder)).require(git.spec).file : requireSpec(folder, source)
  const group = await loadGroupAt(location)
  return {
    ...group,
    name: nameFromGit(group, source),
    origin: {
      kind: 'git',
      source: source.shown,
      git,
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
  const [inside] = slotNames(fetched).filter((name) => specIn(path.join(fetched, name)))
  const hint = inside
    ? `name a group in it, as in //${inside}, or take them all with \`tpl registry add\``
    : "name the group's folder after //"
  throw new TplError('not-found', `${shown} has no spec.yml`, { hint })
}
