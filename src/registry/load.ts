import path from 'node:path'
import { foldersUpFrom, inspectTarget, isInside, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { userFolder } from '../shared/user-folders.js'
import { GroupFiles } from '../spec/group-files.js'
import { isArchive, isForeignSpec, noSpecIn, notUnpacked, parseGroup, type SpecFile, specIn } from '../spec/load.js'
import type { Group } from '../spec/model.js'
import { readYamlSource } from '../spec/yaml/parse.js'
import { COMMIT_ID } from './git/source.js'

/** Loads a group from its folder or its spec file. */
export async function loadGroupAt(location: string): Promise<Group> {
  const spec = specIn(location)
  if (spec) return loadGroupIn(realPathOf(location), spec)
  const stats = inspectTarget(location)
  if (stats?.isFile() && isArchive(location)) throw notUnpacked(location)
  if (stats && !stats.isDirectory()) return loadGroupIn(realPathOf(path.dirname(location)), { file: location })
  if (!stats) throw new TplError('not-found', `${location} does not exist`, { hint: 'check the path' })
  throw noSpecIn(location)
}

/** For a caller that already knows a group's real folder and its spec. */
export async function loadGroupIn(
  realFolder: string,
  { file, isLink }: Partial<SpecFile> & { file: string },
): Promise<Group> {
  // An error would show the lines of whatever a linked spec points at.
  if (isLink) new GroupFiles(realFolder).find(path.basename(file))
  const source = isForeignSpec(file) ? undefined : readYamlSource(file)
  if (source) return parseGroup(source, realFolder)
  return (await import('../foreign/load.js')).loadForeign(file, realFolder, checkoutAround(realFolder))
}

/** The top of the fetched commit that holds a folder, if one does. */
function checkoutAround(folder: string): string | undefined {
  const cache = realPathOf(userFolder('cache'))
  return foldersUpFrom(folder).findLast((one) => isInside(cache, one) && COMMIT_ID.test(path.basename(one)))
}
