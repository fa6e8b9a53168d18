import { checkArguments, eachProject, findProjects } from '../../update/fleet.js'
import { projectAt } from '../../update/records.js'
import { LookUps } from '../../update/source/found.js'
import { isDrifting, type ProjectStatus, projectStatus } from '../../update/status.js'
import { isFleet, type ProjectView, reportFleet } from '../fleet.js'
import type { Invocation } from '../invocation.js'
import { findOptions } from '../options.js'
import { asWarning, report, warn } from '../print/report.js'
import { describeStatus, summariseStatus } from '../print/status.js'
import { printLine, STDOUT } from '../print/terminal.js'

export async function run({ flags }: Invocation): Promise<number> {
  const { dir = '.', dirs = ['.'], only, source, ref, diff, strict, verbose } = flags
  const request = { lookUps: new LookUps(findOptions(flags)), only, source, ref }
  if (!isFleet(flags)) {
    const status = await projectStatus({ ...request, dir: projectAt(dir), diff })
    for (const warning of status.warnings) warn(flags, warning)
    report(flags, status, () => describeStatus(status))
    return Number(isDrifting(status, strict))
  }
  const projects = findProjects(dirs, flags.recursive === true, only)
  await checkArguments(projects, new Map(), request)
  const view: ProjectView<ProjectStatus> = {
    isOk: (status) => !isDrifting(status, strict),
    line: summariseStatus,
    more: diff || verbose ? (status) => printLine(STDOUT, describeStatus(status)) : undefined,
    notes: ({ warnings }) => warnings.map(asWarning),
  }
  return reportFleet(
    projects,
    eachProject(projects, (one) => projectStatus({ ...request, dir: one, diff })),
    view,
    flags,
  )
}
