import path from 'node:path'
import { TplError } from '../../shared/errors.js'
import { newestTag } from '../../shared/pep440.js'
import type { GitOrigin } from '../../spec/origin.js'
import type { Mirror } from './mirror.js'
import { RefGone } from './run.js'
import { type GitSource, withRef } from './source.js'
import { isRange, newestIn, type VersionTag, versionsOf } from './versions.js'

/** Which version of a group is wanted. */
export type Pin = Pick<GitOrigin, 'ref' | 'range' | 'followsTags'>
export type Resolved = Pick<GitOrigin, 'commit' | 'tag'>

const MOST_LISTED = 8

/** What `--ref` means. A branch may well be called `1.x`, so a ref of that very name comes first. */
export function readPin(mirror: Mirror, text: string): Pin {
  if (text === 'HEAD') return {}
  return isRange(text) && !mirror.tipOf(text) && !/^\d{7,}$/.test(text) ? { range: text } : { ref: text }
}

/** Nothing if the mirror has no such version. */
export async function resolvePin(
  mirror: Mirror,
  source: GitSource,
  { ref, range, followsTags }: Pin,
): Promise<Resolved | undefined> {
  const newest = followsTags && !ref && !range ? newestTag(mirror.tags) : undefined
  if (newest) return { tag: newest, commit: mirror.tipOf(`refs/tags/${newest}`) as string }
  const versions = versionsIn(mirror, source)
  const { tag } = (range ? newestIn(versions, range) : versions.find(({ tag }) => tag === ref)) ?? {}
  if (range && !tag) return undefined
  let commit = mirror.tipOf(tag ? `refs/tags/${tag}` : ref)
  if (!commit && ref && /^[0-9a-f]{4,64}$/i.test(ref)) commit = await mirror.commitNamed(ref)
  if (!commit && ref && /\/|^[0-9a-f]{40,64}$/.test(ref)) commit = await mirror.fetchOther(ref)
  return commit ? { commit, tag } : undefined
}

export function versionsIn(mirror: Mirror, { folder, publicUrl }: GitSource): VersionTag[] {
  return versionsOf(mirror.tags, folder, path.posix.basename(folder === '.' ? publicUrl : folder, '.git'))
}

/** `hint` is for a ref; a range gets the versions that there are. */
export function noSuchPin(mirror: Mirror, source: GitSource, { ref, range }: Pin, hint?: string): TplError {
  if (!range) return new RefGone(withRef(source, ref), hint)
  const versions = versionsIn(mirror, source).map(({ version }) => version)
  const listed = `${versions.slice(0, MOST_LISTED).join(', ')}${versions.length > MOST_LISTED ? ', …' : ''}`
  return new TplError('not-found', `${withRef(source).shown} has no version ${range}`, {
    hint: listed
      ? `it has ${listed}`
      : 'versions are git tags such as v1.2.0, name@1.2.0 or name/v1.2.0, and it has none',
  })
}
