import type { Edit } from '../../shared/edit-rule.js'
import type { Spot } from '../../shared/errors.js'
import type { Moment } from '../../shared/moment.js'
import { holdsSecret, knowsSecrets, notePublic, noteSecret } from '../../shared/secrets.js'
import { toBuffer } from '../../shared/text.js'
import type { ForeignHook } from '../../spec/code.js'
import type { Body, Command, Exists, NodeAction } from '../../spec/model.js'
import type { Value, Values } from '../../spec/value.js'
import type { Exposure } from '../exposed.js'

/** A rendered tree, in memory. */
export interface Plan {
  /** The name of the group that it came from. */
  group: string
  /** Parents come before their children. */
  entries: PlanEntry[]
  message?: string
  warnings: string[]
  /** @internal */
  hooks: PlanHook[]
  /** @internal The hooks of `hooks.format`. */
  formatters?: PlanHook[]
  /** @internal Set once it is settled whether they run. */
  isFormatted?: boolean
  /** @internal */
  foreign?: ForeignRun
  /** @internal */
  origin?: PlanOrigin
  /** @internal Its secret values, and the names that were made from them. */
  hidden?: unknown[]
  /** @internal Whether something that it was made from has changed since, such as a group that a teammate replaced. */
  isStale?: () => boolean
}

export interface PlanEntry {
  /** Relative to the output folder, with `/` between names. */
  path: string
  type: 'file' | 'dir' | 'link'
  /** A file has this, or `copyFrom`, or neither: then it is made empty, and left alone if it exists. */
  content?: string | Uint8Array
  copyFrom?: string
  target?: string
  mode?: number
  owner?: string
  group?: string
  /** @internal `mode` is that of a file in the group, so all but its run bit may just be someone's umask. */
  isModeCopied?: boolean
  /** @internal A new file gets run bits, within the user's umask. */
  executable?: boolean
  /** @internal `replace` overwrites even a folder with its contents, and `fill` only an empty file. */
  exists?: Exists | 'replace' | 'fill'
  /** @internal Changes to make to the file's text, after `content` if it has any. */
  edits?: Edit[]
  /** @internal There is nothing to this entry but its edits, so it cannot make the file. */
  onlyEdits?: boolean
  /** @internal It takes the place of an earlier file of its name, as in the tool that it was written for. */
  replaces?: boolean
  /** @internal The path of an earlier entry may differ from its own only by case. */
  hasTwin?: boolean
  /** @internal An update leaves it alone. */
  isOnce?: boolean
  /** @internal `content` has the user's own text merged into it. */
  isMerged?: boolean
  /** @internal Its output becomes the content. */
  command?: Command
  /** @internal */
  action?: NodeAction
  /** @internal */
  needsTrust?: string
  /** @internal Names the node behind this entry, and stays the same when a value changes its path. */
  id?: string
  /** @internal The paths that its node's `$was` may mean. */
  was?: string[]
  /** @internal What its content was rendered from, if a secret went into it. */
  body?: Body
  /** @internal Whether a secret went into it. */
  secret?: boolean
  /** @internal The user's file that it was made from. */
  madeFrom?: string
  /** @internal Whether a secret went into its path. */
  isNamedBySecret?: boolean
  /** @internal */
  at?: Spot
}

/** @internal */
export interface PlanHook extends Command {
  /** Relative to the output folder. */
  folder: string
  /** The command as users are shown it, secrets hidden. */
  shown: string
}

/** @internal What templates of other tools add to a plan. */
export interface ForeignRun {
  /** They shape the output, so the files are not right without them. */
  hooks: ForeignHook[]
  haveRun?: boolean
  /** Some that the first run had are not due in this update. */
  skipsHooks?: boolean
  projectFolder?: string
  answersFile?: string
  /** Gives what to write once the hooks have run, from what they made of each path; nothing for one that they removed. */
  afterHooks?: (effects: Effects) => Promise<PlanEntry[]>
}

/** @internal `isIgnored` is git's word on it. */
export type Effects = Map<string, (PlanEntry & { isIgnored?: boolean }) | undefined>

/** @internal What it takes to render the same plan again. */
export interface PlanOrigin {
  moment: Moment
  /** The values of the vars that are not secret. */
  values: Values
  /** Which of them were not given. */
  defaulted: string[]
  /** Every template file that was read, includes too. */
  files: string[]
  /** The vars whose `when` is false. */
  inactive: Set<string>
  /** The values of the vars that are declared secret. */
  secrets: Map<string, Value>
  /** The given lists and mappings into which a template has put a secret. `values` has them as they were given. */
  mixed: string[]
  /** What defaults have read of `here`. */
  facts: Values
  /** The random numbers that each node drew, by its id. */
  draws: Map<string, string[]>
  exposures: Exposure[]
  /** The nodes that failed for want of the real secrets. */
  unrendered: PlanEntry[]
}

/** @internal */
export function planOf(group: string, entries: PlanEntry[]): Plan {
  return { group, entries, warnings: [], hooks: [] }
}

/** @internal */
export function noteSecretsOf({ hidden, entries }: Plan): void {
  if (!hidden?.length) return
  noteSecret(hidden)
  notePublic(() => entries.flatMap(({ path, isNamedBySecret }) => (isNamedBySecret ? [] : path)))
}

/** @internal Marks the files that hold a known secret which no template was seen to read. */
export function withSecretsFound(plan: Plan): Plan {
  if (!knowsSecrets()) return plan
  const holds = ({ content = '' }: Pick<PlanEntry, 'content'>): boolean =>
    holdsSecret(typeof content === 'string' ? content : toBuffer(content))
  const found = (entry: PlanEntry): PlanEntry =>
    !entry.secret && [entry, ...(entry.edits ?? [])].some(holds) ? { ...entry, secret: true } : entry
  return { ...plan, entries: plan.entries.map(found) }
}
