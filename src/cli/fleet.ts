import path from 'node:path'
import { toPosix } from '../shared/disk.js'
import type { ProjectOutcome } from '../update/fleet.js'
import type { Flags } from './invocation.js'
import { formatError, inform, report, shortPath } from './print/report.js'
import { paint, printLine, STDOUT } from './print/terminal.js'

/** How one command's result for a project is shown. */
export interface ProjectView<T> {
  isOk: (result: T) => boolean
  line: (result: T) => string
  /** Prints what was asked for beyond the line. */
  more?: (result: T) => void
  /** For standard error. Problems are shown even with `-q`. */
  notes: (result: T) => string[]
  problems?: (result: T) => string[]
}

const WIDEST_NAME = 40

export function isFleet({ recursive, dirs = [] }: Flags): boolean {
  return recursive === true || dirs.length > 1
}

/** Prints a line for each project as it is done, and returns the exit code. */
export async function reportFleet<T extends object>(
  dirs: string[],
  outcomes: AsyncIterable<ProjectOutcome<T>>,
  view: ProjectView<T>,
  flags: Flags,
): Promise<number> {
  const nameOf = (dir: string): string => toPosix(shortPath(path.resolve(dir)))
  const width = Math.min(
    WIDEST_NAME,
    dirs.reduce((most, dir) => Math.max(most, nameOf(dir).length), 0),
  )
  const indented = (text: string): string => text.replace(/^/gm, '  ')
  const projects: { ok: boolean }[] = []
  let isInterrupted = false
  for await (const outcome of outcomes) {
    const ok = 'result' in outcome && view.isOk(outcome.result)
    projects.push({
      ok,
      ...('result' in outcome ? outcome.result : { dir: path.resolve(outcome.dir), error: outcome.error }),
    })
    isInterrupted = 'error' in outcome && outcome.error.code === 'interrupted'
    if (flags.json) continue
    const problems = 'result' in outcome ? (view.problems?.(outcome.result) ?? []) : [formatError(outcome.error)]
    const line = 'result' in outcome ? view.line(outcome.result) : paint('red', 'failed')
    if (!flags.quiet || !ok || problems.length > 0) printLine(STDOUT, `${nameOf(outcome.dir).padEnd(width)}  ${line}`)
    if ('result' in outcome) view.more?.(outcome.result)
    for (const note of 'result' in outcome ? view.notes(outcome.result) : []) inform(flags, indented(note))
    for (const problem of problems) inform({}, indented(problem))
  }
  const failed = projects.filter(({ ok }) => !ok).length
  const parts = [
    `${dirs.length} ${dirs.length === 1 ? 'project' : 'projects'}`,
    failed > 0 && `${failed} ${failed === 1 ? 'needs' : 'need'} attention`,
    isInterrupted && `${dirs.length - projects.length} not reached`,
  ]
  report(flags, { ok: failed === 0, projects }, () => parts.filter(Boolean).join(', '))
  return isInterrupted ? 130 : Number(failed > 0)
}
