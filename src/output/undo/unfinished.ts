import path from 'node:path'
import { foldersUpFrom, inspect, isInside, namesIn, realPathOf } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { shortName } from '../../shared/hash.js'
import { LOCK_NAME } from '../../shared/lock.js'
import { quoteForShell } from '../../shared/shell.js'
import { unlessRefused } from '../../shared/system-errors.js'
import { isDead } from '../journal/open.js'
import { folderOf, isUnfinished, listRuns, type Run } from '../journal/runs.js'
import { readJournal } from '../journal/stored.js'
import { hasDeadLock } from '../output-lock.js'

/** The runs that write to a folder and have not finished, newest first. Some may still be at work. */
export function unfinishedIn(root: string): Run[] {
  const runs = (unlessRefused(listRuns) ?? []).filter(isUnfinished).reverse()
  const ids = runs.length > 0 ? foldersUpFrom(root).map(shortName) : []
  return runs.filter((run) => run.rootId === ids[0] || (ids.includes(run.rootId) && writesInside(run, root)))
}

/** What a command that writes nothing has to say of a folder that a killed run has left half done. */
export function unfinishedError(dir: string): TplError | undefined {
  const root = realPathOf(dir)
  // One that was killed while it fetched or rendered has left nothing to report.
  const hasBegun = (run: Run): unknown =>
    run.state === 'undoing' || namesIn(folderOf(run)).length > 0 || inspect(path.join(root, LOCK_NAME))
  const run = unfinishedIn(root).find((one) => isDead(one) && hasBegun(one))
  if (!run && !hasDeadLock(root)) return undefined
  const undo = `tpl undo -d ${quoteForShell((run && readJournal(run)?.root) ?? root)}`
  const hint =
    run?.state === 'undoing'
      ? `\`${undo}\` completes it`
      : `run that command again${run ? `, or take it back with \`${undo}\`` : ''}`
  const what = run?.state === 'undoing' ? 'an undo' : 'a run'
  return new TplError('unfinished', `${what} in ${root} is unfinished, as it was killed or failed midway`, { hint })
}

/** For a run whose output folder lies above `folder`, as with cookiecutter. */
function writesInside(run: Run, folder: string): boolean {
  const { root = '', entries = [] } = readJournal(run) ?? {}
  return entries.some((entry) => isInside(folder, path.resolve(root, entry.path)))
}
