import fs from 'node:fs'
import path from 'node:path'
import { inspect } from '../../shared/disk.js'
import { isIgnored, type Layer, layersAbove, layersInside } from '../../shared/gitignore.js'
import { MAX_NODES } from '../../shared/limits.js'
import { RECORD_FOLDER } from '../../shared/record-paths.js'
import { unlessRefused } from '../../shared/system-errors.js'
import { isTrackable } from '../record/trackable.js'

/** The regular files of a project, without what git ignores, installed packages, tpl's own and other projects. */
export function listFiles(root: string): string[] {
  const files: string[] = []
  const visit = (prefix: string, outer: Layer[]): void => {
    const folder = path.join(root, prefix)
    const layers = layersInside(folder, outer)
    for (const entry of unlessRefused(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
      const { name } = entry
      const file = path.join(folder, name)
      if (files.length >= MAX_NODES || /^(?:\.tpl(?:$|-)|node_modules$)/.test(name) || !isTrackable(name)) continue
      if (isIgnored(file, entry.isDirectory() ? 'dir' : 'file', layers)) continue
      if (entry.isFile()) files.push(prefix + name)
      else if (entry.isDirectory() && !unlessRefused(() => inspect(path.join(file, RECORD_FOLDER))))
        visit(`${prefix}${name}/`, layers)
    }
  }
  visit('', layersAbove(root))
  return files.sort()
}
