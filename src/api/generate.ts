import { type ApplyOptions, applyPlan, type Result } from '../output/apply.js'
import { type FindOptions, onOneVersion } from '../registry/find.js'
import { type RenderOptions, renderGroup } from '../render/render.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'

/** The options of each stage. */
interface Stages {
  find: FindOptions
  render: RenderOptions
  apply: ApplyOptions
  track?: boolean
}

/** The main job, for the command and the API alike: find a group, render it, write it. */
export function generateFrom(source: string, given: GivenValues, stages: Stages): Promise<Result> {
  return onOneVersion(source, stages.find, (group) => generateGroup(group, given, stages))
}

export async function generateGroup(
  group: Group,
  given: GivenValues,
  { render, apply, track }: Omit<Stages, 'find'>,
): Promise<Result> {
  const plan =
    track || group.track
      ? await (await import('../update/track.js')).renderTracked(group, given, apply.dir ?? '.', render)
      : await renderGroup(group, given, render)
  return applyPlan(plan, apply)
}
