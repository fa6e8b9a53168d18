import path from 'node:path'
import { isInside, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import type { Group } from '../spec/model.js'
import { linkUses } from '../spec/uses.js'
import { loadNamed, locateName, noSuchGroup, type Place } from './by-name.js'
import { isGitSource } from './git/source.js'
import { loadGroupAt } from './load.js'
import type { FindOptions } from './options.js'
import { findSlot } from './slots.js'
import { isPath, splitName } from './source-text.js'

/** Loads the groups that `$use` names, however indirectly. */
export async function withUses(group: Group, options: FindOptions): Promise<Group> {
  const checks = (await linkUses(group, (used, user) => findUsed(used, user, options))).map(
    (one) => one.origin?.wasReplaced,
  )
  return { ...group, origin: group.origin && { ...group.origin, wasReplaced: () => checks.some((check) => check?.()) } }
}

/** A group reaches others by name, its own registry first; by `../name`; or by a path inside itself. */
async function findUsed(source: string, user: Group, options: FindOptions): Promise<Group> {
  const { root } = user.files
  const inside = path.resolve(root, source)
  if (isPath(source) && isInside(root, realPathOf(inside))) {
    return { ...(await loadGroupAt(inside)), origin: { ...user.origin, kind: 'path', source: inside } }
  }
  const name = source.replace(/^\.\.\/(?=[^/]+\/?$)/, '').replace(/\/$/, '')
  if (isGitSource(source) || isPath(name)) {
    const hint = 'register that group with `tpl add`, and use it by its name'
    throw new TplError('unsafe-path', '$use takes a name, ../name or a folder inside the group', { hint })
  }
  const known = await options.findUsed?.(name)
  if (known) return known
  const { home: ownHome, registry: ownRegistry } = user.origin ?? {}
  // In the registry acme, `acme/base` is the group beside this one, even on a machine that has no such registry.
  const [registryName, bare] = splitName(name)
  const folderName = registryName !== undefined && registryName === ownRegistry?.name ? bare : name
  const beside = (home: string | undefined) => (): Place | undefined => {
    const slot = findSlot({ folder: home, kind: 'folder' }, folderName)
    const registry = ownHome && home && realPathOf(home) === realPathOf(ownHome) ? ownRegistry : undefined
    return slot && home ? { name: folderName, home, registry, slot } : undefined
  }
  const registered = (): Place | undefined => locateName(name, options)
  const neighbour = beside(path.dirname(root))
  const others = options.prefersNeighbours ? [neighbour, registered] : [registered, neighbour]
  for (const locate of name === source ? [beside(ownHome), ...others] : [neighbour, registered]) {
    const group = await loadNamed(name, locate)
    if (group && name !== source && locate === registered) {
      options.onWarning?.(
        `${user.name} has no ${source} beside it, so it uses ${group.origin?.registry?.name}/${group.name}`,
      )
    }
    if (group) return group
  }
  throw noSuchGroup(name, options)
}
