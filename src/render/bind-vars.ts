import { collect, type Spot, TplError, throwAll } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import type { Group, Var } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import type { Value } from '../spec/value.js'
import type { YamlNode } from '../spec/yaml/node.js'
import type { Evaluator } from '../template/evaluator.js'
import { emptyScope, type Scope } from '../template/scope.js'
import { runStep } from '../template/steps.js'
import { type Binding, bindVar, defaultOf, isActive } from './bind-one.js'

/** Asks the user for a var. `suggestion` is its default, and no answer accepts that. */
export type Ask = (variable: Var, suggestion: Value | undefined) => Promise<YamlNode | undefined>

export interface BindOptions extends Pick<Binding, 'standIn' | 'masks' | 'inactive'> {
  ask?: Ask
  /** Ask for vars with defaults even if no required one is missing. */
  askAll?: boolean
}

/**
 * Gives each var its value, in order. A complete command line runs without questions; once a required var
 * is missing, every open var is asked for. Answers are added to `given`.
 */
export async function bindVars(
  group: Group,
  given: GivenValues,
  evaluator: Evaluator,
  options: BindOptions,
): Promise<Scope> {
  const { ask, askAll, standIn, masks, inactive } = options
  const start = (): Binding => ({ evaluator, scope: emptyScope(group), given, stream: '', standIn, masks, inactive })
  const bindQuietly = (): Promise<Scope> => runStep(evaluator, () => bindAll(start()))
  if (!ask) return bindQuietly()
  try {
    if (!askAll) return await bindQuietly()
  } catch (error) {
    const isAskable = (one: TplError): boolean =>
      one.code === 'missing-value' || [...given.values()].some(({ problem }) => problem === one)
    if (!(error instanceof TplError) || !(error.errors ?? [error]).every(isAskable)) throw error
  }
  const binding = start()
  for (const variable of group.vars) {
    if (given.get(variable.name)?.problem) given.delete(variable.name)
    const isDisguised = variable.secret && masks?.disguise(variable, undefined, true) !== undefined
    if (!given.has(variable.name) && !isDisguised && standIn?.(variable) === undefined) {
      const question = await runStep(evaluator, () => {
        evaluator.begin(`$${variable.name}`)
        return isActive(variable, binding) && { suggestion: defaultOf(variable, binding) }
      })
      const node = question && (await ask(variable, question.suggestion))
      if (node) given.set(variable.name, { node })
    }
    await runStep(evaluator, () => bindVar(variable, binding))
  }
  return bindQuietly()
}

/** Binds every var of the scope's group, or throws all that is wrong. `usedAt` is the `$use` that gives the values. */
export function bindAll(binding: Binding, usedAt?: Spot): Scope {
  const { scope, given } = binding
  const { vars, name: groupName } = scope.group
  const problems = [...given]
    .filter(([name]) => !vars.some((variable) => variable.name === name))
    .map(([name, { at }]) => unknownVar(name, scope.group, at))
  const missing: Var[] = []
  for (const variable of vars) {
    const found: TplError[] = []
    const isBound = collect(found, () => bindVar(variable, binding))
    if (isBound === false) missing.push(variable)
    // A default that fails after another var did is most likely just its echo.
    const isEcho = found[0]?.code === 'template' && problems.length + missing.length > 0
    if (!isEcho) problems.push(...found)
  }
  if (missing.length > 0) {
    const names = missing.map(({ name, description }) => (description ? `${name} (${description})` : name))
    const hint = usedAt ? 'add them under $with' : `pass ${missing.map(({ name }) => `${name}=…`).join(' ')}`
    const message = `${groupName} needs ${missing.length === 1 ? 'a value' : 'values'} for ${names.join(', ')}`
    problems.push(new TplError('missing-value', message, { at: usedAt, hint }))
  }
  throwAll(problems)
  return scope
}

export function unknownVar(name: string, group: Group, at?: Spot): TplError {
  const names = group.vars.map((variable) => variable.name)
  const heir = group.vars.find(({ was }) => was?.includes(name))
  const otherwise = names.length > 0 ? suggest(name, names) : 'it takes no values'
  const hint = heir ? `it is now called "${heir.name}"` : otherwise
  return new TplError('unknown-var', `${group.name} has no var "${name}"`, { at, hint })
}
