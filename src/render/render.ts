import { currentMoment, type Moment } from '../shared/moment.js'
import { Pace, type PaceOptions } from '../shared/pace.js'
import { allowQuotes } from '../spec/given.js'
import type { Group, Occasion } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import type { Value, Values } from '../spec/value.js'
import { Evaluator } from '../template/evaluator.js'
import type { ReadFact } from '../template/scope.js'
import { runSteps } from '../template/steps.js'
import { type BindOptions, bindVars } from './bind-vars.js'
import { findExposures } from './exposed.js'
import { factsOf, Here } from './here.js'
import { noteSecretsOf, type Plan } from './plan/plan.js'
import { Walk } from './walk.js'

export interface RenderOptions extends BindOptions, PaceOptions {
  moment?: Moment
  /** Which hooks apply. Default: `generate`. */
  occasion?: Occasion
  /** What `here` reads. Default: the working folder. */
  facts?: ReadFact
  /** In an update: the facts that went into defaults before. */
  recordedFacts?: Values
}

/** Turns a group and its values into a plan. It reads the group's files and writes nothing. */
export async function renderGroup(group: Group, given: GivenValues, options: RenderOptions = {}): Promise<Plan> {
  const evaluator = new Evaluator(options.moment ?? currentMoment())
  for (const { at } of given.values()) if (at && options.occasion !== 'update') allowQuotes(at.source, group)
  const here = new Here(options.facts ?? factsOf('.'), options.recordedFacts)
  const scope = await bindVars(group, given, evaluator, { ...options, here })
  const walk = new Walk(scope, evaluator, { ...options, here })
  const pace = new Pace(options)
  await runSteps(
    evaluator,
    () => walk.step(),
    () => pace.breathe({ phase: 'rendering', done: walk.steps }),
  )

  const { inactive = new Set<string>() } = options
  const isGiven = (name: string): boolean =>
    given.has(name) && !(given.get(name)?.isSaved && inactive.has(name)) && !given.get(name)?.problem
  const values: Values = {}
  const secrets = new Map<string, Value>()
  for (const { name, required, secret } of group.vars) {
    const value = scope.values.get(name)
    if (value === undefined || (required && !isGiven(name) && (!secret || inactive.has(name)))) continue
    // An empty secret hides nothing, and an update need not wait for it.
    if (secret && value !== '') secrets.set(name, value)
    else if (secret || !scope.secrets.has(name)) values[name] = value
  }
  const defaulted = group.vars.flatMap(({ name, at }) => {
    const value = isGiven(name) ? undefined : secrets.get(name)
    return value === undefined ? [] : { name, value, at }
  })
  const { draws } = evaluator
  const chosen = Object.entries(values).filter(([name]) => isGiven(name) || draws.has(`$${name}`))
  const plan: Plan = {
    group: group.name,
    hidden: evaluator.hidden,
    entries: walk.plan.entries,
    hooks: walk.hooks.after,
    formatters: walk.hooks.format,
    message: walk.messages.join('\n') || undefined,
    warnings: [...refusedDefaults(given), ...walk.plan.warnings],
    origin: {
      moment: evaluator.moment,
      values,
      defaulted: Object.keys(values).filter((name) => !isGiven(name)),
      files: [...evaluator.filesRead],
      inactive,
      secrets,
      facts: here.used,
      draws,
      exposures: findExposures([...defaulted, ...walk.passedSecrets], Object.fromEntries(chosen)),
      unrendered: walk.unrendered,
    },
    isStale: group.origin?.wasReplaced,
  }
  noteSecretsOf(plan)
  return plan
}

function refusedDefaults(given: GivenValues): string[] {
  return [...given.values()].flatMap(({ isPersonal, problem }) =>
    isPersonal && problem ? `your defaults.yml is not followed here: ${problem.message}` : [],
  )
}
