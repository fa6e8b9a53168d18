import { describeKept } from '../../output/undo/take-back.js'
import { undo } from '../../output/undo/undo.js'
import type { Invocation } from '../invocation.js'
import { applyOptions } from '../options.js'
import { inform, warn } from '../print/report.js'
import { finishRun } from '../print/result.js'

export async function run({ flags }: Invocation): Promise<number> {
  const result = await undo(applyOptions(flags))
  for (const kept of result.kept) {
    warn({ ...flags, verbose: true, quiet: false }, describeKept(result.dryRun ? { path: kept.path } : kept))
  }
  inform(flags, 'the hooks and commands of a spec.yml or a tree are not undone')
  return finishRun(flags, result)
}
