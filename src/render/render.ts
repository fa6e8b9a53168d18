import { currentMoment, type Moment } from '../shared/moment.js'
import { Pace, type PaceOptions } from '../shared/pace.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import type { Values } from '../spec/value.js'
import { Evaluator } from '../template/evaluator.js'
import { runSteps } from '../template/steps.js'
import { type BindOptions, bindVars } from './bind-vars.js'
import type { Plan } from './plan/plan.js'
import { Walk } from './walk.js'

export interface RenderOptions extends BindOptions, PaceOptions {
  moment?: Moment
  /** Leave out whatever fails after reading a secret, for a caller that has only stand-ins for them. */
  withoutSecrets?: boolean
}

/** Turns a group and its values into a plan. It reads the group's files and writes nothing. */
export async function renderGroup(group: Group, given: GivenValues, options: RenderOptions = {}): Promise<Plan> {
  const evaluator = new Evaluator(options.moment ?? currentMoment())
  const scope = await bindVars(group, given, evaluator, options)
  const walk = new Walk(scope, evaluator, options.withoutSecrets)
  const pace = new Pace(options)
  await runSteps(
    evaluator,
    () => walk.step(),
    () => pace.breathe({ phase: 'rendering', done: walk.steps }),
  )

  const values: Values = {}
  for (const { name, required } of group.vars) {
    const value = scope.values.get(name)
    if (value !== undefined && !scope.secrets.has(name) && (given.has(name) || !required)) values[name] = value
  }
  return {
    group: group.name,
    entries: walk.plan.entries,
    hooks: walk.hooks,
    message: walk.messages.join('\n') || undefined,
    warnings: walk.plan.warnings,
    origin: {
      moment: evaluator.moment,
      values,
      defaulted: Object.keys(values).filter((name) => !given.has(name)),
      files: [...evaluator.filesRead],
    },
    isStale: group.origin?.wasReplaced,
  }
}
