import { hooksAt, requirePermission, runHooks } from '../../output/foreign/run.js'
import { undoably } from '../../output/foreign/undoable.js'
import { Watch } from '../../output/foreign/watch.js'
import { OpenJournal } from '../../output/journal/open.js'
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
  merge: (prepared: Prepared, within?: WithinMigrations) => Promise<T>
}

/** How the merge fits into a run with migrations. */
export interface WithinMigrations {
  journal: OpenJournal
  /** Runs between the files and the record, so that the record never tells of a migration that has not run. */
  beforeRecord?: () => Promise<void>
}

const HINT =
  'mend the cause; the next `tpl update` takes back what was done so far and starts anew, and `tpl undo` only takes it back'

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
  const [early, late] = [hooksAt(hooks, 'before update'), hooksAt(hooks, 'after update')]
  const before = answersOf(prepared)
  const journal = OpenJournal.start(root, apply, { job: apply.job })
  try {
    const result = await undoably(
      watch,
      { journal, secrets: project.secretFiles, user: apply.user },
      async (journalled) => {
        const migrate = (some: typeof hooks): Promise<void> => journalled(() => runHooks(some, root, apply, HINT))
        if (early.length > 0) await migrate(early)
        const migrated = early.length > 0 ? await steps.lookAgain(changedSince(before, prepared)) : prepared
        return steps.merge(migrated, { journal, beforeRecord: late.length > 0 ? () => migrate(late) : undefined })
      },
    )
    journal.finish()
    return withStatus(result, 'ran')
  } catch (error) {
    // A project is not whole with only some of its migrations.
    journal.abandon()
    throw error
  }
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
