import type { Open } from '../../update/record/generation.js'
import type { Standing } from '../../update/source/standing.js'

/** Words that `status` and `update` share. */

const OPEN: Record<Open['reason'], (open: Open) => string> = {
  clash: () =>
    "cannot be merged, so yours is kept; --force takes the group's, and --skip-existing keeps yours for good",
  timeout: () => 'is too large or too slow to merge, so yours is kept; merge it by hand, or list it in .tpl/ignore',
  secret: ({ needs = [] }) =>
    needs.length > 0
      ? `reads a secret, so it waits until you pass ${needs.map((name) => `${name}=…`).join(' ')}`
      : 'reads a secret of a used group, which cannot be passed; make the change by hand from `tpl status --diff`, and list the file in .tpl/ignore',
  absent: () =>
    'is ignored by git and is not here, so its change waits for a checkout that has it; --restore makes it, and --skip-existing lets the change go',
  ambiguous: ({ candidates = [] }) =>
    `may have become ${candidates.join(' or ')}; keep your work in just the right one and update again, or let it go with --skip-existing`,
}

export function describeOpen(open: Open): string {
  return `${open.path} ${OPEN[open.reason](open)}`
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
