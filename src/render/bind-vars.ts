import { collect, type Source, type Spot, TplError, throwAll } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import type { Group, Var, VarType } from '../spec/model.js'
import { type GivenValues, readValue } from '../spec/read-value.js'
import type { Value } from '../spec/value.js'
import { soleExpression } from '../spec/vars.js'
import { fromValue, type YamlNode } from '../spec/yaml/node.js'
import type { Evaluator } from '../template/evaluator.js'
import { emptyScope, type Scope } from '../template/scope.js'
import { runStep } from '../template/steps.js'

/** Asks the user for a var. `suggestion` is its default, and no answer accepts that. */
export type Ask = (variable: Var, suggestion: Value | undefined) => Promise<YamlNode | undefined>

export interface BindOptions {
  ask?: Ask
  /** Ask for vars with defaults even if no required one is missing. */
  askAll?: boolean
  /** Stands in for a required var that is not given, unchecked. */
  standIn?: (variable: Var) => Value | undefined
}

interface Binding {
  evaluator: Evaluator
  scope: Scope
  given: GivenValues
  /** Keeps the random numbers of two uses of one group apart. */
  stream: string
  standIn?: BindOptions['standIn']
}

const WHEN_SKIPPED: Partial<Record<VarType, Value>> = { bool: false, list: [] }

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
  const { ask, askAll, standIn } = options
  const bindQuietly = (): Promise<Scope> =>
    runStep(evaluator, () => bindAll({ evaluator, scope: emptyScope(group), given, stream: '', standIn }))
  if (!ask) return bindQuietly()
  try {
    if (!askAll) return await bindQuietly()
  } catch (error) {
    if (!(error instanceof TplError) || error.code !== 'missing-value' || error.errors) throw error
  }
  const binding = { evaluator, scope: emptyScope(group), given, stream: '', standIn }
  for (const variable of group.vars) {
    if (!given.has(variable.name) && standIn?.(variable) === undefined) {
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
  const hint = names.length > 0 ? suggest(name, names) : 'it takes no values'
  return new TplError('unknown-var', `${group.name} has no var "${name}"`, { at, hint })
}

/** Renders the texts inside a default, a `$with` value or a `$merge` mapping. */
export function fillNode(node: YamlNode, source: Source, scope: Scope, evaluator: Evaluator): YamlNode {
  const fill = (child: YamlNode): YamlNode => fillNode(child, source, scope, evaluator)
  if (node.kind === 'list') return { ...node, items: node.items.map(fill) }
  const at = { source, offset: node.offset }
  if (node.kind === 'map') {
    const fillKey = (text: string): string => evaluator.fillSnippet({ text, at }, scope)
    return { ...node, entries: node.entries.map((one) => ({ ...one, key: fillKey(one.key), value: fill(one.value) })) }
  }
  const code = soleExpression(node.text)
  const value = code === undefined ? undefined : evaluator.evaluate({ text: code, at }, scope)
  if (value !== undefined && value !== null) return fromValue(value, node.offset)
  const text = evaluator.fillSnippet({ text: node.text, at }, scope)
  return text === node.text ? node : fromValue(text, node.offset)
}

/** Returns false if the var needs a value and has none. */
function bindVar(variable: Var, binding: Binding): boolean {
  const { evaluator, scope, given, stream } = binding
  evaluator.begin(`${stream}$${variable.name}`)
  const typed = given.get(variable.name)
  let value: Value | undefined
  if (typed) value = readValue(withComputedType(variable, binding), typed)
  else if (isActive(variable, binding)) {
    value = defaultOf(variable, binding) ?? binding.standIn?.(variable)
    if (value === undefined) return false
  } else {
    // The default of a skipped var may well lean on other skipped vars.
    value = collect([], () => defaultOf(variable, binding)) ?? (variable.type && WHEN_SKIPPED[variable.type])
  }
  scope.values.set(variable.name, value)
  if (variable.secret || (!typed && evaluator.readSecret)) scope.secrets.add(variable.name)
  return true
}

function isActive({ when, at }: Var, { evaluator, scope }: Binding): boolean {
  return when === undefined || Boolean(evaluator.evaluate({ text: when, at }, scope))
}

function defaultOf(variable: Var, { evaluator, scope }: Binding): Value | undefined {
  const { defaultNode, at } = variable
  if (!defaultNode) return undefined
  const node = fillNode(defaultNode, at.source, scope, evaluator)
  if (node === defaultNode) return variable.default
  const secret = variable.secret || evaluator.readSecret
  return readValue({ ...variable, secret }, { node, at: { source: at.source, offset: node.offset } }, true)
}

/** A default that is one expression shows its type only once it is computed. */
function withComputedType(variable: Var, binding: Binding): Var {
  if (variable.type) return variable
  const value = collect([], () => defaultOf(variable, binding))
  if (typeof value === 'string') return { ...variable, type: 'string' }
  return typeof value === 'boolean' ? { ...variable, type: 'bool' } : variable
}
