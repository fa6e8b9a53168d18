import type { PlanOrigin } from '../../render/plan/plan.js'
import type { RenderOptions } from '../../render/render.js'
import type { Moment } from '../../shared/moment.js'
import type { Group } from '../../spec/model.js'
import type { GivenValues } from '../../spec/read-value.js'
import { pairUp, rawOf } from '../moves/pairing.js'
import type { BaseEdit, BaseEntry } from '../record/base.js'
import type { Generation } from '../record/generation.js'
import { type Drawn, realign } from './draws.js'
import { type Rendering, renderingOf } from './rendering.js'
import { type Renders, renderForRecord, type Unknowns } from './renders.js'

/** Renders with a generation's clock and seed, and once more if that keeps a random number in its place. */
export async function renderAligned(
  generation: Generation,
  group: Group,
  given: GivenValues,
  render: RenderOptions,
  unknowns?: Unknowns,
): Promise<{ renders: Renders; rendering: Rendering }> {
  const { clock, seed, base, here = {} } = generation
  const renderAt = async (pins: Moment['pins'], ask?: RenderOptions['ask']): ReturnType<typeof renderAligned> => {
    const options = { ...render, ask, recordedFacts: here, moment: { clock, seed, hasOwnZone: true, pins } }
    const renders = await renderForRecord(group, given, options, unknowns)
    return { renders, rendering: await renderingOf(renders) }
  }
  const first = await renderAt(undefined, render.ask)
  const streams = [first.renders.plan, first.renders.masked].flatMap(({ origin }) => [...(origin as PlanOrigin).draws])
  if (streams.length === 0) return first
  const ofEntry = (entry?: BaseEntry): Drawn | undefined => entry && { ...entry, text: rawOf(entry).text }
  const ofEdit = (edit?: BaseEdit): Drawn | undefined => edit && { ...edit, text: edit.content }
  const files = pairUp(base.entries, first.rendering.files).map(({ old, next }) => ({
    old: ofEntry(old),
    next: ofEntry(next),
  }))
  const oldEdits = new Map(base.edits.map((edit) => [edit.id, edit]))
  const edits = first.rendering.edits.map(({ next }) => ({ old: ofEdit(oldEdits.get(next.id)), next: ofEdit(next) }))
  const swaps = realign([...files, ...edits], generation)
  if (swaps.size === 0) return first
  return renderAt(new Map(streams.map(([stream, draws]) => [stream, draws.map((hex) => swaps.get(hex) ?? hex)])))
}
