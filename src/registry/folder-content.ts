import fs from 'node:fs'
import path from 'node:path'
import { inspect, isExecutable, readableNamesIn } from '../shared/disk.js'
import { hashFile } from '../shared/hash.js'
import { isGroupContent } from '../spec/folder-nodes.js'
import type { Group } from '../spec/model.js'
import { groupsIn } from '../spec/uses.js'

/** Plain data that changes with any name, byte, link or run bit of a group, or of one that it uses. */
export async function contentOfGroup(group: Group): Promise<unknown[]> {
  const contents: unknown[] = []
  for (const { spec, files } of groupsIn(group)) {
    const outside = await Promise.all([...files.external.values()].map(hashFile))
    contents.push([spec.text, outside, await contentOf(files.root)])
  }
  return contents
}

export async function contentOf(file: string): Promise<unknown> {
  const stats = inspect(file)
  if (stats?.isSymbolicLink()) return { link: fs.readlinkSync(file) }
  if (!stats?.isDirectory()) return stats?.isFile() && { hash: await hashFile(file), runs: isExecutable(stats.mode) }
  const children: unknown[] = []
  for (const name of readableNamesIn(file).filter(isGroupContent))
    children.push([name, await contentOf(path.join(file, name))])
  return children
}
