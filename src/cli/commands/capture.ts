import path from 'node:path'
import { capturePlan } from '../../authoring/capture.js'
import { applyPlan } from '../../output/apply.js'
import { toValue } from '../../spec/yaml/node.js'
import { type Invocation, usage } from '../invocation.js'
import { applyOptions, givenValues } from '../options.js'
import { asGroupArgument } from '../print/report.js'
import { finishRun } from '../print/result.js'

export async function run({ args: [folder = '', ...vars], flags }: Invocation): Promise<number> {
  const { dir: destination } = flags
  if (destination === undefined) {
    throw usage('tpl capture needs -d <dir> for the group', 'for example: tpl capture src name=App -d mygroup')
  }
  const values = new Map<string, string>()
  for (const [name, { node }] of await givenValues(vars, flags)) {
    const value = toValue(node)
    if (node.kind !== 'scalar' || value === '') {
      throw usage(`"${name}" must be text to look for`, `for example ${name}=UserCard`)
    }
    values.set(name, node.text)
  }
  const plan = await capturePlan(folder, {
    name: flags.name ?? path.basename(path.resolve(destination)),
    values,
    destination,
  })
  const message = `See how to call it:\n  tpl show ${asGroupArgument(path.resolve(destination))}`
  return finishRun(flags, await applyPlan({ ...plan, message }, applyOptions(flags)))
}
