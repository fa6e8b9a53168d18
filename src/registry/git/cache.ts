import fs from 'node:fs'
import path from 'node:path'
import { inspect, inspectTarget, isInside, realPathOf } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { hashOf } from '../../shared/hash.js'
import { userFolder } from '../../shared/user-folders.js'
import type { GitSource } from './source.js'

/** A source's folder at one commit. */
export interface Checkout {
  folder: string
  commit: string
}

export const POINTER_NAME = /^(?:seen|ref|registry)-/
/**
 * Each registry has a pointer of its own, so that no other fetch of its repository moves it. A registry without one
 * reads the `shared` pointer until its next sync.
 */
export type Pointer = 'source' | 'shared' | { registry: string }

/**
 * Each repository's cache holds `repository.git`, one finished checkout for each commit, and small files that point
 * from a ref to a commit. A checkout never changes, so readers need no lock and no git.
 */
export function cacheOf({ publicUrl }: GitSource): string {
  return path.join(userFolder('cache'), 'git', hashOf(publicUrl).slice(0, 24))
}

export function pointerFile(source: GitSource, pointer: Pointer): string {
  const prefix =
    typeof pointer === 'object'
      ? `registry-${hashOf(pointer.registry).slice(0, 16)}-`
      : pointer === 'source'
        ? 'seen-'
        : 'ref-'
  return path.join(cacheOf(source), prefix + hashOf(source.ref ?? '').slice(0, 16))
}

export function cachedCommit(source: GitSource, pointer: Pointer): string | undefined {
  const file = pointerFile(source, pointer)
  return inspect(file) && fs.readFileSync(file, 'utf8')
}

/** The source as last fetched; nothing if it never was. */
export function cachedCheckout(source: GitSource, pointer: Pointer): Checkout | undefined {
  const commit = cachedCommit(source, pointer)
  return commit && inspect(path.join(cacheOf(source), commit)) ? checkoutOf(source, commit) : undefined
}

export function registryCheckout(source: GitSource, registry: string): Checkout | undefined {
  return cachedCheckout(source, { registry }) ?? cachedCheckout(source, 'shared')
}

export function checkoutOf(source: GitSource, commit: string): Checkout {
  const top = path.join(cacheOf(source), commit)
  const folder = path.join(top, source.folder)
  if (inspectTarget(folder)?.isDirectory() && isInside(realPathOf(top), realPathOf(folder))) return { folder, commit }
  const hint = 'check the part after //, and the ref'
  throw new TplError('not-found', `${source.publicUrl} has no folder "${source.folder}"`, { hint })
}
