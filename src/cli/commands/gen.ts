import { generateFrom } from '../../api/generate.js'
import { findGroup } from '../../registry/find.js'
import { isGitSource } from '../../registry/git/source.js'
import { type Flags, type Invocation, usage } from '../invocation.js'
import { applyOptions, findOptions, givenValues, isInteractive, prompting, renderOptions } from '../options.js'
import { finishRun } from '../print/result.js'
import { COMMANDS, GENERATE } from '../table.js'

export async function run({ args: [named, ...vars], flags }: Invocation): Promise<number> {
  const alsoSuggest = COMMANDS.map(({ name }) => name.split(' ')[0] as string)
  const given = await givenValues(vars, flags).catch(async (error: unknown) => {
    // In `tpl new app` the fault is the first word, not the second.
    if (named && !isGitSource(named)) await findGroup(named, { alsoSuggest })
    throw error
  })
  const result = await generateFrom(named ?? (await pickGroup(flags)), given, {
    find: { ...findOptions(flags), alsoSuggest },
    render: { ...renderOptions(flags), askAll: named === undefined },
    apply: applyOptions(flags),
    track: flags.track,
  })
  return finishRun(flags, result)
}

async function pickGroup(flags: Flags): Promise<string> {
  if (!isInteractive(flags)) throw usage('tpl gen needs <group>', `for example: ${GENERATE.example}`)
  const groups = await (await import('../../registry/list.js')).listGroups(findOptions(flags))
  return (await prompting(import('../prompt/group.js'))).askForGroup(groups.filter((group) => !group.shadowedBy))
}
