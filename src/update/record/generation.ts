import type { GitOrigin } from '../../spec/origin.js'
import type { Value, Values } from '../../spec/value.js'
import type { Base } from './base.js'

/** One tracked run of a group. */
export interface Generation {
  /** The name of its file. */
  id: string
  group: GroupRef
  /** The groups that `$use` took from elsewhere than the group's own folder or commit. */
  uses: GroupRef[]
  /** Every var of the group, in its order. Format 1 has only those with a value. */
  vars: Map<string, SavedVar>
  /** What defaults have read of `here`. */
  here?: Values
  clock: string
  seed: string
  /** The hash of the group's files. A merge of two branches leaves both of theirs, and then neither holds. */
  hashes: string[]
  base: Base
  open: Open[]
  /** The group's spec had CRLF line ends, which tells a checkout with other ones from a change. */
  isCrlf?: boolean
  /** `hooks.format` made the base. */
  isFormatted?: boolean
  /** A template of another tool was run with `--no-hooks`, and so are its updates. */
  noHooks?: boolean
  /**
   * The file in which another tool keeps its own record, the version that it named when this one was written, and the
   * files that are not at that version yet.
   */
  answers?: { file: string; commit?: string; behind?: string[] }
  /** An update held its hooks back because of conflicts, or `--no-hooks` left out those of another tool's template. */
  hooksWait?: boolean
  isFormat1?: boolean
  /** The record's files as they were read, by their paths in the project. */
  stored?: Map<string, string>
}

/** How a record names a group, in terms that hold on a teammate's machine. */
export interface GroupRef {
  name: string
  /** As it was asked for: a name, a path relative to the project, or a git source. */
  source: string
  registry?: string
  version?: string
  origin?: GitOrigin
}

/** `forced` was given although its `when` was false. `secret` and `unset` have no value. */
export const VAR_STATES = ['given', 'default', 'forced', 'secret', 'unset'] as const

export interface SavedVar {
  state: (typeof VAR_STATES)[number]
  value?: Value
}

export const OPEN_REASONS = ['clash', 'timeout', 'ambiguous', 'secret', 'absent'] as const

/** A change of the group's that an update could not apply. The base keeps the old version until one does. */
export interface Open {
  path: string
  reason: (typeof OPEN_REASONS)[number]
  /** For `ambiguous`: the files that it may have become. */
  candidates?: string[]
  /** For `secret`: the secrets that were not given. None if only a used group has it. */
  needs?: string[]
}

/** Such a change waits for a run that has the secret or the file. It is no conflict, and shows anew each time. */
export function isWaiting({ reason }: Open): boolean {
  return reason === 'secret' || reason === 'absent'
}

export const RECORD = {
  name: 'tracking record',
  version: 2,
  hint: 'nothing was changed; restore it from version control, or remove it and generate again with --track --skip-existing',
}
