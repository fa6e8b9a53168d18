import path from 'node:path'
import { IS_WINDOWS, inspect, inspectTarget, namesIn, stampOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { isOptional } from '../shared/json.js'
import { readStored, type StoredFormat } from '../shared/stored.js'
import { whyWindowsForbids } from '../shared/windows-names.js'
import { type SpecFile, specIn } from '../spec/load.js'
import type { RegistryInfo } from './registries.js'

/** Stored beside a group that `tpl add` put in a registry. */
export interface Provenance {
  /** A git source, or in the personal registry a path. Other registries are shared, and get no local path. */
  source?: string
  /** The spec's name in the source, if it is not spec.yml. */
  spec?: string
  /** The group is not here, but is read from `source`. */
  linked?: boolean
  /** For a source that is a tree in another notation: which one. */
  from?: string
  /** For a git source: what was copied, and the hash of the copy, which tells whether it was edited since. */
  commit?: string
  hash?: string
}

/** A group's place in a registry. */
export interface Slot {
  folder: string
  /** What to load: the folder, or a linked spec. */
  location: string
  /** Its spec, if the slot is a plain folder that holds one. */
  spec?: SpecFile
  stamp: string
  /** Whether another version has taken this place since it was found. */
  wasReplaced: () => boolean
}

export const PROVENANCE_NAME = '.tpl-source.json'
const PREVIOUS_PREFIX = '.tpl-previous-'

export const PROVENANCE: StoredFormat<Provenance> = {
  name: 'note of where the group came from',
  version: 1,
  hint: 'remove that file, then add the group again with its source and -u',
  isValid: (data): data is typeof data & Provenance =>
    [data.source, data.spec, data.from, data.commit, data.hash].every((text) => isOptional(text, 'string')) &&
    isOptional(data.linked, 'boolean'),
}

function isName(name: string): boolean {
  return /^\w[\w-]{0,99}$/.test(name) || /^[\p{L}\p{N}_@](?:[\p{L}\p{N}_.@+ -]{0,98}[\p{L}\p{N}_+-])?$/u.test(name)
}

export function requireName(name: string, of: 'group' | 'registry'): void {
  const why = IS_WINDOWS && of === 'group' && whyWindowsForbids(name)
  if (isName(name) && !why) return
  const hint = `use letters, digits, - and _${of === 'group' ? '; --name gives a group another name' : ''}`
  throw new TplError('usage', `"${name}" cannot be the name of a ${of}${why ? ` on Windows: ${why}` : ''}`, { hint })
}

/** Where the old version waits during the two renames that replace a group. */
export function previousOf(registry: string, name: string): string {
  return path.join(registry, PREVIOUS_PREFIX + name)
}

/** Between a writer's two renames, or after it was killed there, the old version is the group. */
export function findSlot(info: Pick<RegistryInfo, 'folder' | 'kind'>, name: string): Slot | undefined {
  const { folder: registry, kind } = info
  if (registry === undefined || !isName(name)) return undefined
  const current = path.join(registry, name)
  for (const folder of [current, previousOf(registry, name), current]) {
    const stats = inspect(folder)
    if (!stats) continue
    const stamp = stampOf(stats)
    const wasReplaced = (): boolean => stampOf(inspect(folder)) !== stamp
    const spec = specIn(folder)
    const location = spec ? folder : linkedSpec(folder, kind)
    if (location) return { folder, location, spec: stats.isDirectory() ? spec : undefined, stamp, wasReplaced }
    if (wasReplaced()) return findSlot(info, name)
  }
  return undefined
}

/** The names in a registry that may be groups. */
export function slotNames(registry: string): string[] {
  const names = namesIn(registry).map((name) =>
    name.startsWith(PREVIOUS_PREFIX) ? name.slice(PREVIOUS_PREFIX.length) : name,
  )
  return [...new Set(names)].filter(isName).sort()
}

export function readProvenance(folder: string): Provenance | undefined {
  return readStored(path.join(folder, PROVENANCE_NAME), PROVENANCE)
}

/** Only the user's own registry may point at other places on their machine. */
function linkedSpec(folder: string, kind: RegistryInfo['kind']): string | undefined {
  const provenance = kind === 'personal' && inspectTarget(folder)?.isDirectory() ? readProvenance(folder) : undefined
  return provenance?.linked && provenance.source ? path.join(provenance.source, provenance.spec ?? '') : undefined
}
