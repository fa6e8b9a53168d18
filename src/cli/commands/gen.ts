import { generateFrom } from '../../api/generate.js'
import { findGroup } from '../../registry/find.js'
import { isGitSource } from '../../registry/git/source.js'
import { inspectTarget } from '../../shared/disk.js'
import { isOverLimit } from '../../shared/limits.js'
import { hasSecrets } from '../../spec/given.js'
import { commandGuesses } from '../guesses.js'
import { type Flags, type Invocation, usage } from '../invocation.js'
import { applyOptions, findOptions, givenValues, isInteractive, prompting, renderOptions } from '../options.js'
import { warn } from '../print/report.js'
import { finishRun } from '../print/result.js'
import { GENERATE } from '../table.js'
import { Trust } from '../trust.js'

export async function run({ args: [named, ...vars], flags }: Invocation): Promise<number> {
  const guesses = commandGuesses()
  const given = await givenValues(vars, flags).catch(async (error: unknown) => {
    // In `tpl new app` the fault is the first word, not the second.
    const group = named && !isGitSource(named) && (await findGroup(named, { ...guesses, dir: flags.dir }))
    // Now that it is known to have no secrets, the same error may quote what it is about.
    if (group && !hasSecrets(group) && !isOverLimit(error))
      await givenValues(vars, flags.values?.every((file) => inspectTarget(file)?.isFile()) ? flags : {}, false)
    throw error
  })
  if (flags.ask && !isInteractive(flags)) warn(flags, '--ask has no terminal to ask on, so the defaults are taken')
  const result = await generateFrom(named ?? (await pickGroup(flags)), given, {
    find: { ...findOptions(flags), ...guesses },
    render: { ...renderOptions(flags), askAll: flags.ask || named === undefined || undefined },
    askForFolder:
      named === undefined ? async () => (await prompting(import('../prompt/group.js'))).askForFolder() : undefined,
    apply: applyOptions(flags, new Trust(flags)),
    track: flags.track,
  })
  return finishRun(flags, result)
}

async function pickGroup(flags: Flags): Promise<string> {
  if (!isInteractive(flags)) throw usage('tpl gen needs <group>', `for example: ${GENERATE.example}`)
  const groups = await (await import('../../registry/list.js')).listGroups(findOptions(flags))
  return (await prompting(import('../prompt/group.js'))).askForGroup(groups.filter((group) => !group.shadowedBy))
}
