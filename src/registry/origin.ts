import fs from 'node:fs'
import path from 'node:path'
import { inspect, namesIn, realPathOf, relativePath } from '../shared/disk.js'
import { hashFile, hashOf } from '../shared/hash.js'
import { isGroupContent } from '../spec/folder-nodes.js'
import type { Group } from '../spec/model.js'
import type { GitOrigin } from '../spec/origin.js'
import { cacheOf } from './git/cache.js'
import { COMMIT_ID, isGitSource, originAt, parseGitSource } from './git/source.js'
import { readProvenance } from './slots.js'

/** Where in git a group came from, through whatever registry; nothing if it did not. */
export async function gitOriginOf({ origin, files, foreign }: Group): Promise<GitOrigin | undefined> {
  const { git, registry } = origin ?? {}
  // A project's own groups travel with it, wherever they were first copied from.
  if (git || !registry || registry.kind === 'project') return git
  if (registry.kind === 'git') {
    const source = parseGitSource(registry.source)
    const [commit = '', ...folders] = relativePath(realPathOf(cacheOf(source)), files.root).split('/')
    return COMMIT_ID.test(commit) ? originAt({ ...source, folder: folders.join('/') || '.' }, commit) : undefined
  }
  const { source, spec, commit, hash } = readProvenance(files.root) ?? {}
  if (!source || !isGitSource(source) || !commit || !COMMIT_ID.test(commit)) return undefined
  // A copy that was edited in its registry is no longer what git has.
  if (hash !== (await hashFolder(files.root))) return undefined
  const copied = originAt(parseGitSource(source), commit)
  return { ...copied, spec, followsTags: (foreign?.tool === 'copier' && !copied.ref && !copied.folder) || undefined }
}

/** Covers names and contents, but not the modes, which publishing changes. */
export async function hashFolder(folder: string): Promise<string> {
  const hashes: string[] = []
  for (const name of namesIn(folder).filter(isGroupContent)) {
    const file = path.join(folder, name)
    const stats = inspect(file)
    if (stats?.isSymbolicLink()) hashes.push(name, fs.readlinkSync(file))
    else if (stats?.isDirectory()) hashes.push(name, await hashFolder(file))
    else if (stats?.isFile()) hashes.push(name, await hashFile(file))
  }
  return hashOf(hashes.join('\0'))
}
