import { undo } from '../../output/undo.js'
import type { Invocation } from '../invocation.js'
import { applyOptions } from '../options.js'
import { inform, warn } from '../print/report.js'
import { finishRun } from '../print/result.js'

export async function run({ flags }: Invocation): Promise<number> {
  const result = await undo(applyOptions(flags))
  for (const { path, earlier } of result.kept) {
    const where = earlier && !result.dryRun ? `; the version from before the run is ${earlier}` : ''
    warn({ ...flags, verbose: true }, `kept ${path}, which was edited since${where}`)
  }
  inform(flags, 'the hooks and commands of a spec.yml or a tree are not undone')
  return finishRun(flags, result)
}
