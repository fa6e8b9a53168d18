import { formatted, mayFormat } from '../output/apply.js'
import type { ApplyOptions } from '../output/options.js'
import { unknownVar } from '../render/bind-vars.js'
import type { Effects, Plan } from '../render/plan/plan.js'
import type { RenderOptions } from '../render/render.js'
import { throwAll } from '../shared/errors.js'
import type { Group, Var } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import { withCurrentGroup } from './current-group.js'
import { type Outlook, outlookOf } from './outlook.js'
import { meantForSeveral, type Project } from './project.js'
import type { Generation } from './record/generation.js'
import { carryValues, mayBeRenamed } from './rendering/values.js'
import type { Request } from './source/locate.js'

export interface RenderAllOptions extends Omit<Request, 'root'> {
  render?: RenderOptions
  apply?: ApplyOptions
  restore?: boolean
  /** A value that no group of this project takes is meant for another project. */
  sharesValues?: boolean
}

/** A new value goes to each generation whose group has the var, unless that would make two of one group alike. */
export async function renderAll(
  project: Project,
  changed: GivenValues,
  options: RenderAllOptions,
): Promise<Map<Generation, Outlook>> {
  const { lookUps, source, ref, render, apply = {}, restore, sharesValues } = options
  const { chosen } = project
  const outlooks = new Map<Generation, Outlook>()
  let renames = new Map<string, string>()
  for (const generation of chosen) {
    const outlook = await withCurrentGroup(generation, project, { lookUps, source, ref }, async (located) => {
      const { group } = located
      const own = new Map([...changed].filter(([name]) => declares(group, name)))
      if (chosen.length === 1 && !sharesValues) refuseUnknown(changed, [group], group.name)
      const twins = chosen.filter((other) => other.group.name === generation.group.name)
      const differs = (name: string): boolean =>
        new Set(twins.map(({ vars }) => JSON.stringify(vars.get(name)?.value))).size > 1
      const setBefore = [...own.keys()].find(differs)
      if (setBefore) throw meantForSeveral(`"${setBefore}"`, twins)

      const carried = carryValues(generation, group, own)
      const refuseRename = (isActive: (variable: Var) => boolean): void => {
        const doubt = mayBeRenamed(carried, isActive)
        if (doubt) throw doubt
      }
      // Before anything is asked, as far as it can be told without the values; then in full.
      refuseRename(({ when }) => when === undefined)
      const isTrusted = (await apply.trusts?.(group)) ?? apply.trust === true
      const formatting = {
        may: (plan: Plan) => mayFormat(plan, { ...apply, trust: isTrusted }),
        run: (plan: Plan) => formatted(plan, apply),
        isTrusted,
      }
      const settles = apply.force || apply.skipExisting
      const found = await outlookOf(generation, project, located, {
        changed: own,
        render,
        renames,
        formatting,
        runHooks: hookRunner(project.root, { ...apply, trust: isTrusted }),
        isMoved: source !== undefined,
        restore,
        settles,
      })
      refuseRename(({ name }) => !found.renders.plan.origin?.inactive.has(name))
      return { ...found, isTrusted }
    })
    outlooks.set(generation, outlook)
    renames = outlook.renames
  }
  if (!sharesValues)
    refuseUnknown(
      changed,
      [...outlooks.values()].map(({ located }) => located.group),
      'the project',
    )
  return outlooks
}

/** Runs the hooks of another tool's template in a copy. Nothing for `--no-hooks` and for a dry run. */
export function hookRunner(root: string, apply: ApplyOptions): ((plan: Plan) => Promise<Effects>) | undefined {
  if (apply.hooks === false || apply.dryRun || apply.diff) return undefined
  const allowed = new Set<Plan>()
  return async (plan) => {
    const { effectsAside } = await import('../output/foreign/aside.js')
    const effects = await effectsAside(plan, root, allowed.has(plan) ? { ...apply, trust: true } : apply)
    allowed.add(plan)
    return effects
  }
}

/** `owner` is what the message calls the groups. */
export function refuseUnknown(changed: GivenValues, groups: Group[], owner: string): void {
  const all = { ...(groups[0] as Group), name: owner, vars: groups.flatMap(({ vars }) => vars) }
  throwAll([...changed].filter(([name]) => !declares(all, name)).map(([name, { at }]) => unknownVar(name, all, at)))
}

function declares({ vars }: Group, name: string): boolean {
  return vars.some((variable) => variable.name === name)
}
