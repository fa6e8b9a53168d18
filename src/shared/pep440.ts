/** Python's version numbers, by which copier orders tags and migrations. */

const VERSION =
  /^v?(?:(\d+)!)?(\d+(?:\.\d+)*)(?:[-_.]?(a|b|c|rc|alpha|beta|pre|preview)[-_.]?(\d*))?(?:-(\d+)|[-_.]?(?:post|rev|r)[-_.]?(\d*))?(?:[-_.]?dev[-_.]?(\d*))?(?:\+[a-z0-9]+(?:[-_.][a-z0-9]+)*)?$/i
const RELEASE_PARTS = 8
/** Millions of parts would overflow the pattern's stack. */
const LONGEST_VERSION = 1000

export interface PythonVersion {
  text: string
  isPreRelease: boolean
  /** Compared number by number. */
  order: number[]
}

export function parseVersion(text: string): PythonVersion | undefined {
  const [, epoch = 0, release, phase, pre, bare, post = bare, dev] =
    (text.length <= LONGEST_VERSION && VERSION.exec(text.trim())) || []
  if (release === undefined) return undefined
  const numbers = Array.from({ length: RELEASE_PARTS }, (_, index) => release.split('.')[index] ?? 0)
  const isOnlyDev = phase === undefined && post === undefined && dev !== undefined
  const rank = phase ? 'abcrp'.indexOf(phase.charAt(0).toLowerCase()) : isOnlyDev ? -1 : Infinity
  return {
    text: text.trim().replace(/^v/i, ''),
    isPreRelease: phase !== undefined || dev !== undefined,
    order: [epoch, ...numbers, phase ? Math.min(rank, 2) : rank, pre ?? 0, post ?? -1, dev ?? Infinity].map(Number),
  }
}

/** Below 0 if `one` is older. */
export function compareVersions(one: PythonVersion, other: PythonVersion): number {
  const index = one.order.findIndex((number, place) => number !== other.order[place])
  return index < 0 ? 0 : Math.sign((one.order[index] as number) - (other.order[index] as number))
}

/** The version of a commit, from the name that `git describe` gives it. One with no version tag behind it is 0.0.0. */
export function versionOfCommit(name: string): PythonVersion {
  const [, tag = name, count, id] = /^(.+)-(\d+)-g([0-9a-f]+)$/.exec(name) ?? []
  const isId = count === undefined && /^[0-9a-f]{7,}$/.test(name) && !/^20\d{6}$/.test(name)
  const version = isId ? undefined : parseVersion(count ? `${tag}.post${count}.dev0+${id}` : tag)
  return version ?? (parseVersion(tag.includes('.') ? tag : '') || (parseVersion('0.0.0') as PythonVersion))
}

/** The newest tag that is a version and no pre-release. */
export function newestTag(tags: string[]): string | undefined {
  const releases = tags.flatMap((tag) => {
    const version = parseVersion(tag)
    return version && !version.isPreRelease ? { tag, version } : []
  })
  return releases.sort((one, other) => compareVersions(other.version, one.version))[0]?.tag
}
