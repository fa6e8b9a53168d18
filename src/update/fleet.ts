import fs from 'node:fs'
import path from 'node:path'
import { answersFilesIn, idOfAnswers } from '../shared/answers-files.js'
import { inspectTarget, realPathOf } from '../shared/disk.js'
import type { TplError } from '../shared/errors.js'
import { RECORD_FOLDER } from '../shared/record-paths.js'
import { asTplError, unlessRefused } from '../shared/system-errors.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import { refuseMixed } from './project.js'
import type { Generation } from './record/generation.js'
import { generationIds } from './record/read.js'
import { recordsOf } from './records.js'
import { refuseUnknown } from './render-all.js'
import { locateGroup, type Request } from './source/locate.js'

export type ProjectOutcome<T> = { dir: string; result: T } | { dir: string; error: TplError }

const PASSED_OVER = new Set(['.git', '.tpl', 'node_modules'])

/**
 * The projects that `-d` names or, with `isRecursive`, those in and below them that have the generation `only`, or any.
 * A folder with none stays in the list, so that it is reported.
 */
export function findProjects(dirs: string[], isRecursive: boolean, only?: string): string[] {
  const found = dirs.flatMap((dir) => {
    const projects = isRecursive && inspectTarget(dir)?.isDirectory() ? projectsBelow(dir, only) : []
    return projects.length > 0 ? projects : dir
  })
  return [...new Map(found.map((dir) => [realPathOf(dir), dir])).values()]
}

/** Refuses, before any project is changed, arguments that would be wrong for the fleet as a whole. */
export async function checkArguments(
  dirs: string[],
  changed: GivenValues,
  { only, ...request }: Omit<Request, 'root'> & { only?: string },
): Promise<void> {
  if (changed.size === 0 && (request.source ?? request.ref) === undefined) return
  const generations: [string, Generation][] = []
  for (const root of dirs.map(realPathOf)) {
    // A project that cannot be read is reported in its turn.
    const all = await recordsOf(root, only, request).then(
      ({ recorded }) => recorded,
      () => [],
    )
    for (const generation of all.filter(({ id }) => (only ?? id) === id)) generations.push([root, generation])
  }
  refuseMixed(
    generations.map(([, generation]) => generation),
    request,
  )
  const groups: Group[] = []
  const isTaken = (name: string): boolean => groups.some(({ vars }) => vars.some((variable) => variable.name === name))
  for (const [root, generation] of generations) {
    if ([...changed.keys()].every(isTaken)) return
    const located = await locateGroup(generation, { ...request, root }).catch(() => undefined)
    if (located) groups.push(located.group)
  }
  if (groups.length > 0) refuseUnknown(changed, groups, 'the fleet')
}

/** Runs a task on each project in turn. Only an interruption stops the rest. */
export async function* eachProject<T>(
  dirs: string[],
  task: (dir: string) => Promise<T>,
): AsyncGenerator<ProjectOutcome<T>> {
  for (const dir of dirs) {
    try {
      yield { dir, result: await task(dir) }
    } catch (thrown) {
      const error = asTplError(thrown)
      yield { dir, error }
      if (error.code === 'interrupted') return
    }
  }
}

/** Links are not followed. */
function projectsBelow(dir: string, only: string | undefined): string[] {
  const entries = unlessRefused(() => fs.readdirSync(dir, { withFileTypes: true }))
  if (!entries) return [dir]
  const ids =
    entries.some(({ name }) => name === '.tpl') && inspectTarget(path.join(dir, RECORD_FOLDER))
      ? generationIds(dir)
      : []
  const folders = entries.filter((entry) => entry.isDirectory() && !PASSED_OVER.has(entry.name)).map(({ name }) => name)
  const below = folders.sort().flatMap((name) => projectsBelow(path.join(dir, name), only))
  const names = entries.map(({ name }) => name)
  if (ids.length === 0) ids.push(...answersFilesIn(dir, names).map(idOfAnswers))
  return ids.some((id) => (only ?? id) === id) ? [dir, ...below] : below
}
