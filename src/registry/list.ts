import { realPathOf, stampOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { explain } from '../shared/system-errors.js'
import { ListCache } from './list-cache.js'
import { loadGroupAt, loadGroupIn } from './load.js'
import { type LookUpOptions, type RegistryInfo, registries, unavailable } from './registries.js'
import { findSlot, slotNames } from './slots.js'

export interface GroupInfo {
  name: string
  registry: string
  description?: string
  version?: string
  /** Its folder. */
  path: string
  /** The registry whose group of this name is found first. */
  shadowedBy?: string
}

/** Every group in look-up order. A broken group or an unavailable registry is a warning. */
export async function listGroups(options: LookUpOptions, only?: RegistryInfo): Promise<GroupInfo[]> {
  const groups: GroupInfo[] = []
  const cache = new ListCache()
  const winners = new Map<string, string>()
  const warn = (what: string, error: unknown): void => {
    const problem = explain(error)
    if (!(problem instanceof TplError)) throw problem
    const place = problem.file && problem.line ? ` (${problem.file}:${problem.line})` : ''
    options.onWarning?.(`${what}: ${problem.message}${place}`)
  }
  for (const registry of only ? [only] : registries(options)) {
    if (registry.problem) options.onWarning?.(unavailable(registry))
    try {
      const folder = registry.folder && realPathOf(registry.folder)
      for (const name of folder ? slotNames(folder) : []) {
        const shadowedBy = winners.get(name)
        const group = await describe({ ...registry, folder }, name, cache).catch((error: unknown) => {
          warn(`the group ${registry.name}/${name} is broken`, error)
          return 'broken' as const
        })
        if (group && !shadowedBy) winners.set(name, registry.name)
        if (group && group !== 'broken') groups.push({ ...group, shadowedBy })
      }
    } catch (error) {
      warn(`the registry "${registry.name}" is unavailable`, error)
    }
  }
  cache.save()
  return groups
}

/** `registry.folder` is a real path, which saves resolving one for each of many groups. */
async function describe(registry: RegistryInfo, name: string, cache: ListCache): Promise<GroupInfo | undefined> {
  const slot = findSlot(registry, name)
  if (!slot) return undefined
  const { folder, spec, stamp } = slot
  try {
    if (spec) {
      const summary = await cache.summaryOf(`${stamp} ${stampOf(spec.stats)}`, () => loadGroupIn(folder, spec))
      return { name, registry: registry.name, ...summary, path: folder }
    }
    const { description, version, files } = await loadGroupAt(slot.location)
    return { name, registry: registry.name, description, version, path: files.root }
  } catch (error) {
    if (slot.wasReplaced()) return describe(registry, name, cache)
    throw error
  }
}
