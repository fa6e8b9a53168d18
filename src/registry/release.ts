import type { Release } from '../spec/code.js'
import type { Group } from '../spec/model.js'
import type { GitOrigin } from '../spec/origin.js'
import type { Mirror } from './git/mirror.js'
import { gitSourceOf } from './git/source.js'
import { gitOriginOf } from './origin.js'

/** Templates of other tools write down where they came from, so that those tools can update the project. */

export async function releaseAt({ url, folder, ref, tag, commit }: GitOrigin, mirror?: Mirror): Promise<Release> {
  return {
    url: gitSourceOf({ url, folder }).shown,
    commit,
    ref,
    name: tag ?? (await mirror?.describe(commit)) ?? commit,
  }
}

/** For a group that was found in a registry. */
export async function withRelease(group: Group): Promise<Group> {
  const git = await gitOriginOf(group)
  return git && group.origin ? { ...group, origin: { ...group.origin, release: await releaseAt(git) } } : group
}
