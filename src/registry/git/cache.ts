import fs from 'node:fs'
import path from 'node:path'
import { inspect, inspectTarget, isInside, realPathOf } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { hashOf } from '../../shared/hash.js'
import { userFolder } from '../../shared/user-folders.js'
import type { GitSource } from './source.js'

/**
 * Each repository's cache holds `repository.git`, one finished checkout for each commit, and a small pointer
 * file for each ref. A checkout never changes, so readers need no lock and no git.
 */
export function cacheOf({ publicUrl }: GitSource): string {
  return path.join(userFolder('cache'), 'git', hashOf(publicUrl).slice(0, 24))
}

export function pointerOf(source: GitSource): string {
  return path.join(cacheOf(source), `ref-${hashOf(source.ref ?? '').slice(0, 16)}`)
}

/** The source's folder as last fetched; nothing if it never was. */
export function cachedFolder(source: GitSource): string | undefined {
  if (!inspect(pointerOf(source))) return undefined
  const checkout = path.join(cacheOf(source), fs.readFileSync(pointerOf(source), 'utf8'))
  return inspect(checkout) && folderIn(checkout, source)
}

export function folderIn(checkout: string, source: GitSource): string {
  const folder = path.join(checkout, source.folder)
  if (inspectTarget(folder)?.isDirectory() && isInside(realPathOf(checkout), realPathOf(folder))) return folder
  const hint = 'check the part after //, and the ref'
  throw new TplError('not-found', `${source.publicUrl} has no folder "${source.folder}"`, { hint })
}
