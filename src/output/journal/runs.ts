import fs from 'node:fs'
import path from 'node:path'
import { inspect, namesIn, renameFirmly } from '../../shared/disk.js'
import { attempt } from '../../shared/system-errors.js'
import { formerStateFolder, userFolder } from '../../shared/user-folders.js'

/**
 * - `unfinished`: the run may have made any of its changes.
 * - `placed`: all its files are in place, and its hooks may not have run.
 * - `undoing`: it is being taken back.
 * - `undone`: it was taken back, and its folder holds the only copy of some file.
 */
export type RunState = 'unfinished' | 'placed' | 'undoing' | 'undone'

/** A run's folder in `undo/`. All of this is in the folder's name, so that one rename changes it. */
export interface Run {
  time: number
  /** The short name of the output folder. */
  rootId: string
  /** Names the process that works on it. */
  token: string
  /** Runs that share this name count as one among those that are kept. */
  batch?: string
  /** A finished run has none. */
  state?: RunState
}

const RUN_NAME = /^(\d{15})-([0-9a-f]{8})-(.+?)(?:\+(\w+))?(?:\.(unfinished|placed|undoing|undone))?$/

/** Oldest first. */
export function listRuns(): Run[] {
  return namesIn(runsFolder()).flatMap((name) => {
    const [, time, rootId = '', token = '', batch, state] = RUN_NAME.exec(name) ?? []
    return time ? { time: Number(time), rootId, token, batch, state: state as RunState | undefined } : []
  })
}

export function isUnfinished({ state }: Run): boolean {
  return state !== undefined && state !== 'undone'
}

export function folderOf({ time, rootId, token, batch, state }: Run): string {
  const name = `${String(time).padStart(15, '0')}-${rootId}-${token}`
  return path.join(runsFolder(), `${name}${batch ? `+${batch}` : ''}${state ? `.${state}` : ''}`)
}

export function renameRun(run: Run, changes: Partial<Run>): Run {
  const renamed = { ...run, ...changes }
  renameFirmly(folderOf(run), folderOf(renamed))
  return renamed
}

export function runsFolder(): string {
  const folder = path.join(userFolder('state'), 'undo')
  const former = formerStateFolder()
  if (former && !inspect(folder) && inspect(path.join(former, 'undo'))) {
    attempt(() => {
      fs.mkdirSync(path.dirname(folder), { recursive: true })
      fs.renameSync(path.join(former, 'undo'), folder)
    })
  }
  return folder
}
