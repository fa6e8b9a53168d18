import type fs from 'node:fs'
import type { PlanEntry } from '../render/plan/plan.js'

/** `modify` keeps the user's text and adds to it; `overwrite` replaces it. */
export type Action = 'create' | 'overwrite' | 'modify' | 'chmod' | 'delete' | 'unchanged' | 'skip' | 'conflict'

/** The fate of one entry. */
export interface Change {
  path: string
  type: 'file' | 'dir' | 'link'
  action: Action
  target?: string
  /** A unified diff, if one was asked for and there is something to show. */
  diff?: string
}

/** @internal A change with all that it takes to carry it out. */
export interface DiskChange {
  action: Action
  entry: PlanEntry
  /** The absolute path, with links in its folders resolved. */
  file: string
  before?: fs.Stats
  /** Inside a folder that another change makes or removes as a whole. */
  nested: boolean
  /** Its place is taken, under a name in another case, until an earlier change deletes that. */
  isVacated?: boolean
}

/** @internal */
export interface Comparison {
  /** The output folder's real path. */
  root: string
  changes: DiskChange[]
  /** Shorthand's `:name` entries that exist. */
  inspected: { path: string; file: string }[]
  warnings: string[]
}

/** Whether an action changes the disk. */
export function writes({ action }: { action: Action }): boolean {
  return action !== 'unchanged' && action !== 'skip' && action !== 'conflict'
}
