import type { PaceOptions } from '../shared/pace.js'
import type { Group } from '../spec/model.js'
import type { Change } from './change.js'
import type { OpenJournal } from './journal/open.js'
import type { Result } from './result.js'

export interface ApplyOptions extends PaceOptions {
  /** The output folder. Default: the working folder. */
  dir?: string
  /** Report what would happen, conflicts included, and write nothing. */
  dryRun?: boolean
  /** A dry run whose changes have their `diff`. */
  diff?: boolean
  /** Overwrite files that differ, and allow deletes. */
  force?: boolean
  /** Keep files that differ. */
  skipExisting?: boolean
  /** Run commands, and allow paths and links that leave the output folder. */
  trust?: boolean
  /** False leaves all hooks out, even with `trust`. */
  hooks?: boolean
  /** @internal Whether the user has given `trust` to one group for good. Whoever knows the group asks. */
  trusts?: (group: Group) => Promise<boolean>
  /** @internal */
  user?: User
  /** @internal The journal of a run of which this is one step. False for an undo, which has none. */
  journal?: OpenJournal | false
  /** @internal This run's own journal, if that was opened ahead of the plan. */
  intent?: OpenJournal
  /** @internal Takes what `settle` has to say where there is no `user`, for a caller that may try more than once. */
  notes?: string[]
  /** @internal What this run does, where its plan cannot tell. See `settle`. */
  job?: string
  /** @internal Runs that share this name count as one among the journals that are kept. */
  batch?: string
}

/** @internal The command's side of a run. The questions are there only on a terminal. */
export interface User {
  resolveConflicts?: (conflicts: Change[]) => Promise<Map<string, 'keep' | 'overwrite'>>
  allowDeletes?: (paths: string[]) => Promise<boolean>
  allowHooks?: (commands: string[]) => Promise<boolean>
  /** For the hooks of another tool's template. */
  allowForeignHooks?: (commands: string[]) => Promise<boolean>
  allowFormatters?: (commands: string[]) => Promise<boolean>
  /** Called before the first write, and before anything that `signal` can stop. */
  onWriting?: () => void
  /** Called when the files are in place, before any hook. */
  onWritten?: (result: Result) => void
  onHook?: (command: string) => void
  /** For what the user must hear even with `-q`, or if the run fails afterwards. */
  onWarning?: (warning: string) => void
}
