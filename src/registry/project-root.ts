import path from 'node:path'
import { foldersUpFrom, inspectTarget } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import type { Group } from '../spec/model.js'

/** Where `root: project` writes: the project that has the group, or else the nearest one. */
export function projectRootFor({ name, origin }: Group, cwd = '.'): string {
  if (origin?.registry?.kind === 'project') return path.resolve(origin.registry.source, '../..')
  const root = foldersUpFrom(path.resolve(cwd)).find((folder) =>
    inspectTarget(path.join(folder, '.tpl'))?.isDirectory(),
  )
  if (root) return root
  throw new TplError('not-found', `${name} writes from the top of a project, but no folder from here up holds .tpl`, {
    hint: 'name the project with -d, or make a folder .tpl at its top',
  })
}
