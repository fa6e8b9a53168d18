import path from 'node:path'
import { IS_WINDOWS, toPosix } from '../../shared/disk.js'
import { type Spot, TplError } from '../../shared/errors.js'

const NEEDS_NORMALISING = /(?:^|\/)\.{0,2}(?:\/|$)/

/** Where a node lands. The result may leave the output folder; the writer decides whether that is allowed. */
export function joinName(parent: string, given: string, at?: Spot): string {
  const name = toPosix(given)
  if (name.trim() === '' || name.includes('\0')) {
    const problem = name.includes('\0') ? 'has a NUL character' : 'is empty'
    const hint = 'check the values that go into it; $if leaves a node out'
    throw new TplError('invalid-tree', `the name ${problem}`, { at, hint })
  }
  const joined = parent === '.' || path.isAbsolute(name) ? name : `${parent}/${name}`
  // The root of a drive or a share has slashes that must stay.
  if (IS_WINDOWS && path.isAbsolute(joined)) return toPosix(path.resolve(joined))
  return NEEDS_NORMALISING.test(joined) ? path.posix.normalize(joined).replace(/(?<=.)\/$/s, '') : joined
}

export function parentOf(file: string): string {
  return IS_WINDOWS && path.isAbsolute(file) ? path.dirname(file) : path.posix.dirname(file)
}

/** The folders above a path, nearest first. */
export function ancestorsOf(file: string): string[] {
  const parent = parentOf(file)
  return parent === '.' || parent === file ? [] : [parent, ...ancestorsOf(parent)]
}

export function leavesOutput(file: string): boolean {
  return file === '..' || file.startsWith('../') || path.isAbsolute(file)
}
