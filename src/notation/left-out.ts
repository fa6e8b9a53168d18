import path from 'node:path'
import { type EntryType, inspect } from '../shared/disk.js'
import { askGit } from '../shared/git.js'
import { isIgnored, type Layer, layersAbove, layersInside } from '../shared/gitignore.js'

/** What git would leave out of one folder. */
export interface LeftOut {
  has: (file: string, type: EntryType) => boolean
  /** The same for a folder in it. */
  inside: (folder: string) => LeftOut
}

/** git walks the whole folder for this, which may be a large one on a slow disk. */
const WALK_SECONDS = 120

/** Only git knows of tracked files that are ignored, and of the user's own rules. Without it, the ignore files decide. */
export function leftOutOf(root: string): LeftOut {
  return byGit(root) ?? byLayers(layersInside(root, layersAbove(root)))
}

function byGit(root: string): LeftOut | undefined {
  const listed = askGit(
    'ls-files',
    ['-z', '--others', '--ignored', '--exclude-standard', '--directory'],
    root,
    WALK_SECONDS,
  )
  const ignored = new Set(listed?.split('\0').flatMap((name) => (name ? path.resolve(root, name) : [])))
  // To ask for an ignored folder overrules what hides it.
  if (listed === undefined || ignored.has(root)) return undefined
  const own: LeftOut = {
    has: (file) => ignored.has(file),
    inside: (folder) => (inspect(path.join(folder, '.git')) ? leftOutOf(folder) : own),
  }
  return own
}

function byLayers(layers: Layer[]): LeftOut {
  return {
    has: (file, type) => isIgnored(file, type, layers),
    inside: (folder) => (inspect(path.join(folder, '.git')) && byGit(folder)) || byLayers(layersInside(folder, layers)),
  }
}
