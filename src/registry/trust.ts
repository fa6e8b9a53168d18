import fs from 'node:fs'
import path from 'node:path'
import { namesIn, writeWhole } from '../shared/disk.js'
import { hashOf, shortName } from '../shared/hash.js'
import { unlessRefused } from '../shared/system-errors.js'
import { trustFolder } from '../shared/user-folders.js'
import type { Group } from '../spec/model.js'
import { contentOfGroup } from './folder-content.js'

/** The user's trust in a group's exact content is a file in their config folder, named for that content. */

/** The file that says so, if this content is trusted. */
export async function rememberedTrust(group: Group): Promise<string | undefined> {
  const names = unlessRefused(() => namesIn(trustFolder())) ?? []
  // Reading all of a group takes time, so its spec alone rules out most.
  if (names.length === 0 || !names.some((name) => name.startsWith(shortName(group.spec.text)))) return undefined
  const file = await trustFileOf(group)
  return names.includes(path.basename(file)) ? file : undefined
}

export async function rememberTrust(group: Group): Promise<string> {
  const file = await trustFileOf(group)
  fs.mkdirSync(trustFolder(), { recursive: true, mode: 0o700 })
  writeWhole(file, `${JSON.stringify({ format: 1, name: group.name, version: group.version })}\n`)
  return file
}

/** A hook may run any file of the group, so all of them count, and those of the groups that it uses. */
async function trustFileOf(group: Group): Promise<string> {
  const contents = await contentOfGroup(group)
  return path.join(trustFolder(), `${shortName(group.spec.text)}-${hashOf(JSON.stringify(contents))}.json`)
}
