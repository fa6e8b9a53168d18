import path from 'node:path'
import { initPlan } from '../../authoring/init.js'
import { applyPlan } from '../../output/apply.js'
import { type Invocation, usage } from '../invocation.js'
import { applyOptions } from '../options.js'
import { asGroupArgument } from '../print/report.js'
import { finishRun } from '../print/result.js'

export async function run({ args: [named], flags }: Invocation): Promise<number> {
  if (named === undefined && flags.dir === undefined) {
    throw usage('tpl init needs <dir>', 'for example: tpl init mygroup')
  }
  const dir = path.resolve(flags.dir ?? '.', named ?? '.')
  const group = asGroupArgument(dir)
  const message = `Try it:\n  tpl ${group} name=World -d out\n  tpl check ${group}\n  tpl add ${group}`
  return finishRun(
    flags,
    await applyPlan({ ...initPlan(flags.name ?? path.basename(dir)), message }, { ...applyOptions(flags), dir }),
  )
}
