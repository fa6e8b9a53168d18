import { generateFrom, generateGroup } from './api/generate.js'
import type { Notation, ParseOptions, Tree } from './notation/tree.js'
import { carryOut } from './output/carry-out.js'
import type { ApplyOptions } from './output/options.js'
import type { Result } from './output/result.js'
import { type Added, type AddOptions, removeGroup } from './registry/add.js'
import { findGroup } from './registry/find.js'
import { type GroupInfo, listGroups } from './registry/list.js'
import type { LookUpOptions } from './registry/registries.js'
import type { Plan } from './render/plan/plan.js'
import { renderGroup } from './render/render.js'
import { TplError } from './shared/errors.js'
import { forgetSecrets, hideSecretsIn } from './shared/secrets.js'
import { explain } from './shared/system-errors.js'
import { givenInCode } from './spec/given.js'
import { groupOfNodes } from './spec/load.js'
import type { Group, TreeNode } from './spec/model.js'
import type { Values } from './spec/value.js'

export type { Notation, ParseOptions, Tree } from './notation/tree.js'
export type { Action, Change } from './output/change.js'
export type { ApplyOptions } from './output/options.js'
export type { Result } from './output/result.js'
export type { Added, AddOptions } from './registry/add.js'
export type { GroupInfo } from './registry/list.js'
export type { LookUpOptions } from './registry/registries.js'
export type { Plan, PlanEntry } from './render/plan/plan.js'
export { type ErrorCode, TplError } from './shared/errors.js'
export type { Progress } from './shared/pace.js'
export type { Group, TreeNode, Var, VarType } from './spec/model.js'
export type { Value, Values } from './spec/value.js'

export interface GenerateOptions extends ApplyOptions, LookUpOptions {
  values?: Values
  /** Write a record for `tpl status` and `tpl update`. */
  track?: boolean
}

export interface FormatOptions {
  /** Hears of whatever the notation cannot hold. */
  onWarning?: (warning: string) => void
}

/** The registries as the command sees them: project, personal, team and built-in. */
export interface Registry {
  list: () => Promise<GroupInfo[]>
  /** `source` is a folder, a git source, or a file in any notation. */
  add: (source: string, options?: AddOptions) => Promise<Added>
  /** `name` is a personal group, or `registry/name`. */
  remove: (name: string) => Promise<void>
}

/** Loads, renders and writes a group in one call. */
export function generate(group: string | Group, options: GenerateOptions = {}): Promise<Result> {
  return explained(() => {
    const { values, track, cwd, onWarning, ...apply } = options
    const { signal, onProgress } = apply
    const given = givenInCode(values ?? {})
    const stages = { find: { cwd, onWarning }, render: { signal, onProgress }, apply, track }
    return typeof group === 'string' ? generateFrom(group, given, stages) : generateGroup(group, given, stages)
  })
}

/** Loads and validates a group by name, `registry/name`, path or git source. */
export function loadGroup(source: string, options: LookUpOptions = {}): Promise<Group> {
  return explained(() => findGroup(source, options))
}

/** Renders a group, or a tree from `parseTree`, in memory. */
export function render(input: Group | Pick<Tree, 'children'>, values: Values = {}): Promise<Plan> {
  return explained(() =>
    renderGroup('children' in input ? groupOfNodes('tree', input.children) : input, givenInCode(values)),
  )
}

/** Writes a plan, all or nothing. */
export function apply(plan: Plan, options: ApplyOptions = {}): Promise<Result> {
  return explained(() => carryOut(plan, options))
}

/** Reads a tree in any notation. Placeholders in it are plain text. */
export function parseTree(text: string, options: ParseOptions = {}): Promise<Tree> {
  return explained(async () =>
    (await import('./notation/parse-tree.js')).readTree({ file: options.file ?? '<text>', text }, options),
  )
}

/** Writes a tree so that `parseTree` reads it back. */
export function formatTree(
  tree: { children: TreeNode[] },
  notation: Notation,
  options: FormatOptions = {},
): Promise<string> {
  return explained(async () =>
    (await import('./notation/format-tree.js')).writeTree(tree.children, notation, options.onWarning),
  )
}

export function openRegistry(options: LookUpOptions = {}): Registry {
  return {
    list: () => explained(() => listGroups(options)),
    add: (source, more) =>
      explained(async () => (await import('./api/add.js')).addToRegistry(source, { ...more }, options)),
    remove: (name) => explained(async () => void (await removeGroup(name, options))),
  }
}

let running = 0

/** Secrets are known only while calls are under way, so that a long-lived program does not gather them. */
async function explained<T>(task: () => Promise<T>): Promise<T> {
  running++
  try {
    return await task()
  } catch (thrown) {
    const error = explain(thrown)
    throw error instanceof TplError ? hideSecretsIn(error) : error
  } finally {
    if (--running === 0) forgetSecrets()
  }
}
