import path from 'node:path'
import coerce from 'semver/functions/coerce.js'
import compare from 'semver/functions/compare.js'
import satisfies from 'semver/functions/satisfies.js'
import valid from 'semver/functions/valid.js'
import validRange from 'semver/ranges/valid.js'

export interface VersionTag {
  tag: string
  version: string
}

const TAG = /^(?:(.+)[@/])?v?(\d+\.\d+\.\d+[^@/]*)$/

export function isRange(text: string): boolean {
  return text === 'latest' || (text.trim() !== '' && validRange(text) !== null)
}

/**
 * The versions of the group in `folder`, newest first. Once it has tags of its own (`svc@1.2.0`, `svc/v1.2.0`), those
 * of the whole repository (`v1.2.0`) count only for the versions before them.
 */
export function versionsOf(tags: string[], folder: string, name: string): VersionTag[] {
  const ownNames = [name, folder, path.posix.basename(folder)]
  const all = tags
    .flatMap((tag) => {
      const version = versionOfTag(tag)
      return version ? { tag, version, owner: TAG.exec(tag)?.[1] } : []
    })
    .sort((one, other) => compare(other.version, one.version))
  const own = all.filter(({ owner }) => owner && ownNames.includes(owner))
  const first = own.at(-1)?.version
  return [...own, ...all.filter(({ owner, version }) => !owner && (!first || compare(version, first) < 0))]
}

/** A pre-release counts only for a range that names one. */
export function newestIn(versions: VersionTag[], range: string): VersionTag | undefined {
  return versions.find(({ version }) => satisfies(version, range === 'latest' ? '*' : range))
}

export function versionOfTag(tag: string | undefined): string | undefined {
  return valid(TAG.exec(tag ?? '')?.[2]) ?? undefined
}

/** Below 0 if `one` is older. 0 also if either is no version at all. Short ones such as `2` and `1.10` count. */
export function compareVersions(one: string | undefined, other: string | undefined): number {
  const [left, right] = [one, other].map((text) =>
    /^v?\d/i.test(text ?? '') ? coerce(text?.replace(/(?<![\d])0+(?=\d)/g, ''), { includePrerelease: true }) : null,
  )
  return left && right ? compare(left, right) : 0
}
