import fs from 'node:fs'
import path from 'node:path'
import { requirePermission, runHooks } from '../output/foreign/run.js'
import type { ApplyOptions } from '../output/options.js'
import { inScratch } from '../output/scratch.js'
import { contentOf } from '../registry/folder-content.js'
import { loadGroupAt } from '../registry/load.js'
import { type BindOptions, bindVars } from '../render/bind-vars.js'
import { TplError } from '../shared/errors.js'
import { hashFile } from '../shared/hash.js'
import { currentMoment } from '../shared/moment.js'
import { isGroupContent } from '../spec/folder-nodes.js'
import { type Group, sourceFilesOf } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import { chosenVariant } from '../spec/variants.js'
import { fromValue } from '../spec/yaml/node.js'
import { Evaluator } from '../template/evaluator.js'

interface Stages {
  render: BindOptions
  apply: ApplyOptions
  track?: boolean
}

/**
 * What cookiecutter does before its questions: it runs `pre_prompt` in a copy of the template, which that may change,
 * and asks which of several templates is meant. `task` gets the template that comes of it.
 */
export async function withPrepared<T>(
  group: Group,
  given: GivenValues,
  stages: Stages,
  task: (group: Group, apply: ApplyOptions) => Promise<T>,
): Promise<T> {
  const { apply } = stages
  const { promptHooks = [], commands = [] } = group.foreign ?? {}
  if (promptHooks.length === 0 || apply.hooks === false || apply.dryRun || apply.diff)
    return choose(group, given, stages, task)
  await requirePermission(commands, apply)
  // That was a yes to all of its hooks.
  const allowed = { ...apply, user: apply.user && { ...apply.user, allowForeignHooks: async () => true } }
  return inScratch(async (scratch) => {
    const copy = path.join(scratch, path.basename(group.files.root))
    const filter = (file: string): boolean => isGroupContent(path.basename(file))
    fs.cpSync(group.files.root, copy, { recursive: true, verbatimSymlinks: true, filter })
    for (const { folder, run } of promptHooks) fs.chmodSync(path.join(copy, folder, run.at(-1) as string), 0o700)
    const contents = async (): Promise<string> => JSON.stringify(await contentOf(copy))
    const before = await contents()
    await runHooks(
      promptHooks,
      copy,
      apply,
      'nothing was written; mend the cause, or leave the hooks out with --no-hooks',
    )
    const after = await contents()
    const changed = after === before ? undefined : await loadGroupAt(copy)
    const inner = changed && promptHooks[0]?.folder !== '.' ? chosenVariant(changed, given) : (changed ?? group)
    if (stages.track && changed && (await filesOf(inner)) !== (await filesOf(group))) {
      throw new TplError(
        'usage',
        `\`${promptHooks[0]?.shown}\` changes the template's files, which no update could repeat`,
        {
          hint: 'nothing was written; leave out --track',
        },
      )
    }
    const foreign = inner.foreign && { ...inner.foreign, promptHooks: [] }
    const prepared = { ...inner, name: group.name, origin: group.origin, spec: group.spec, foreign }
    return choose(prepared, given, { ...stages, apply: allowed }, task)
  })
}

/** Sums up all that a template is made of, but for its cookiecutter.json. */
async function filesOf(group: Group): Promise<string> {
  const files = sourceFilesOf(group).filter((file) => path.basename(file) !== 'cookiecutter.json')
  return JSON.stringify([
    files.map((file) => path.relative(group.files.root, file)),
    await Promise.all(files.map(hashFile)),
  ])
}

async function choose<T>(
  group: Group,
  given: GivenValues,
  stages: Stages,
  task: (group: Group, apply: ApplyOptions) => Promise<T>,
): Promise<T> {
  const variable = group.vars.at(-1)
  if (!group.foreign?.variant || !variable) return task(group, stages.apply)
  const answers: GivenValues = new Map([...given].filter(([name]) => name === variable.name))
  const scope = await bindVars({ ...group, vars: [variable] }, answers, new Evaluator(currentMoment()), stages.render)
  const key = String(scope.values.get(variable.name))
  given.set(variable.name, { node: fromValue(key) })
  const chosen = group.foreign.variant(key)
  return withPrepared({ ...chosen, name: group.name, origin: group.origin }, given, stages, task)
}
