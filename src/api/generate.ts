import { type ApplyOptions, applyPlan, type Result } from '../output/apply.js'
import { type FindOptions, onOneVersion } from '../registry/find.js'
import { type RenderOptions, renderGroup } from '../render/render.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/values.js'

type PipelineOptions = FindOptions & RenderOptions & ApplyOptions & { track?: boolean }

/** The main job, for the command and the API alike: find a group, render it, write it. */
export function generateFrom(source: string, given: GivenValues, options: PipelineOptions): Promise<Result> {
  return onOneVersion(source, options, (group) => generateGroup(group, given, options))
}

export async function generateGroup(group: Group, given: GivenValues, options: PipelineOptions): Promise<Result> {
  const render = options.track || group.track ? (await import('../update/track.js')).renderTracked : renderGroup
  return applyPlan(await render(group, given, options), options)
}
