import path from 'node:path'
import { findAlone } from '../../registry/find.js'
import { isGitSource } from '../../registry/git/source.js'
import type { FindOptions } from '../../registry/options.js'
import { isPath, splitName } from '../../registry/source-text.js'
import { inspectTarget } from '../../shared/disk.js'
import { collect, TplError } from '../../shared/errors.js'
import { readText } from '../../shared/text.js'
import { isForeignSpec } from '../../spec/load.js'
import type { Group } from '../../spec/model.js'
import type { GroupRef } from '../record/generation.js'
import { withoutPin } from './from-origin.js'

/**
 * Looks on this machine: where the record says, and then by the bare name, as a teammate may have the group
 * elsewhere. Nothing if neither is there.
 */
export async function findOnMachine(
  { name, source, registry, origin }: GroupRef,
  root: string,
  options: FindOptions,
): Promise<{ group: Group; isAsRecorded: boolean } | undefined> {
  const typed = origin ? withoutPin(source) : source
  const bare = splitName(isPath(source) || isGitSource(source) ? name : typed)[1]
  const recorded = isPath(source) ? path.resolve(root, source) : registry ? `${registry}/${bare}` : typed
  for (const candidate of new Set([recorded, bare])) {
    if (isGitSource(candidate) || !mayBeGroup(path.resolve(options.cwd ?? '.', candidate))) continue
    try {
      return { group: await findAlone(candidate, options), isAsRecorded: candidate === recorded }
    } catch (error) {
      if (!(error instanceof TplError) || error.code !== 'not-found' || error.line) throw error
    }
  }
  return undefined
}

/** A group's place on this machine, in a form that `--source` takes. */
export function placeOf({ name, origin, files }: Group): string {
  return origin?.registry ? `${origin.registry.name}/${name}` : files.root
}

/** A record could name any file of this machine, and an error would then show its lines. */
function mayBeGroup(location: string): boolean {
  const stats = inspectTarget(location)
  if (!stats || stats.isDirectory() || isForeignSpec(location)) return true
  const text = stats.isFile() ? collect([], () => readText(location).text) : undefined
  return /^tree:|"tree":/m.test(text ?? '')
}
