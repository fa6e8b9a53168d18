import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import path from 'node:path'
import { inspect, inspectTarget, isExecutable, isUnreadableName, realPathOf, toPosix, typeOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { MAX_DEPTH, MAX_INPUT_BYTES, MAX_NODES, overLimit } from '../shared/limits.js'
import { explain } from '../shared/system-errors.js'
import { isBinary, readLimited, someOf } from '../shared/text.js'
import type { TreeNode } from '../spec/model.js'
import { filterOf, type Keeps } from './filter.js'
import { type LeftOut, leftOutOf } from './left-out.js'
import type { FilterOptions } from './tree.js'

interface FolderOptions extends FilterOptions {
  /** Include what git ignores. */
  all?: boolean
  /** Give each text file its content. */
  withTexts?: boolean
  onWarning?: (warning: string) => void
}

type Walk = FolderOptions & { keeps: Keeps; count: number; bytes: number; notText: string[] }

/** The tree of a real folder, without `.git`. Links are listed and not followed. */
export async function readFolder(folder: string, options: FolderOptions): Promise<TreeNode[]> {
  if (!inspectTarget(folder)?.isDirectory()) {
    throw new TplError('not-found', `${folder} is not a folder`, { hint: 'check the path' })
  }
  const root = realPathOf(folder)
  const walk = { ...options, keeps: await filterOf(options), count: 0, bytes: 0, notText: [] }
  const nodes = readEntries(root, '', options.all ? undefined : leftOutOf(root), walk)
  // In one line, as many warnings would crowd out those about secrets.
  if (walk.notText.length > 0) options.onWarning?.(`not UTF-8 text, so shown only by name: ${someOf(walk.notText)}`)
  return nodes
}

function readEntries(folder: string, prefix: string, leftOut: LeftOut | undefined, walk: Walk): TreeNode[] {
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
    if (type === 'link') return { name, type, target: toPosix(fs.readlinkSync(file)) }
    return { name, type, ...(walk.withTexts && textOf(file, prefix + name, walk)) }
  })
}

function textOf(file: string, shown: string, walk: Walk): Pick<TreeNode, 'content' | 'executable'> {
  const stats = inspect(file)
  const bytes = stats?.isFile() && stats.size <= MAX_INPUT_BYTES ? readLimited(file) : undefined
  if (!bytes || isBinary(bytes) || !isUtf8(bytes)) {
    if (stats?.isFile() && !bytes) walk.onWarning?.(`${shown} is over 32 MB, so only its name is shown`)
    else walk.notText.push(shown)
    return {}
  }
  walk.bytes += bytes.length
  if (walk.bytes > MAX_INPUT_BYTES) {
    throw new TplError('limit', 'the texts are over the 32 MB that can be read back', {
      file,
      hint: 'take a smaller folder, or use --exclude',
    })
  }
  return { content: bytes.toString(), executable: isExecutable(stats?.mode) || undefined }
}
