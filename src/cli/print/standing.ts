import type { Open } from '../../update/record/generation.js'
import type { Standing } from '../../update/source/standing.js'

/** Words that `status` and `update` share. */

const OPEN: Record<Open['reason'], (candidates: string) => string> = {
  clash: () =>
    "cannot be merged, so yours is kept; --force takes the group's, and --skip-existing keeps yours for good",
  timeout: () => 'took too long to merge, so yours is kept; merge it by hand, or list it in .tpl/ignore',
  secret: () => 'reads a secret, so it is updated only when that is passed',
  absent: () =>
    'is ignored by git and is not here, so its change waits for a checkout that has it; --restore makes it, and --skip-existing lets the change go',
  ambiguous: (candidates) =>
    `may have become ${candidates}; keep your work in just the right one and update again, or let it go with --skip-existing`,
}

export function describeOpen({ path, reason, candidates = [] }: Open): string {
  return `${path} ${OPEN[reason](candidates.join(' or '))}`
}

/** `1.0.0 -> 1.2.0`, or one version if they are the same. A group without versions goes by its commit. */
export function describeVersions({ version, available, origin, commit }: Standing): string {
  const [before, now] = [version ?? origin?.commit.slice(0, 7), available ?? commit?.slice(0, 7)]
  return before === now ? (now ?? '') : `${before ?? '?'} -> ${now ?? '?'}`
}

/** For a project's line in a fleet. An origin is in the record for all to see, but a group on this machine is not. */
export function labelOf(standing: Standing & { id: string }): string {
  const { id, used, commit } = standing
  return [id, describeVersions(standing), used && !commit && `from ${used}`].filter(Boolean).join(' ')
}

export function describeNewest({ newest }: Standing): string | undefined {
  return newest && `pinned, and ${newest} is out (tpl update --ref ${newest})`
}

export function describeCache({ cached }: Standing): string | undefined {
  return (
    cached && (cached === 'offline' ? 'offline: did not look for a newer group' : 'could not look for a newer group')
  )
}
