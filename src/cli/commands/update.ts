import { TplError } from '../../shared/errors.js'
import { shortName } from '../../shared/hash.js'
import { newToken } from '../../shared/lock.js'
import { Pace } from '../../shared/pace.js'
import { quoteForShell } from '../../shared/shell.js'
import type { GivenValues } from '../../spec/read-value.js'
import { checkArguments, eachProject, findProjects } from '../../update/fleet.js'
import { projectAt } from '../../update/records.js'
import { LookUps } from '../../update/source/found.js'
import { hasConflicts, type UpdateOptions, type UpdateResult, updateProject } from '../../update/update.js'
import { isFleet, type ProjectView, reportFleet } from '../fleet.js'
import type { Flags, Invocation } from '../invocation.js'
import { applyOptions, findOptions, givenValues, renderOptions } from '../options.js'
import { asWarning, shortPath } from '../print/report.js'
import { reportRun } from '../print/result.js'
import { notesOf, problemsOf, showDiffs, showUpdate, summariseUpdate } from '../print/update.js'
import { Trust } from '../trust.js'

type Request = Pick<UpdateOptions, 'only' | 'source' | 'ref' | 'restore'> & { lookUps: LookUps }

export async function run({ args, flags }: Invocation): Promise<number> {
  const { dir = '.', restore, only, source, ref } = flags
  const changed = await givenValues(args, flags)
  const request = { lookUps: new LookUps(findOptions(flags)), restore, only, source, ref }
  if (isFleet(flags)) return updateFleet(changed, request, flags)
  const result = await updateProject(changed, {
    ...request,
    dir: projectAt(dir),
    render: renderOptions(flags),
    apply: applyOptions(flags, new Trust(flags)),
    onWritten: (written) => showUpdate(flags, written),
  })
  if (result.dryRun) showUpdate(flags, result)
  reportRun(flags, result)
  return Number(hasConflicts(result))
}

/** A fleet asks no questions: a project that needs an answer fails, and the rest go on. */
async function updateFleet(changed: GivenValues, request: Request, flags: Flags): Promise<number> {
  const projects = findProjects(flags.dirs ?? ['.'], flags.recursive === true, flags.only)
  await checkArguments(projects, changed, request)
  const apply = { ...applyOptions({ ...flags, 'no-input': true }, new Trust(flags)), batch: shortName(newToken()) }
  const update = async (dir: string): Promise<UpdateResult> => {
    // A project with nothing to write would never let a signal in.
    await new Pace({ signal: apply.signal }).breathe()
    return updateProject(changed, { ...request, dir, apply, sharesValues: true }).catch((error: unknown) => {
      throw forOneProject(error, dir)
    })
  }
  const view: ProjectView<UpdateResult> = {
    isOk: (result) => !hasConflicts(result),
    line: summariseUpdate,
    more: showDiffs,
    notes: (result) => [...result.warnings.map(asWarning), ...notesOf(result, flags)],
    problems: problemsOf,
  }
  return reportFleet(projects, eachProject(projects, update), view, flags)
}

/** Passed to the fleet, the value that one project needs would replace those of the others. */
function forOneProject(error: unknown, dir: string): unknown {
  for (const problem of error instanceof TplError ? new Set([error, ...(error.errors ?? [])]) : []) {
    if (problem.code !== 'invalid-value' && problem.code !== 'missing-value') continue
    problem.hint += `; for this project alone, use -d ${quoteForShell(shortPath(dir))} without --recursive`
  }
  return error
}
