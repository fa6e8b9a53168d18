import path from 'node:path'
import { answersFilesIn, idOfAnswers } from '../shared/answers-files.js'
import { foldersUpFrom, inspect, namesIn, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { RECORD_FOLDER } from '../shared/record-paths.js'
import { quoteForShell } from '../shared/shell.js'
import { unlessRefused } from '../shared/system-errors.js'
import type { Takeover } from './foreign/options.js'
import type { Records } from './project.js'
import type { Generation } from './record/generation.js'
import { generationIds, readGenerations, watchRecords } from './record/read.js'

export async function recordsOf(dir: string, only: string | undefined, takeover: Takeover): Promise<Records> {
  const root = realPathOf(dir)
  const haveRecordsChanged = watchRecords(root)
  const recorded = await generationsOf(root, only, takeover)
  if (recorded.length === 0) throw untracked(root)
  return { root, recorded, haveRecordsChanged }
}

/** The recorded ones. Another tool's answers file counts where there are none, or `only` names it. */
async function generationsOf(root: string, only: string | undefined, takeover: Takeover): Promise<Generation[]> {
  const recorded = readGenerations(root)
  const isUnknown = !recorded.some(({ id }) => id === only)
  const found = recorded.length === 0 || (only && isUnknown) ? answersFilesIn(root) : []
  const wanted = found.filter((file) => recorded.length === 0 || idOfAnswers(file) === only)
  const files = new Set([...recorded.flatMap(({ answers }) => answers?.file ?? []), ...wanted])
  if (files.size === 0) return recorded
  return (await import('./foreign/takeover.js')).withTakenOver(root, recorded, [...files], takeover)
}

/** cookiecutter puts a project into a folder of its own, so the `-d` that made it finds it too, while it is alone there. */
export function projectAt(dir: string): string {
  const isProject = (folder: string): boolean => generationIds(folder).length > 0
  const [name, other] = isProject(dir) ? [] : (unlessRefused(() => namesIn(dir)) ?? [])
  const inner = name !== undefined && other === undefined ? path.join(dir, name) : undefined
  return inner && inspect(inner)?.isDirectory() && isProject(inner) ? inner : dir
}

function untracked(root: string): TplError {
  const above = foldersUpFrom(root)
    .slice(1)
    .find((folder) => inspect(path.join(folder, RECORD_FOLDER)))
  const hint = above
    ? `a folder above has one: add -d ${quoteForShell(above)}`
    : 'name the project with -d, or take all below with --recursive; to start tracking one, generate it again with --track --skip-existing'
  return new TplError(
    'not-found',
    `${root} has no tracking record in ${RECORD_FOLDER}, nor a .copier-answers.yml or .cruft.json`,
    { hint },
  )
}
