import { joinName } from './paths.js'
import type { Effects, Plan, PlanEntry } from './plan.js'

/** The same plan, for an output folder that is the one above `folder`. */
export function inFolder(plan: Plan, folder: string): Plan {
  const top = joinName('.', folder)
  if (top === '.') return plan
  const moved = (entries: PlanEntry[]): PlanEntry[] =>
    entries.map((entry) => ({ ...entry, path: joinName(top, entry.path) }))
  const inside = (effects: Effects): Effects =>
    new Map(
      [...effects].flatMap(([file, entry]) => {
        const path = file.slice(top.length + 1)
        return file.startsWith(`${top}/`) ? [[path, entry && { ...entry, path }]] : []
      }),
    )
  const { hooks = [], afterHooks } = plan.foreign ?? {}
  return {
    ...plan,
    entries: [{ path: top, type: 'dir' }, ...moved(plan.entries)],
    foreign: {
      hooks: hooks.map((hook) => ({
        ...hook,
        folder: joinName(top, hook.folder),
        project: joinName(top, hook.project),
      })),
      afterHooks: afterHooks && (async (effects) => moved(await afterHooks(inside(effects)))),
    },
  }
}
