import type { Masks } from '../../render/bind-one.js'
import type { Plan, PlanOrigin } from '../../render/plan/plan.js'
import { type RenderOptions, renderGroup } from '../../render/render.js'
import type { Group, Var } from '../../spec/model.js'
import type { GivenValues } from '../../spec/read-value.js'
import { groupsIn } from '../../spec/uses.js'
import type { Value } from '../../spec/value.js'
import { disguiseOf } from './disguise.js'

/** A group rendered for a record. Without secrets, the two plans are one. */
export interface Renders {
  /** What to write. */
  plan: Plan
  /** What to record: the same, with a disguise for every secret. */
  masked: Plan
  /** The secrets that are needed and were not given. */
  unknown: string[]
  /** The ids of the nodes that read a secret which this run does not have. */
  sealed: Set<string>
  /** The ids of the nodes that read a value which is missing. */
  lacking: Set<string>
}

export interface Unknowns {
  /** Secrets that had a value, which was not given again. */
  secrets: Set<Var>
  /** If this is there, a missing value is no error: its var is added here, and a mark stands in for it. */
  missing?: Set<Var>
}

export const MISSING_MARK = /<missing [^>]+>/

/** Only a group with secrets or missing values is rendered more than once. `options` must hold the moment. */
export async function renderForRecord(
  group: Group,
  given: GivenValues,
  options: RenderOptions,
  { secrets, missing }: Unknowns = { secrets: new Set() },
): Promise<Renders> {
  const standIn: RenderOptions['standIn'] =
    missing &&
    ((variable) => {
      if (variable.secret) return undefined
      missing.add(variable)
      return variable.type === 'list' ? [`<missing ${variable.name}>`] : `<missing ${variable.name}>`
    })
  const render = (masks: Masks | undefined, ask?: RenderOptions['ask']): Promise<Plan> =>
    renderGroup(group, given, { ...options, ask, standIn, masks, inactive: new Set() })
  const hideUnknown: Masks['disguise'] = (variable, value, isActive) =>
    secrets.has(variable) && (isActive || isFilled(value, false)) ? disguiseOf(variable) : undefined
  const hideAll: Masks['disguise'] = (variable, value, isActive) =>
    isFilled(value, isActive) ? disguiseOf(variable) : hideUnknown(variable, value, isActive)
  const readersOf = async (isSecret: Masks['isSecret']): Promise<Set<string>> => {
    const { entries, origin } = await render({ disguise: hideAll, isSecret })
    const readers = [...entries.filter(({ secret }) => secret), ...(origin as PlanOrigin).unrendered]
    return new Set(readers.flatMap(({ id = '', edits = [] }) => [id, ...edits.map((edit) => edit.id ?? '')]))
  }

  // What fails for a missing value is excused like what fails for a missing secret.
  const isSecret: Masks['isSecret'] = (variable) => variable.secret || missing?.has(variable) === true
  const plan = await render(secrets.size > 0 || missing ? { disguise: hideUnknown, isSecret } : undefined, options.ask)
  const declared = groupsIn(group).flatMap(({ vars }) => vars.filter(({ secret }) => secret))
  const isAllHidden = declared.every((variable) => secrets.has(variable))
  const unknown = [...secrets].filter(({ name }) => plan.origin?.secrets.has(name))
  // A used group's own secret cannot be passed, so after the first run nobody knows it.
  const isUnknown = (variable: Var, isGiven: boolean): boolean =>
    group.vars.includes(variable) ? unknown.includes(variable) : variable.secret && !isGiven
  const mayBeSealed = options.occasion === 'update' && declared.some((variable) => isUnknown(variable, false))
  return {
    unknown: unknown.map(({ name }) => name),
    plan,
    masked: isAllHidden ? plan : await render({ disguise: hideAll, isSecret }),
    sealed: mayBeSealed ? await readersOf(isUnknown) : new Set(),
    lacking: missing?.size ? await readersOf((variable) => missing.has(variable)) : new Set(),
  }
}

/** A var whose `when` is false gets `false` or `[]` for nothing. */
function isFilled(value: Value | undefined, isActive: boolean): boolean {
  if (value === undefined || value === '') return false
  return isActive || (value !== false && !(Array.isArray(value) && value.length === 0))
}

/** Runs the formatters on both plans. */
export async function formatRenders(renders: Renders, format: (plan: Plan) => Promise<Plan>): Promise<Renders> {
  const plan = await format(renders.plan)
  return { ...renders, plan, masked: renders.masked === renders.plan ? plan : await format(renders.masked) }
}
