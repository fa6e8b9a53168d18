import fs from 'node:fs'
import path from 'node:path'
import { inspect, namesIn, removeTree, renameFirmly } from '../shared/disk.js'
import { isListOf, isText, parseOrNothing } from '../shared/json.js'
import { isAbandoned, LOCK_NAME, type Lock, lockFolder, TEMPORARY_PREFIX } from '../shared/lock.js'
import { attempt, systemCode, unlessRefused } from '../shared/system-errors.js'
import { isGitName } from './confine.js'

export interface OutputLock extends Lock {
  /** Its last holder was killed. */
  wasBroken: boolean
}

/** Waits for other runs, and clears up after a killed one. A read-only folder has no lock; its sub-folders may be writable. */
export async function lockOutput(root: string, signal?: AbortSignal): Promise<OutputLock | undefined> {
  let wasBroken = false
  const onAbandoned = (token: string, file: string): void => {
    wasBroken = true
    clearLeftovers(root, token, file)
  }
  try {
    return { ...(await lockFolder(root, { signal, onAbandoned })), wasBroken }
  } catch (error) {
    if (['EACCES', 'EPERM', 'EROFS'].includes(systemCode(error) ?? '')) return undefined
    throw error
  }
}

/** Lets a run that is under way finish first, so that we do not read half of its work. Returns true if it was killed. */
export async function waitForOutput(root: string, signal?: AbortSignal): Promise<boolean> {
  if (!inspect(path.join(root, LOCK_NAME))) return false
  const lock = await lockOutput(root, signal).catch((error: unknown) => {
    if (systemCode(error) !== 'ENOENT') throw error
  })
  lock?.release()
  return lock?.wasBroken === true
}

export function hasDeadLock(root: string): boolean {
  const lock = path.join(root, LOCK_NAME)
  return (unlessRefused(() => namesIn(lock)) ?? []).some((token) => isAbandoned(token, path.join(lock, token)))
}

/**
 * Notes the folders that will hold temporary files, before there are any. `replaced` has the temporary name and the own
 * name of each file that is to give way to a new one.
 */
export function announce(lock: Lock, root: string, files: string[], replaced: [aside: string, file: string][]): void {
  const folders = [...new Set(files.map((file) => path.dirname(file)))].map((folder) => path.relative(root, folder))
  const names = replaced.map((pair) => pair.map((file) => path.basename(file)))
  fs.writeFileSync(lock.file, JSON.stringify([...folders, ...names]))
}

/** A file that was moved aside goes back if the new one has not come, so that none is lost where there is no journal. */
function clearLeftovers(root: string, token: string, lockFile: string): void {
  const noted = parseOrNothing(fs.readFileSync(lockFile, 'utf8'))
  if (!Array.isArray(noted)) return
  const ownNames = new Map(noted.filter((one) => isListOf(one, isText)) as [string, string][])
  for (const folder of noted.filter(isText).map((one) => path.resolve(root, one))) {
    attempt(() => {
      for (const name of namesIn(folder).filter((one) => one.startsWith(TEMPORARY_PREFIX + token))) {
        const own = path.basename(ownNames.get(name) ?? name)
        if (inspect(path.join(folder, own)) || isGitName(own)) removeTree(path.join(folder, name))
        else renameFirmly(path.join(folder, name), path.join(folder, own))
      }
    })
  }
}
