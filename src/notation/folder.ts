import fs from 'node:fs'
import path from 'node:path'
import { inspectTarget, isUnreadableName, realPathOf, toPosix, typeOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../shared/limits.js'
import { explain } from '../shared/system-errors.js'
import type { TreeNode } from '../spec/model.js'
import { filterOf, type Keeps } from './filter.js'
import { type LeftOut, leftOutOf } from './left-out.js'
import type { FilterOptions } from './tree.js'

interface FolderOptions extends FilterOptions {
  /** Include what git ignores. */
  all?: boolean
  onWarning?: (warning: string) => void
}

/** The tree of a real folder, without `.git`. Links are listed and not followed. */
export async function readFolder(folder: string, options: FolderOptions): Promise<TreeNode[]> {
  if (!inspectTarget(folder)?.isDirectory()) {
    throw new TplError('not-found', `${folder} is not a folder`, { hint: 'check the path' })
  }
  const root = realPathOf(folder)
  const walk = { ...options, keeps: await filterOf(options), count: 0 }
  return readEntries(root, '', options.all ? undefined : leftOutOf(root), walk)
}

function readEntries(
  folder: string,
  prefix: string,
  leftOut: LeftOut | undefined,
  walk: FolderOptions & { keeps: Keeps; count: number },
): TreeNode[] {
  if (prefix.split('/').length > MAX_DEPTH + 1) throw overLimit('depth', { file: folder })
  let entries: fs.Dirent[] = []
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))
  } catch (error) {
    if (prefix === '') throw explain(error, 'list', folder)
    walk.onWarning?.((explain(error, 'list', folder) as Error).message)
  }
  return entries.flatMap((entry): TreeNode | [] => {
    const { name } = entry
    const type = typeOf(entry)
    const file = path.join(folder, name)
    if (name === '.git' || leftOut?.has(file, type) || !walk.keeps(prefix + name, type)) return []
    if (isUnreadableName(folder, name)) {
      walk.onWarning?.(`the name of ${prefix + name} is not UTF-8, so it is left out`)
      return []
    }
    if (++walk.count > MAX_NODES) throw overLimit('nodes', { file: folder })
    if (type === 'dir')
      return { name, type, children: readEntries(file, `${prefix}${name}/`, leftOut?.inside(file), walk) }
    return type === 'link' ? { name, type, target: toPosix(fs.readlinkSync(file)) } : { name, type }
  })
}
