import fs from 'node:fs'
import path from 'node:path'
import { inspect, namesIn, removeTree } from '../shared/disk.js'
import { isText, parseOrNothing } from '../shared/json.js'
import { LOCK_NAME, type Lock, lockFolder, TEMPORARY_PREFIX } from '../shared/lock.js'
import { attempt, systemCode } from '../shared/system-errors.js'
import type { DiskChange } from './change.js'

/** Waits for other runs, and clears up after a killed one. A read-only folder has no lock; its sub-folders may be writable. */
export async function lockOutput(root: string, signal?: AbortSignal): Promise<Lock | undefined> {
  try {
    return await lockFolder(root, { signal, onAbandoned: (token, file) => removeLeftovers(root, token, file) })
  } catch (error) {
    if (['EACCES', 'EPERM', 'EROFS'].includes(systemCode(error) ?? '')) return undefined
    throw error
  }
}

/** Lets a run that is under way finish first, so that what we compare with is not half of its work. */
export async function waitForOutput(root: string, signal?: AbortSignal): Promise<void> {
  if (!inspect(path.join(root, LOCK_NAME))) return
  const lock = await lockOutput(root, signal).catch((error: unknown) => {
    if (systemCode(error) !== 'ENOENT') throw error
  })
  lock?.release()
}

/** Notes where temporary files will be before there are any. */
export function announceFolders(lock: Lock, root: string, changes: DiskChange[]): void {
  const folders = new Set(changes.map(({ file }) => path.dirname(file)))
  fs.writeFileSync(lock.file, JSON.stringify([...folders].map((folder) => path.relative(root, folder))))
}

function removeLeftovers(root: string, token: string, lockFile: string): void {
  const folders = parseOrNothing(fs.readFileSync(lockFile, 'utf8'))
  for (const folder of Array.isArray(folders) ? folders.filter(isText) : []) {
    attempt(() => {
      const names = namesIn(path.resolve(root, folder)).filter((name) => name.startsWith(TEMPORARY_PREFIX + token))
      for (const name of names) removeTree(path.resolve(root, folder, name))
    })
  }
}
