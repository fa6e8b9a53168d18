import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { inspect, modeOf, namesIn } from './disk.js'
import { TplError } from './errors.js'
import { shortName } from './hash.js'
import { interrupted } from './pace.js'
import { attempt, systemCode } from './system-errors.js'

export const LOCK_NAME = '.tpl-lock'
export const TEMPORARY_PREFIX = '.tpl-tmp-'

const TOKEN = /^([0-9a-f]{8})-(\d+)-[0-9a-f]{8}$/
const HEARTBEAT_MS = 2000
const SILENCE_MS = 20_000
const PATIENCE_MS = 600_000

export interface Lock {
  token: string
  /** The holder's own file. What it writes there reaches `onAbandoned` of the next holder if it is killed. */
  file: string
  release: () => void
}

interface LockOptions {
  signal?: AbortSignal
  onAbandoned?: (token: string, file: string) => void
}

/**
 * Takes a folder's lock: a sub-folder, as mkdir is atomic on network shares too, holding one file named
 * after its owner. Breaking a lock removes that file by name, so it can never hit a newer owner's lock.
 * Lock libraries only go by age, which would keep the run after a kill waiting.
 */
export async function lockFolder(folder: string, options: LockOptions = {}): Promise<Lock> {
  const lock = path.join(folder, LOCK_NAME)
  const token = newToken()
  const file = path.join(lock, token)
  const lastBeats = new Map<string, { beat: number; seenAt: number }>()
  const giveUpAt = Date.now() + PATIENCE_MS
  while (!tryLock(lock, file)) {
    if (options.signal?.aborted) throw interrupted()
    if (Date.now() > giveUpAt) throw stuck(lock)
    if (!breakIfAbandoned(lock, lastBeats, options)) {
      await new Promise((resolve) => setTimeout(resolve, 10 + Math.random() * 40))
    }
  }
  const stopHeartbeat = keepFresh(() => file)
  const release = (): void => {
    stopHeartbeat()
    unlock(file)
  }
  return { token, file, release }
}

export async function withLock<T>(folder: string, task: () => T | Promise<T>): Promise<T> {
  const lock = await lockFolder(folder)
  try {
    return await task()
  } finally {
    lock.release()
  }
}

/** A name that no other run has, and that tells which process it is. */
export function newToken(): string {
  return `${hostId()}-${process.pid}-${shortName(String(Math.random()))}`
}

/** Touches a file now and then, to show that its owner lives. Returns the function that stops it. */
export function keepFresh(file: () => string): () => void {
  const heartbeat = setInterval(() => attempt(() => fs.utimesSync(file(), new Date(), new Date())), HEARTBEAT_MS)
  heartbeat.unref()
  return () => clearInterval(heartbeat)
}

/** Whether the owner of a file that `keepFresh` was touching is gone. A process id alone may be in use again. */
export function isAbandoned(token: string, file: string): boolean {
  const touched = inspect(file)?.mtimeMs
  return touched !== undefined && (hasDied(token) || Date.now() - touched > SILENCE_MS)
}

/** Whether a token's process ran on this machine and has ended. */
function hasDied(token: string): boolean {
  const [, host, pid] = TOKEN.exec(token) ?? []
  if (host !== hostId()) return false
  try {
    process.kill(Number(pid), 0)
    return false
  } catch (error) {
    return systemCode(error) === 'ESRCH'
  }
}

function tryLock(lock: string, file: string): boolean {
  try {
    fs.mkdirSync(lock)
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false
    throw error
  }
  try {
    // Whoever may write to the folder must be able to break a dead teammate's lock.
    attempt(() => fs.chmodSync(lock, modeOf(fs.statSync(path.dirname(lock))) & ~0o1000))
    fs.writeFileSync(file, '')
    if (fs.readdirSync(lock).length === 1) return true
  } catch (error) {
    // A waiter took the still empty lock for abandoned.
    if (systemCode(error) === 'ENOENT') return false
    unlock(file)
    throw error
  }
  unlock(file)
  return false
}

function unlock(file: string): void {
  attempt(() => fs.unlinkSync(file))
  attempt(() => fs.rmdirSync(path.dirname(file)))
}

/** An owner on another machine is dead once its heartbeat stands still, by our clock: theirs may differ. */
function breakIfAbandoned(
  lock: string,
  lastBeats: Map<string, { beat: number; seenAt: number }>,
  { onAbandoned }: LockOptions,
): boolean {
  if (inspect(lock)?.isDirectory() === false) throw stuck(lock)
  for (const token of namesIn(lock)) {
    const file = path.join(lock, token)
    const stats = inspect(file)
    if (!stats) continue
    if (!TOKEN.test(token) || !stats.isFile()) throw stuck(lock)
    let last = lastBeats.get(token)
    if (last?.beat !== stats.mtimeMs) last = { beat: stats.mtimeMs, seenAt: Date.now() }
    lastBeats.set(token, last)
    if (!hasDied(token) && Date.now() - last.seenAt < SILENCE_MS) return false
    attempt(() => onAbandoned?.(token, file))
    fs.rmSync(file, { force: true })
  }
  return attempt(() => fs.rmdirSync(lock))
}

function hostId(): string {
  return shortName(os.hostname())
}

function stuck(lock: string): TplError {
  return new TplError('busy', `cannot take the lock ${lock}`, { file: lock, hint: 'if no tpl is running, remove it' })
}
