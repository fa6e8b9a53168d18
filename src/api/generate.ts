import { carryOut } from '../output/carry-out.js'
import type { ApplyOptions } from '../output/options.js'
import type { Result } from '../output/result.js'
import { settle, withIntent } from '../output/undo/settle.js'
import { MOST_TRIES } from '../registry/by-name.js'
import { findGroup, onOneVersion } from '../registry/find.js'
import type { FindOptions } from '../registry/options.js'
import { projectRootFor } from '../registry/project-root.js'
import { factsOf } from '../render/here.js'
import { type RenderOptions, renderGroup } from '../render/render.js'
import { TplError } from '../shared/errors.js'
import type { Group } from '../spec/model.js'
import { addPersonalDefaults } from '../spec/personal-defaults.js'
import type { GivenValues } from '../spec/read-value.js'

/** The options of each stage. */
interface Stages {
  find: FindOptions
  render: RenderOptions
  apply: ApplyOptions
  track?: boolean
  /** Asks for the output folder, if nothing says which it is. */
  askForFolder?: () => Promise<string>
}

/** The main job, for the command and the API alike: find a group, render it, write it. */
export function generateFrom(source: string, given: GivenValues, stages: Stages): Promise<Result> {
  return withIntent(stages.apply, (apply) =>
    onOneVersion(
      async () => ({ group: await findGroup(source, { ...stages.find, dir: apply.dir, takesStarters: true }) }),
      ({ group }) => generateGroup(group, given, { ...stages, apply }),
    ),
  )
}

export async function generateGroup(
  group: Group,
  given: GivenValues,
  stages: Omit<Stages, 'find'> & Partial<Stages>,
): Promise<Result> {
  stages.apply.dir ??= group.isForProject ? projectRootFor(group, stages.find?.cwd) : await stages.askForFolder?.()
  const { track } = stages
  const notes: string[] = []
  const apply = { ...stages.apply, notes, trust: (await stages.apply.trusts?.(group)) ?? stages.apply.trust }
  if (!apply.dryRun && !apply.diff) await settle(apply)
  const site = { dir: apply.dir, withHooks: apply.hooks }
  const render = { ...stages.render, site, facts: factsOf(apply.dir ?? '.') }
  const write = (prepared: Group, allowed: ApplyOptions): Promise<Result> =>
    renderAndWrite(prepared, given, { render, apply: allowed, track })
  const result = group.foreign
    ? await (await import('./foreign.js')).withPrepared(group, given, { render, apply, track }, write)
    : await write(group, apply)
  result.warnings.unshift(...notes)
  return result
}

async function renderAndWrite(
  group: Group,
  given: GivenValues,
  { render, apply, track }: Pick<Stages, 'render' | 'apply' | 'track'>,
): Promise<Result> {
  await addPersonalDefaults(given, group.vars)
  if (!track && !group.track) return carryOut(await renderGroup(group, given, render), apply)
  const { renderTracked } = await import('../update/track.js')
  // Another run into the same folder may take the record's name first, and this one then needs another.
  for (let tries = 1; ; tries++) {
    const plan = await renderTracked(group, given, tries === 1 ? render : { ...render, askAll: false }, apply)
    try {
      return await carryOut(plan, apply)
    } catch (error) {
      const isBusy = error instanceof TplError && error.code === 'busy'
      if (!isBusy || tries === MOST_TRIES || group.origin?.wasReplaced?.() || !plan.isStale?.()) throw error
    }
  }
}
