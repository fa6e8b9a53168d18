import path from 'node:path'
import { TplError } from '../shared/errors.js'
import type { Group } from '../spec/model.js'
import { loadNamed, locateName, noSuchGroup } from './by-name.js'
import { loadCommit } from './from-git.js'
import { notCached } from './git/fetch.js'
import { Mirror } from './git/mirror.js'
import { noSuchPin, resolvePin } from './git/pin.js'
import { type GitSource, gitSourceOf, isGitSource, originAt, parseGitSource, withRef } from './git/source.js'
import { isRange } from './git/versions.js'
import type { FindOptions } from './options.js'
import { gitOriginOf } from './origin.js'
import { registries } from './registries.js'
import { splitName } from './source-text.js'

/** Loads `bare@range` from the newest git tag in that range. Nothing if `range` is not one. */
export async function loadVersion(bare: string, range: string, options: FindOptions): Promise<Group | undefined> {
  if (!isRange(range)) return undefined
  const { source, spec, registry } = isGitSource(bare) ? { source: parseGitSource(bare) } : await placeOf(bare, options)
  const mirror = await Mirror.open(source, options)
  const resolved = await resolvePin(mirror, source, { range })
  if (!resolved) throw mirror.failure ?? (mirror.isFresh ? noSuchPin(mirror, source, { range }) : notCached(source))
  if (mirror.failure) options.onWarning?.(`${mirror.failure.message}; using the cached copy`)
  const group = await loadCommit(
    mirror,
    { ...originAt(source, resolved.commit), spec, range, ...resolved },
    registry,
    options,
  )
  const [name, shown] = isGitSource(bare) ? [group.name, source.shown] : [splitName(bare)[1], bare]
  return { ...group, name, origin: { ...group.origin, kind: 'git', source: `${shown}@${range}` } }
}

/** A git registry need not have the group yet, or still: a tag may. */
async function placeOf(
  bare: string,
  options: FindOptions,
): Promise<{ source: GitSource; spec?: string; registry?: string }> {
  const [registryName, name] = splitName(bare)
  const place = locateName(bare, options)
  const registry = place?.registry ?? [...registries(options)].find((one) => one.name === registryName)
  if (registry?.kind === 'git') {
    const whole = parseGitSource(registry.source)
    return { source: withRef({ ...whole, folder: path.posix.join(whole.folder, name) }), registry: registry.name }
  }
  const group = await loadNamed(bare, () => place)
  if (!group) throw noSuchGroup(bare, options)
  const git = await gitOriginOf(group)
  if (git) return { source: withRef(gitSourceOf(git)), spec: git.spec, registry: registry?.name }
  throw new TplError('usage', `${bare} does not come from git, so it has no versions to choose from`, {
    hint: `versions are git tags; leave out the @ for the one copy that there is${group.version ? ` (${group.version})` : ''}`,
  })
}
