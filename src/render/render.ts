import path from 'node:path'
import { currentMoment, type Moment } from '../shared/moment.js'
import { Pace, type PaceOptions } from '../shared/pace.js'
import type { Occasion, Site } from '../spec/code.js'
import { allowQuotes } from '../spec/given.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import type { Value, Values } from '../spec/value.js'
import { chosenVariant } from '../spec/variants.js'
import { Evaluator } from '../template/evaluator.js'
import { emptyScope, type ReadFact } from '../template/scope.js'
import { runStep, runSteps } from '../template/steps.js'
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
  /** For a template of another tool. `dir` may be relative. */
  site?: Partial<Pick<Site, 'dir' | 'isInProject' | 'withHooks' | 'updatesFrom'>>
}

/** Turns a group and its values into a plan. It reads the group's files and writes nothing. */
export async function renderGroup(named: Group, given: GivenValues, options: RenderOptions = {}): Promise<Plan> {
  const group = chosenVariant(named, given)
  const evaluator = new Evaluator(options.moment ?? currentMoment())
  for (const { at } of given.values()) if (at && options.occasion !== 'update') allowQuotes(at.source, group)
  const here = new Here(options.facts ?? factsOf('.'), options.recordedFacts)
  const site = siteOf(options, given, here)
  const { greeting: code } = group.foreign ?? {}
  let greeting = code && (await runStep(evaluator, () => evaluator.run(code, emptyScope(group, site)).trimEnd()))
  const ask: BindOptions['ask'] =
    options.ask &&
    ((question) => {
      const answer = options.ask?.({ ...question, greeting })
      greeting = undefined
      return Promise.resolve(answer)
    })
  const scope = await bindVars(group, given, evaluator, { ...options, ask, here, site })
  const walk = new Walk(scope, evaluator, { ...options, here, site })
  if (greeting) walk.messages.push(greeting)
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
    else if (secret || isGiven(name) || !scope.secrets.has(name)) values[name] = value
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
    foreign: group.foreign || walk.foreign.hooks.length > 0 ? walk.foreign : undefined,
    message: walk.messages.join('\n') || undefined,
    warnings: [...refusedDefaults(given), ...walk.plan.warnings],
    origin: {
      moment: evaluator.moment,
      values,
      defaulted: Object.keys(values).filter((name) => !isGiven(name)),
      files: [...evaluator.filesRead],
      inactive,
      secrets,
      mixed: group.vars.flatMap(({ name, secret }) =>
        !secret && name in values && scope.secrets.has(name) ? name : [],
      ),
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

function siteOf({ site = {}, occasion = 'generate' }: RenderOptions, given: GivenValues, here: Here): Site {
  return {
    ...site,
    dir: path.resolve(site.dir ?? '.'),
    namedDir: occasion === 'update' ? '.' : (site.dir ?? '.'),
    withHooks: site.withHooks !== false,
    occasion,
    given,
    recall: (key) => here.recorded?.[key],
    keep(key, value) {
      here.used[key] = value
    },
  }
}

function refusedDefaults(given: GivenValues): string[] {
  return [...given.values()].flatMap(({ isPersonal, problem }) =>
    isPersonal && problem ? `your defaults.yml is not followed here: ${problem.message}` : [],
  )
}
