import { IS_WINDOWS } from '../shared/disk.js'
import { collect, TplError } from '../shared/errors.js'
import { spellingIn } from '../shared/letter-case.js'
import { suggest } from '../shared/suggest.js'
import { attempt } from '../shared/system-errors.js'
import type { Group } from '../spec/model.js'
import type { Origin } from '../spec/origin.js'
import { loadGroupAt } from './load.js'
import type { FindOptions } from './options.js'
import { type LookUpOptions, registries, registryNamed, unavailable } from './registries.js'
import { findSlot, type Slot, slotNames } from './slots.js'
import { splitName } from './source-text.js'

export interface Place {
  name: string
  home: string
  registry?: Origin['registry']
  slot: Slot
}

export const MOST_TRIES = 100
const LISTING = '`tpl list` shows the groups, and `tpl help` the commands; a path starts with ./'

/** Where a name leads: the first registry that has it, or the one that is named. */
export function locateName(source: string, options: LookUpOptions): Place | undefined {
  const [registryName, name] = splitName(source)
  for (const registry of registries(options)) {
    if (registryName !== undefined && registry.name !== registryName) continue
    if (registry.problem) options.onWarning?.(unavailable(registry))
    const problems: TplError[] = []
    const slot = collect(problems, () => findSlot(registry, name))
    if (slot && registry.folder) {
      return { name: IS_WINDOWS ? spellingIn(registry.folder, name) : name, home: registry.folder, registry, slot }
    }
    if (problems[0] && problems[0].code !== 'io') throw problems[0]
    if (problems[0]) options.onWarning?.(unavailable({ ...registry, problem: problems[0].message }))
  }
  return undefined
}

export function noSuchGroup(source: string, options: FindOptions): TplError {
  const quiet = { ...options, onWarning: undefined }
  const [registryName, name] = splitName(source)
  const names = [...(options.alsoSuggest ?? [])]
  let lostBuiltins: string | undefined
  let usual = LISTING
  for (const { folder, kind, problem } of registryName === undefined
    ? registries(quiet)
    : [registryNamed(registryName, quiet)]) {
    if (kind === 'builtin') lostBuiltins = problem
    if (kind === 'git') usual = `${LISTING}; \`tpl registry sync\` fetches new groups`
    attempt(() => names.push(...(folder ? slotNames(folder) : [])))
  }
  const hint =
    lostBuiltins ??
    options.meanings?.get(source) ??
    suggest(
      name,
      names.filter((one) => one !== name),
      usual,
    )
  return new TplError(
    'not-found',
    `there is no group "${source}"${lostBuiltins ? ' in this bundled copy of tpl-groups' : ''}`,
    { hint },
  )
}

/** Reads again if a teammate replaces the group meanwhile, so that it is one version throughout. */
export async function loadNamed(source: string, locate: () => Place | undefined): Promise<Group | undefined> {
  for (let tries = 1; ; tries++) {
    const found = locate()
    if (!found) return undefined
    const { name, home, registry, slot } = found
    const { location, wasReplaced } = slot
    const isSettled = (): boolean => tries === MOST_TRIES || !wasReplaced()
    try {
      const group = await loadGroupAt(location)
      const named: Group = { ...group, name, origin: { kind: 'name', source, home, registry, wasReplaced } }
      if (isSettled()) return group.foreign ? await (await import('./release.js')).withRelease(named) : named
    } catch (error) {
      if (isSettled()) throw error
    }
  }
}
