import { hooksAt, requirePermission, runHooks } from '../../output/foreign/run.js'
import { undoably } from '../../output/foreign/undoable.js'
import { Watch } from '../../output/foreign/watch.js'
import type { ApplyOptions } from '../../output/options.js'
import type { Result } from '../../output/result.js'
import { TplError } from '../../shared/errors.js'
import type { GivenValues } from '../../spec/read-value.js'
import { fromValue } from '../../spec/yaml/node.js'
import type { Prepared } from '../outlook.js'
import { pathOf } from '../pair.js'
import { hasDisguise } from '../rendering/disguise.js'
import { answersIn } from './answers-file.js'

interface Steps<T> {
  lookAgain: (values: GivenValues) => Promise<Prepared>
  merge: (prepared: Prepared) => Promise<T>
}

const HINT =
  'what was done so far stays; take it back with `tpl undo` before you update again, or no update runs this migration'

/** Runs copier's migrations in the project, around the merge. One undo takes all of it back. */
export async function withMigrations<T extends Result>(
  prepared: Prepared,
  steps: Steps<T>,
  apply: ApplyOptions,
): Promise<T> {
  const { project, outlooks, notes } = prepared
  const { root } = project
  const all = [...outlooks.values()]
  const hooks = all.flatMap(({ renders }) => hooksAt(renders.plan.foreign?.hooks, 'before update', 'after update'))
  const commands = hooks.map(({ shown }) => shown)
  const withStatus = (result: T, status: 'ran' | 'skipped'): T => ({
    ...result,
    hooks: [...result.hooks, ...commands.map((command) => ({ command, status }))],
  })
  if (apply.hooks === false)
    notes.push(`these migrations are left out, and no later update runs them: ${commands.join('; ')}`)
  if (apply.hooks === false || apply.dryRun || apply.diff) return withStatus(await steps.merge(prepared), 'skipped')
  if (hooks.some(({ run }) => hasDisguise(String(run)))) {
    const names = all.flatMap(({ renders }) => renders.unknown.map((name) => `${name}=…`))
    throw new TplError('missing-value', 'a migration reads a secret', {
      hint: `nothing was changed; pass ${names.join(' ')}`,
    })
  }
  await requirePermission(commands, { ...apply, trust: all.every(({ isTrusted }) => isTrusted) })
  apply.user?.onWriting?.()
  const watch = new Watch(
    root,
    ['.'],
    all.flatMap(({ pairs }) => pairs.map(pathOf)),
  )
  const run = { secrets: project.secretFiles, warnings: notes, batch: apply.batch }
  return undoably(watch, run, async () => {
    const early = hooksAt(hooks, 'before update')
    const before = answersOf(prepared)
    await runHooks(early, root, apply, HINT)
    const result = await steps.merge(
      early.length > 0 ? await steps.lookAgain(changedSince(before, prepared)) : prepared,
    )
    await runHooks(hooksAt(hooks, 'after update'), root, apply, HINT)
    return withStatus(result, 'ran')
  })
}

function answersOf({ project }: Prepared): Map<string, string> {
  const files = project.chosen.flatMap(({ answers }) => answers?.file ?? [])
  const values = files.flatMap((file) => [...(answersIn(project.root, file)?.values ?? [])])
  return new Map(values.map(([name, value]) => [name, JSON.stringify(value)]))
}

/** A migration renames or changes an answer by editing the answers file. */
function changedSince(before: Map<string, string>, prepared: Prepared): GivenValues {
  const names = new Set(
    [...prepared.outlooks.values()].flatMap(({ located }) => located.group.vars.map(({ name }) => name)),
  )
  const changed = [...answersOf(prepared)].filter(([name, value]) => names.has(name) && before.get(name) !== value)
  return new Map(changed.map(([name, value]) => [name, { node: fromValue(JSON.parse(value)), isSettled: true }]))
}
