import { loadCommit } from '../../registry/from-git.js'
import { cachedCommit } from '../../registry/git/cache.js'
import { notCached } from '../../registry/git/fetch.js'
import type { Mirror } from '../../registry/git/mirror.js'
import { noSuchPin, type Pin, type Resolved, readPin, resolvePin, versionsIn } from '../../registry/git/pin.js'
import { type GitSource, gitSourceOf, isGitSource } from '../../registry/git/source.js'
import { compareVersions, isRange, newestIn } from '../../registry/git/versions.js'
import { splitVersion } from '../../registry/source-text.js'
import { TplError } from '../../shared/errors.js'
import type { GitOrigin } from '../../spec/origin.js'
import type { GroupRef } from '../record/generation.js'
import { versionOf, withVersion } from './describe.js'
import { directionOf, wouldGoBack } from './direction.js'
import type { Found, LookUps } from './found.js'

/** `ref` is the user's `--ref`, which moves the pin and may go back. */
export async function findAtOrigin(
  recorded: GroupRef,
  origin: Omit<GitOrigin, 'commit'>,
  lookUps: LookUps,
  ref?: string,
): Promise<Found> {
  const source = gitSourceOf({ ...origin, ref: undefined })
  const mirror = await lookUps.mirrorOf(source)
  const pin: Pin = ref === undefined ? origin : readPin(mirror, ref)
  const named = ref === undefined ? recorded : { ...recorded, source: withPin(recorded.source, pin) }
  const place = gitSourceOf({ ...origin, ref: pin.ref }).shown + (pin.range ? `@${pin.range}` : '')
  const load = async ({ commit, tag }: Resolved): Promise<Found> => {
    const git = {
      ...origin,
      ref: pin.ref,
      range: pin.range,
      followsTags: pin.followsTags,
      tag,
      commit,
      date: await mirror.dateOf(commit),
    }
    const group = await loadCommit(mirror, git, recorded.registry)
    const found = withVersion(named, group, git)
    return {
      group: { ...group, name: recorded.name },
      ref: found,
      place,
      updatesFrom: group.foreign && recorded.origin && (await mirror.describe(recorded.origin.commit)),
      newest: newerThan(found, mirror, source),
      warnings: [],
    }
  }
  const resolved = await resolvePin(mirror, source, pin)
  if (mirror.isFresh) {
    if (!resolved)
      throw noSuchPin(mirror, source, pin, 'choose another with --ref; --ref HEAD follows the default branch')
    const found = await load(resolved)
    if (ref !== undefined || (await directionOf(found.ref, recorded, mirror)) !== 'older') return found
    throw wouldGoBack(found.ref, recorded, place)
  }

  const others = ref === undefined ? await otherCachedCommits(mirror, origin, recorded) : []
  let best: Found | undefined
  for (const candidate of resolved ? [resolved, ...others] : others) {
    const found = await load(candidate)
    if (ref !== undefined || (await directionOf(found.ref, best?.ref ?? recorded, mirror)) === 'not older') best = found
  }
  if (best) return fromCache(best, mirror.failure)
  const { message, hint } = mirror.failure ?? notCached(source)
  const isStale = resolved !== undefined || others.length > 0
  const stale = `${mirror.failure ? `${message}, and ` : ''}the cached copy is older than the record`
  throw new TplError('git', isStale ? stale : message, { hint })
}

export function fromCache(found: Found, failure: TplError | undefined): Found {
  if (!failure) return { ...found, cached: 'offline' }
  const warning = `could not look for a newer ${found.ref.name}, and used the cached copy: ${failure.message}`
  return { ...found, cached: 'unreachable', warnings: [...found.warnings, warning] }
}

/** What a registry or a plain generation last fetched, and the recorded commit itself. */
async function otherCachedCommits(
  mirror: Mirror,
  origin: Omit<GitOrigin, 'commit'>,
  recorded: GroupRef,
): Promise<Resolved[]> {
  const source = gitSourceOf(origin)
  const pointed =
    origin.range || origin.followsTags ? [] : [cachedCommit(source, 'shared'), cachedCommit(source, 'source')]
  const commits: Resolved[] = []
  for (const commit of new Set([...pointed, recorded.origin?.commit])) {
    if (commit && (await mirror.commitNamed(commit))) commits.push({ commit, tag: origin.tag })
  }
  return commits
}

/** A project that follows a branch gets all that is new, so only a pinned one can be behind the tags. */
function newerThan(found: GroupRef, mirror: Mirror, source: GitSource): string | undefined {
  const { ref, range } = found.origin ?? {}
  const isPinned = range !== undefined || (ref !== undefined && !mirror.tipOf(`refs/heads/${ref}`))
  const newest = isPinned ? newestIn(versionsIn(mirror, source), 'latest')?.version : undefined
  return compareVersions(newest, versionOf(found)) > 0 ? newest : undefined
}

/** The recorded source as one would now type it. A name has no place for a ref. */
function withPin(source: string, { ref, range }: Pin): string {
  const bare = withoutPin(source)
  return range ? `${bare}@${range}` : ref && isGitSource(bare) ? `${bare}#${ref}` : bare
}

export function withoutPin(source: string): string {
  const [bare, range] = splitVersion(source)
  return (range && isRange(range) ? bare : source).replace(/#.*/s, '')
}
