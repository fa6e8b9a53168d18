import { collect, TplError } from '../shared/errors.js'
import type { Var, VarType } from '../spec/model.js'
import { type Given, type GivenValues, noLongerAllowed } from '../spec/read-value.js'
import type { Value } from '../spec/value.js'
import { toValue } from '../spec/yaml/node.js'
import type { Evaluator } from '../template/evaluator.js'
import type { Scope } from '../template/scope.js'
import { checkedValue, unlessInvalid, withChoices } from './check-value.js'
import { fillNode } from './fill-node.js'
import type { Here } from './here.js'

/** Lets a caller render without the real secrets. Whatever fails after reading one is then left out. */
export interface Masks {
  /** What a secret var gets in place of `value`, which is missing if nobody gave one. Nothing leaves it as it is. */
  disguise: (variable: Var, value: Value | undefined, isActive: boolean) => Value | undefined
  /** Which vars count as secret, for finding the entries that read them. Default: those declared so. */
  isSecret?: (variable: Var, isGiven: boolean) => boolean
}

export interface Binding {
  evaluator: Evaluator
  scope: Scope
  given: GivenValues
  /** Keeps the random numbers of two uses of one group apart. */
  stream: string
  /** Stands in for a value that is needed and not given, unchecked. */
  standIn?: (variable: Var, choices?: Value[]) => Value | undefined
  masks?: Masks
  /** Is told the names of the vars whose `when` is false. */
  inactive?: Set<string>
  here?: Here
}

const WHEN_SKIPPED: Partial<Record<VarType, Value>> = { bool: false, list: [] }

/** Puts one var into the scope. Returns false if it needs a value and has none. */
export function bindVar(variable: Var, binding: Binding): boolean {
  const { evaluator, scope, stream, masks, inactive } = binding
  const { name } = variable
  evaluator.begin(`${stream}$${name}`, variable.secret)
  let typed = binding.given.get(name)
  let value: Value | undefined
  try {
    const active = typed && !typed.isSaved ? wouldBeActive(variable, binding) : isActive(variable, binding)
    if (active) inactive?.delete(name)
    else inactive?.add(name)
    if (typed?.isSaved && !active) typed = undefined
    if (typed?.onDerived && isDerived(variable, typed.onDerived, binding)) typed = undefined
    value = typed && givenValue(variable, typed, binding)
    if (value === undefined) typed = undefined
    if (variable.logic ? value === undefined : value === undefined || value === null)
      value = ownValue(variable, active, binding)
    if (variable.secret || (!typed && evaluator.readSecret)) evaluator.hide(value)
    if (variable.secret) value = masks?.disguise(variable, value, active) ?? value
    if (value === undefined && active) return false
  } catch (error) {
    if (!masks || !evaluator.readSecret || typed || !(error instanceof TplError)) throw error
  }
  scope.values.set(name, value)
  const isSecret = masks?.isSecret?.(variable, typed !== undefined && !typed.isDrawn) ?? variable.secret
  if (isSecret || (!typed && evaluator.readSecret)) scope.secrets.add(name)
  return true
}

export function isActive({ when, at, logic }: Var, { evaluator, scope }: Binding): boolean {
  if (logic) return evaluator.run(logic.isActive, scope)
  return when === undefined || Boolean(evaluator.evaluate({ text: when, at }, scope))
}

/** The default, checked like any other value. */
export function defaultOf(variable: Var, binding: Binding, read = binding.here?.readForRecord): Value | undefined {
  const { defaultNode, at, choicesFrom, validate } = variable
  const { evaluator, scope } = binding
  if (variable.logic) return evaluator.run(variable.logic.defaultOf(variable), scope)
  if (!defaultNode) return undefined
  const node = fillNode(defaultNode, at.source, { ...scope, here: read }, evaluator)
  if (node === defaultNode && !choicesFrom && !validate) return variable.default
  const given = { node, at: { source: at.source, offset: node.offset }, isSettled: true }
  return checkedValue({ ...variable, secret: variable.secret || evaluator.readSecret }, given, binding, true)
}

function isDerived(variable: Var, onDerived: NonNullable<Given['onDerived']>, binding: Binding): boolean {
  binding.evaluator.readSecret = false
  const value = collect([], () => defaultOf(variable, binding))
  if (binding.evaluator.readSecret) onDerived(value)
  return binding.evaluator.readSecret
}

/** A given value holds whatever `when` says, so `when` is asked only for a caller that wants to know. */
function wouldBeActive(variable: Var, binding: Binding): boolean {
  return !binding.inactive || collect([], () => isActive(variable, binding)) !== false
}

/** Nothing if the var does not allow a personal default. */
function givenValue(variable: Var, given: Given, binding: Binding): Value | undefined {
  // Through `$with`, a disguise reaches vars whose rules it was not made for.
  if (!given.problem && binding.masks && variable.secret && binding.scope.secrets.has(variable.name))
    return toValue(given.node)
  const secret = variable.secret || binding.scope.secrets.has(variable.name)
  try {
    if (!given.problem) return checkedValue({ ...withComputedType(variable, binding), secret }, given, binding)
  } catch (error) {
    if (!given.isSaved || !(error instanceof TplError) || error.code !== 'invalid-value') throw error
    given.problem = given.isPersonal ? error : noLongerAllowed(variable, error)
  }
  const standIn = given.isPersonal ? undefined : standInFor(variable, binding)
  if (standIn === undefined && !given.isPersonal) throw given.problem
  return standIn
}

function ownValue(variable: Var, active: boolean, binding: Binding): Value | undefined {
  if (variable.logic) {
    // Here null is a value like any other.
    const value =
      binding.standIn && active ? unlessInvalid(() => defaultOf(variable, binding)) : defaultOf(variable, binding)
    return value === undefined && active ? standInFor(variable, binding) : value
  }
  if (active) return defaultOf(variable, binding) ?? standInFor(variable, binding)
  // The default of a skipped var may well lean on other skipped vars.
  return collect([], () => defaultOf(variable, binding)) ?? (variable.type && WHEN_SKIPPED[variable.type])
}

function standInFor(variable: Var, binding: Binding): Value | undefined {
  return binding.standIn?.(
    variable,
    variable.logic ? withChoices(variable, binding).choices : collect([], () => withChoices(variable, binding).choices),
  )
}

/** A default that is one expression shows its type only once it is computed. */
function withComputedType(variable: Var, binding: Binding): Var {
  if (variable.type || variable.logic) return variable
  const unchecked = { ...variable, choicesFrom: undefined, validate: undefined }
  const value = collect([], () => defaultOf(unchecked, binding, binding.here?.readAsRecorded))
  if (typeof value === 'string') return { ...variable, type: 'string' }
  return typeof value === 'boolean' ? { ...variable, type: 'bool' } : variable
}
