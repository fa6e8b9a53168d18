import { collect, type Spot, TplError, throwAll } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import type { Group, Var } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import type { Value } from '../spec/value.js'
import { scalarsIn, type YamlNode } from '../spec/yaml/node.js'
import type { Evaluator } from '../template/evaluator.js'
import { emptyScope, type Scope } from '../template/scope.js'
import { runStep } from '../template/steps.js'
import { type Binding, bindVar, defaultOf, isActive } from './bind-one.js'
import { checkedValue, unlessInvalid, withChoices } from './check-value.js'

export interface Question {
  /** With its choices worked out. */
  variable: Var
  /** Its default. No answer accepts that. */
  suggestion?: Value
  /** A secret went into it. */
  isSuggestionSecret?: boolean
  /** What the group says before its first question. */
  greeting?: string
  /** The last answer, and what is wrong with it. */
  refusal?: { answer: YamlNode; message: string }
}

export interface BindOptions extends Pick<Binding, 'standIn' | 'masks' | 'inactive'> {
  ask?: (question: Question) => Promise<YamlNode | undefined>
  /** Whether to ask for vars with defaults even if no required one is missing. Default: as the spec says. */
  askAll?: boolean
}

/**
 * Gives each var its value, in order. A complete command line runs without questions, but for those that the spec
 * insists on; once a required var is missing, every open var is asked for. Answers are added to `given`.
 */
export async function bindVars(
  group: Group,
  given: GivenValues,
  evaluator: Evaluator,
  options: BindOptions & Pick<Binding, 'here'> & Pick<Scope, 'site'>,
): Promise<Scope> {
  const { ask, askAll = group.asks, standIn, masks, inactive, here } = options
  const start = (): Binding => ({
    evaluator,
    scope: emptyScope(group, options.site),
    given,
    stream: '',
    standIn,
    masks,
    inactive,
    here,
  })
  hideGivenSecrets(group, given, evaluator)
  const bindQuietly = (): Promise<Scope> => runStep(evaluator, () => bindAll(start()))
  if (!ask) return bindQuietly()
  const isOpen = ({ name }: Var): boolean => !given.has(name) || given.get(name)?.isPersonal === true
  const insists = (variable: Var): boolean => options.askAll !== false && variable.ask === true && isOpen(variable)
  let asksAll = askAll === true
  try {
    if (!asksAll) {
      const scope = await bindQuietly()
      if (!group.vars.some(insists)) return scope
    }
  } catch (error) {
    const isAskable = (one: TplError): boolean =>
      one.code === 'missing-value' || [...given.values()].some(({ problem }) => problem === one)
    const problems = error instanceof TplError ? (error.errors ?? [error]) : []
    // A check may have failed on the default of a var that is yet to be asked for.
    const mayPass = (one: TplError): boolean =>
      isAskable(one) || (one.code === 'invalid-value' && group.vars.some(insists))
    if (problems.length === 0 || !problems.every(mayPass)) throw error
    asksAll = problems.some(isAskable)
  }
  const binding = start()
  for (const variable of group.vars) {
    if (given.get(variable.name)?.problem) given.delete(variable.name)
    const isDisguised = variable.secret && masks?.disguise(variable, undefined, true) !== undefined
    const isLacking = variable.required && !given.has(variable.name)
    if (
      (asksAll || isLacking || insists(variable)) &&
      isOpen(variable) &&
      !isDisguised &&
      standIn?.(variable) === undefined
    ) {
      await askFor(variable, binding, ask)
    }
    await runStep(evaluator, () => bindVar(variable, binding))
  }
  return bindQuietly()
}

/** Ahead of any check that could fail and quote them. */
function hideGivenSecrets({ vars }: Group, given: GivenValues, evaluator: Evaluator): void {
  for (const { name } of vars.filter(({ secret }) => secret)) {
    for (const [key, { node }] of given) {
      // In "port=80 token=x" the quotes make one value of the two.
      for (const { text } of scalarsIn(node)) evaluator.hide(key === name ? text : text.split(`${name}=`)[1])
    }
  }
}

async function askFor(variable: Var, binding: Binding, ask: NonNullable<BindOptions['ask']>): Promise<void> {
  const { evaluator, given, here } = binding
  const question = await runStep(evaluator, (): Question | false => {
    evaluator.begin(`$${variable.name}`, variable.secret)
    if (!isActive(variable, binding)) return false
    evaluator.readSecret = false
    const personal = given.get(variable.name)
    const own = personal && unlessInvalid(() => checkedValue(variable, personal, binding))
    const suggestion = own ?? unlessInvalid(() => defaultOf(variable, binding, here?.readAsRecorded))
    return { suggestion, isSuggestionSecret: evaluator.readSecret, variable: withChoices(variable, binding) }
  })
  while (question) {
    const answer = await ask(question)
    if (!answer) return
    if (variable.secret) evaluator.hide(scalarsIn(answer).map(({ text }) => text))
    const problems: TplError[] = []
    await runStep(evaluator, () => unlessInvalid(() => checkedValue(variable, { node: answer }, binding), problems))
    if (!problems[0]) return void given.set(variable.name, { node: answer })
    question.refusal = { answer, message: problems[0].message }
  }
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
