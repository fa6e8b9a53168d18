import fs from 'node:fs'
import path from 'node:path'
import { inspect, namesIn, realPathOf, removeTree, renameFirmly } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { newToken, TEMPORARY_PREFIX, withLock } from '../shared/lock.js'
import { formatStored } from '../shared/stored.js'
import { attempt, explain } from '../shared/system-errors.js'
import type { Group } from '../spec/model.js'
import { copyGroup, shareLike } from './copy-group.js'
import { loadGroupAt } from './load.js'
import { hashFolder } from './origin.js'
import { type RegistryInfo, unavailable } from './registries.js'
import {
  findSlot,
  PROVENANCE,
  PROVENANCE_NAME,
  type Provenance,
  previousOf,
  readProvenance,
  requireName,
} from './slots.js'

export interface Publication {
  name: string
  /** A group to copy, or files to write, by path. A link has neither. */
  content?: Group | Map<string, string>
  provenance: Provenance
  update?: boolean
}

/** Puts a group into a registry, whole or not at all. Returns whether it replaced one. */
export async function publish(
  registry: RegistryInfo,
  { name, content, provenance, update }: Publication,
): Promise<boolean> {
  requireName(name, 'group')
  return changeRegistry(registry, name, async (home) => {
    const folder = path.join(home, name)
    const exists = inspect(folder) !== undefined
    if (exists && !update) {
      const hint = 'replace it with -u, or choose another name with --name'
      throw new TplError('already-exists', `the ${registry.name} registry already has "${name}"`, { hint })
    }
    if (exists && !findSlot(registry, name) && namesIn(folder).length > 0) {
      throw new TplError('already-exists', `${folder} is not a group`, { hint: 'choose another name with --name' })
    }
    refuseRepository(folder)
    if (content && !(content instanceof Map) && content.files.root === realPathOf(folder)) {
      throw new TplError('already-exists', `${folder} is already in the registry`, {
        hint: 'edits there take effect at once',
      })
    }
    // Refuses to replace what a newer tpl wrote.
    if (exists) readProvenance(folder)

    const staged = temporaryIn(home)
    if (content instanceof Map || !content) writeFiles(staged, content)
    else copyGroup(content, staged, home)
    const hash = provenance.commit && (await hashFolder(staged))
    fs.writeFileSync(path.join(staged, PROVENANCE_NAME), formatStored({ ...provenance, hash }, PROVENANCE))
    if (content) await loadGroupAt(staged)
    if (registry.kind === 'folder' || registry.kind === 'path') shareLike(staged, fs.statSync(home))

    if (exists) renameFirmly(folder, previousOf(home, name))
    renameFirmly(staged, folder)
    return exists
  })
}

export async function unpublish(registry: RegistryInfo, name: string): Promise<void> {
  await changeRegistry(registry, name, (home) => {
    refuseRepository(path.join(home, name))
    renameFirmly(path.join(home, name), temporaryIn(home))
  })
}

/** Runs a change under the registry's lock, and tidies up before it, after a killed writer, and after it. */
async function changeRegistry<T>(
  registry: RegistryInfo,
  name: string,
  change: (home: string) => T | Promise<T>,
): Promise<T> {
  const home = writableFolder(registry)
  const tidy = (): void => {
    const previous = previousOf(home, name)
    if (inspect(previous)) {
      renameFirmly(previous, inspect(path.join(home, name)) ? temporaryIn(home) : path.join(home, name))
    }
    for (const leftover of namesIn(home).filter((one) => one.startsWith(TEMPORARY_PREFIX))) {
      attempt(() => removeTree(path.join(home, leftover)))
    }
  }
  try {
    fs.mkdirSync(home, { recursive: true })
    return await withLock(home, async () => {
      tidy()
      try {
        return await change(home)
      } finally {
        tidy()
      }
    })
  } catch (error) {
    throw explain(error, `change the ${registry.name} registry at`, home)
  }
}

export function writableFolder(registry: RegistryInfo): string {
  const { name, kind, source, folder } = registry
  if (kind === 'git') {
    throw new TplError('usage', `"${name}" is a git registry, and tpl holds only a cache of it`, {
      hint: `in a clone of ${source}, add or remove the group's folder, commit and push; then run \`tpl registry sync\``,
    })
  }
  if (kind === 'builtin') {
    throw new TplError('usage', 'built-in groups cannot be changed', {
      hint: 'a personal group of the same name comes first',
    })
  }
  if (!folder) throw new TplError('io', unavailable(registry), { hint: 'mount it and try again' })
  return folder
}

function refuseRepository(folder: string): void {
  if (!inspect(folder)?.isDirectory() || !inspect(path.join(folder, '.git'))) return
  throw new TplError('unsafe-path', `${folder} is a git repository, whose history would be lost`, {
    hint: 'change it with git, or move it away yourself',
  })
}

function writeFiles(folder: string, files: Map<string, string> = new Map()): void {
  fs.mkdirSync(folder)
  for (const [name, text] of files) fs.writeFileSync(path.join(folder, name), text)
}

function temporaryIn(home: string): string {
  return path.join(home, TEMPORARY_PREFIX + newToken())
}
