import path from 'node:path'
import { unfinishedError } from '../output/undo/unfinished.js'
import type { Var } from '../spec/model.js'
import { withCurrentGroup } from './current-group.js'
import { openIn } from './holds.js'
import { type Incoming, incomingChanges } from './incoming.js'
import { outlookOf } from './outlook.js'
import { movesOf, openProject, type Project, refuseMixed } from './project.js'
import type { Generation, Open } from './record/generation.js'
import { recordsOf } from './records.js'
import { showDisguises } from './rendering/disguise.js'
import { mayBeRenamed } from './rendering/values.js'
import type { LookUps } from './source/found.js'
import { type Standing, standingOf } from './source/standing.js'
import { type UserEdit, userEdits } from './user-edits.js'

export interface GenerationStatus extends Standing {
  id: string
  group: string
  source: string
  groupChanged: boolean
  /** What the group's changes do to its output. */
  incoming: Incoming[]
  /** What the user has done to it. */
  edits: UserEdit[]
  /** What the user has moved since the last update. */
  moved?: { path: string; from: string }[]
  open?: Open[]
  /** The vars that an update needs a value for. */
  needs?: string[]
  hooksWait?: boolean
}

export interface ProjectStatus {
  groupChanged: boolean
  edited: boolean
  dir: string
  generations: GenerationStatus[]
  warnings: string[]
}

interface StatusOptions {
  dir: string
  lookUps: LookUps
  only?: string
  source?: string
  ref?: string
  diff?: boolean
}

export async function projectStatus(options: StatusOptions): Promise<ProjectStatus> {
  const unfinished = unfinishedError(options.dir)
  if (unfinished) throw unfinished
  const warnings: string[] = []
  const records = await recordsOf(options.dir, options.only, { ...options, onNote: (note) => warnings.push(note) })
  const project = await openProject(records, options.only)
  refuseMixed(project.chosen, options)
  const generations: GenerationStatus[] = []
  for (const generation of project.chosen) generations.push(await statusOf(generation, project, options, warnings))
  return {
    groupChanged: generations.some((one) => one.groupChanged),
    edited: generations.some(({ edits, moved }) => edits.length > 0 || moved !== undefined),
    dir: path.resolve(options.dir),
    generations,
    warnings,
  }
}

/** Whether `tpl status` fails for a project. */
export function isDrifting({ groupChanged, edited, generations }: ProjectStatus, isStrict = false): boolean {
  const hasMarkers = generations.some(({ edits }) => edits.some(({ state }) => state === 'conflict'))
  return (
    groupChanged || hasMarkers || (isStrict && (edited || generations.some(({ cached }) => cached === 'unreachable')))
  )
}

function statusOf(
  generation: Generation,
  project: Project,
  { lookUps, source, ref, diff }: StatusOptions,
  warnings: string[],
): Promise<GenerationStatus> {
  return withCurrentGroup(generation, project, { lookUps, source, ref }, async (located) => {
    // A var that the group has gained is drift, and no reason to fail.
    const missing = new Set<Var>()
    const outlook = await outlookOf(generation, project, located, { changed: new Map(), missing })
    const { carried, renders } = outlook
    const lacking = [...missing].map(({ name }) => name)
    const isActive = ({ name }: Var): boolean => !renders.plan.origin?.inactive.has(name)
    const doubt = mayBeRenamed(carried, isActive)
    const needs = new Set([...lacking, ...(doubt ? carried.gained.filter(isActive).map(({ name }) => name) : [])])
    warnings.push(...located.warnings, ...(doubt ? [doubt.message] : []))
    const incoming = incomingChanges(outlook, lacking, diff)
    const changing = new Set(incoming.map((one) => one.path))
    const clashes = generation.open.filter((one) => one.reason !== 'ambiguous' && changing.has(one.path))
    const open = [...clashes, ...openIn(outlook)].map((one) => ({ ...one, path: showDisguises(one.path) }))
    return {
      id: generation.id,
      group: generation.group.name,
      source: generation.group.source,
      ...standingOf(generation.group, located),
      groupChanged: !outlook.isSameGroup || incoming.length > 0 || needs.size > 0,
      incoming,
      edits: await userEdits(generation, project, diff),
      moved: unlessEmpty(movesOf(generation, project)),
      open: unlessEmpty(open),
      needs: unlessEmpty([...needs]),
      hooksWait: generation.hooksWait || undefined,
    }
  })
}

function unlessEmpty<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined
}
