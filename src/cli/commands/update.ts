import type { Remark } from '../../update/reconcile/workspace.js'
import { updateProject } from '../../update/update.js'
import type { Invocation } from '../invocation.js'
import { applyOptions, findOptions, givenValues, renderOptions } from '../options.js'
import { inform } from '../print/report.js'
import { finishRun } from '../print/result.js'
import { paint } from '../print/terminal.js'

const REMARKS: Record<Remark['kind'], (remark: Remark) => string> = {
  conflict: ({ path }) => `${paint('red', 'conflict:')} ${path}: resolve the lines between <<<<<<< and >>>>>>>`,
  clash: ({ path }) => `${paint('red', 'conflict:')} ${path} cannot be merged; yours is kept`,
  deleted: ({ path }) => `${path} stays deleted (--restore brings it back)`,
  dropped: ({ path }) => `${path} is no longer in the group; it is kept because it holds your work`,
  renamed: ({ path, from }) => `${from} is now ${path}`,
  secret: ({ path }) => `${path} reads a secret, so only generating again writes it`,
}

export async function run({ args, flags }: Invocation): Promise<number> {
  const { dir, restore, only, source } = flags
  const result = await updateProject(await givenValues(args, flags), {
    dir,
    restore,
    only,
    source,
    find: findOptions(flags),
    render: renderOptions(flags),
    apply: applyOptions(flags),
  })
  finishRun(flags, result)
  const isConflict = ({ kind }: Remark): boolean => kind === 'conflict' || kind === 'clash'
  for (const remark of result.remarks) inform(isConflict(remark) ? {} : flags, REMARKS[remark.kind](remark))
  return result.remarks.some(isConflict) ? 1 : 0
}
