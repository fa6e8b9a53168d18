import { isDeepStrictEqual } from 'node:util'
import type { Plan, PlanOrigin } from '../render/plan/plan.js'
import { type RenderOptions, renderGroup } from '../render/render.js'
import { givenInCode } from '../spec/given.js'
import { type Group, hasTags, type Var } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import { sampleValue } from '../spec/samples.js'
import type { Value } from '../spec/value.js'
import { scalarsIn } from '../spec/yaml/node.js'
import { type Rendering, renderingOf } from './base.js'
import { describeGroup } from './group-source.js'
import type { Generation } from './record.js'

export interface Rerendered {
  plan: Plan
  rendering: Rendering
  /** The record as it will be. */
  next: Generation
}

/** Renders the current group with a generation's values, clock and seed. `changed` holds the user's new values. */
export async function rerender(
  generation: Generation,
  group: Group,
  changed: GivenValues,
  options: { root: string; source?: string; render?: RenderOptions },
): Promise<Rerendered> {
  const saved = group.vars.flatMap((variable): [string, Value][] => {
    const value = Object.hasOwn(generation.values, variable.name) ? generation.values[variable.name] : undefined
    const isDefaulted = generation.defaulted.includes(variable.name)
    return value === undefined || (isDefaulted && followsDefault(variable, value)) ? [] : [[variable.name, value]]
  })
  const given = new Map([...givenInCode(Object.fromEntries(saved)), ...changed])
  // A secret's default may be just as wrong as our stand-in, and a command could write it over the real one.
  const unknownSecrets = new Set(
    group.vars.filter(({ name, secret, required }) => secret && !required && !given.has(name)),
  )
  const standIn = (variable: Var): Value | undefined => {
    if (!variable.secret) return options.render?.standIn?.(variable)
    unknownSecrets.add(variable)
    return sampleValue(variable)
  }
  const plan = await renderGroup(group, given, { ...options.render, moment: generation, standIn, withoutSecrets: true })
  if (unknownSecrets.size > 0 && plan.hooks.length > 0) {
    const names = [...unknownSecrets].map(({ name }) => name).join(', ')
    plan.hooks = []
    plan.warnings.push(
      `the hooks of ${group.name} were left out, as ${names} was not given; run them by hand if need be`,
    )
  }

  const { values, defaulted } = plan.origin as PlanOrigin
  const isDefaulted = (name: string): boolean =>
    defaulted.includes(name) || (generation.defaulted.includes(name) && !changed.has(name))
  const rendering = await renderingOf(plan)
  const described = await describeGroup(group, plan, options.root)
  // Finding the group another way on this machine is no reason to change what teammates read.
  const { name, source } = options.source === undefined ? generation.group : described
  const next = {
    ...generation,
    group: { name, source, hash: described.hash },
    values,
    defaulted: Object.keys(values).filter(isDefaulted),
    base: rendering.base,
  }
  return { plan, rendering, next }
}

/** A computed default follows the vars that it is made from. A fixed one was in effect chosen, and stays. */
function followsDefault(variable: Var, saved: Value): boolean {
  return scalarsIn(variable.defaultNode).some(({ text }) => hasTags(text)) || isDeepStrictEqual(variable.default, saved)
}
