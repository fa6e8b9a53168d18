import path from 'node:path'
import { Repository } from '../../registry/git/repository.js'
import { gitSourceOf } from '../../registry/git/source.js'
import { versionOfTag } from '../../registry/git/versions.js'
import { gitOriginOf } from '../../registry/origin.js'
import { splitName } from '../../registry/source-text.js'
import { IS_WINDOWS, realPathOf, relativePath } from '../../shared/disk.js'
import type { Group } from '../../spec/model.js'
import type { GitOrigin } from '../../spec/origin.js'
import { groupsIn } from '../../spec/uses.js'
import type { GroupRef } from '../record/generation.js'

/** How the record of the project in `root` names a group. */
export async function describeGroup(group: Group, root: string): Promise<GroupRef> {
  const { kind, source, registry } = group.origin ?? { kind: 'name', source: group.name }
  const relative = kind === 'path' ? relativePath(root, realPathOf(source)) : ''
  // On Windows no relative path leads to another drive.
  const byPath = path.isAbsolute(relative) ? group.name : `./${relative}`.replace(/^\.\/(?=\.\.(?:\/|$))/, '')
  const git = await gitOriginOf(group)
  const date = git && (git.date ?? (await new Repository(gitSourceOf(git), {}).dateOf(git.commit)))
  const tag = git?.tag ?? (versionOfTag(git?.ref) && git?.ref)
  const ref = {
    name: group.name,
    source: kind === 'path' ? byPath : respelled(source, group.name),
    registry: registry?.name,
  }
  return withVersion(ref, group, git && { ...git, tag, date })
}

/** Windows finds a group by its name in any case, but a teammate's system may not. */
function respelled(source: string, name: string): string {
  const [, typed] = splitName(source)
  return IS_WINDOWS && typed.toLowerCase() === name.toLowerCase() ? source.slice(0, -typed.length) + name : source
}

/** The groups that it takes from registries, but for those of its own commit, which come with it. */
export async function describeUses(group: Group, own: GroupRef, root: string): Promise<GroupRef[]> {
  const uses = new Map<string, GroupRef>()
  for (const used of groupsIn(group).slice(1)) {
    const { kind, registry, source = '' } = used.origin ?? {}
    if (kind === 'path' || !registry || uses.has(source)) continue
    const ref = await describeGroup(used, root)
    const isBeside = own.origin && ref.origin?.commit === own.origin.commit && registry.name === own.registry
    // A commit that was fetched for this run is in no registry of this machine.
    if (!isBeside && (registry.kind !== 'git' || ref.origin)) uses.set(source, { ...ref, source })
  }
  return [...uses.values()]
}

/** Sets what changes from one update to the next, in the order that the record shows it. */
export function withVersion({ name, source, registry }: GroupRef, group: Group, git?: GitOrigin): GroupRef {
  const { url = '', folder, spec, isStarter, ref, range, followsTags, tag, commit = '', date } = git ?? {}
  const origin = git && { url, folder, spec, isStarter, ref, range, followsTags, tag, commit, date }
  return { name, source, registry, version: group.version ?? versionOfTag(tag), origin }
}

/** A tag is what was asked for, even if its author forgot to raise the version in the spec. */
export function versionOf({ version, origin }: GroupRef): string | undefined {
  return versionOfTag(origin?.tag) ?? version
}

/** A version for a message: its number, else its commit. */
export function versionLabel(ref: GroupRef): string | undefined {
  return versionOf(ref) ?? ref.origin?.commit.slice(0, 7)
}
