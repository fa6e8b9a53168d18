import type { Plan } from '../../render/plan/plan.js'
import { realPathOf } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { shortName } from '../../shared/hash.js'
import { quoteForShell } from '../../shared/shell.js'
import { applyPlan } from '../apply.js'
import { isDead, OpenJournal } from '../journal/open.js'
import { isUnfinished, listRuns, type Run } from '../journal/runs.js'
import { type Journal, RUNS_KEPT, readJournal } from '../journal/stored.js'
import type { ApplyOptions } from '../options.js'
import { waitForOutput } from '../output-lock.js'
import type { Result } from '../result.js'
import { describeTakeBack, journalOfKilled } from './recover.js'
import { type Kept, planToTakeBack, takeBack } from './take-back.js'
import { unfinishedIn } from './unfinished.js'

export interface UndoResult extends Result {
  kept: Kept[]
}

/** Takes back the last run that wrote to a folder. If that was killed, it is the only one to be taken back. */
export async function undo(options: ApplyOptions): Promise<UndoResult> {
  const root = realPathOf(options.dir ?? '.')
  const isPreview = options.dryRun || options.diff
  if (!isPreview) await waitForOutput(root, options.signal)
  // A cookiecutter template is written from the folder above its project.
  const run = unfinishedIn(root).find((one) => one.rootId !== shortName(root) && isDead(one)) ?? lastRun(root)
  if (!run) throw nothingToUndo(root)
  if (isUnfinished(run) && !isDead(run)) throw atWork(root)
  const content = isUnfinished(run) ? await journalOfKilled(run, root, !isPreview) : (readJournal(run) as Journal)
  const dir = content.root === root ? options.dir : content.root
  const write = async (plan: Plan, kept: Kept[]): Promise<UndoResult> => {
    if (isUnfinished(run) && !isPreview) plan.warnings.unshift(describeTakeBack(run, content))
    for (const warning of plan.warnings) options.user?.onWarning?.(warning)
    // The journal is the user's own, and its paths passed every check when the run made them.
    return { ...(await applyPlan(plan, { ...options, dir, force: true, trust: true, journal: false })), kept }
  }
  if (isPreview) return planToTakeBack(run, content, true).then(({ plan, kept }) => write(plan, kept))
  options.user?.onWriting?.()
  const journal = OpenJournal.reopen(run, content)
  if (!journal) throw atWork(root)
  return takeBack(run, journal, true, write)
}

/** The latest run that is not undone yet: on one output folder, or else on any. */
function lastRun(root?: string): Run | undefined {
  return listRuns().findLast((run) => {
    if (run.state === 'undone' || (root !== undefined && run.rootId !== shortName(root))) return false
    const journal = readJournal(run)
    // A live run without a journal is still waiting for its turn.
    return journal ? (root ?? journal.root) === journal.root : root !== undefined && isUnfinished(run) && isDead(run)
  })
}

function atWork(root: string): TplError {
  return new TplError('busy', `another tpl is at work in ${root}`, { hint: 'let it end, and run the command again' })
}

function nothingToUndo(root: string): TplError {
  const latest = lastRun()
  const elsewhere = latest && readJournal(latest)?.root
  const kept = `tpl keeps your last ${RUNS_KEPT} runs on this machine`
  const hint = elsewhere ? `${kept}; the latest wrote elsewhere: tpl undo -d ${quoteForShell(elsewhere)}` : kept
  return new TplError('not-found', `there is no run to undo in ${root}`, { hint })
}
