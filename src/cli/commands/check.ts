import path from 'node:path'
import { checkGroup, type GroupCheck, type TestOutcome } from '../../authoring/check.js'
import { applyPlan } from '../../output/apply.js'
import { writes } from '../../output/change.js'
import { Draft } from '../../output/draft.js'
import { findGroup } from '../../registry/find.js'
import { isGitSource } from '../../registry/git/source.js'
import { slotNames } from '../../registry/slots.js'
import { isPath } from '../../registry/source-text.js'
import { parentOf } from '../../render/plan/paths.js'
import { planOf } from '../../render/plan/plan.js'
import { inspectTarget } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { specIn } from '../../spec/load.js'
import { type Flags, type Invocation, usage } from '../invocation.js'
import { findOptions } from '../options.js'
import { asGroupArgument, formatError, inform, report } from '../print/report.js'
import { paintDiff } from '../print/result.js'
import { paint } from '../print/terminal.js'

interface Outcome extends Omit<GroupCheck, 'tests'> {
  name: string
  ok: boolean
  tests: { name: string; status: 'passed' | 'failed' | 'updated'; differences: TestOutcome['differences'] }[]
}

export async function run({ args: [source = '.'], flags }: Invocation): Promise<number> {
  if (flags['update-snapshots'] && isGitSource(source)) {
    throw usage('a git source is only a cache', 'update the snapshots in a clone')
  }
  const groups: Outcome[] = []
  for (const one of groupsIn(source)) {
    const outcome = await check(one, flags)
    if (!flags.json) showProblems(outcome, flags)
    groups.push(outcome)
  }
  const ok = groups.every((group) => group.ok)
  report(flags, { ok, groups }, () => groups.map(summary).join('\n'))
  return ok ? 0 : 1
}

/** A folder here comes before a registered copy of it. One with no spec of its own is a registry. */
function groupsIn(source: string): string[] {
  if (!inspectTarget(source)?.isDirectory()) return [source]
  if (specIn(source)) return [isPath(source) ? source : `./${source}`]
  const folders = slotNames(source)
    .map((name) => path.resolve(source, name))
    .filter(specIn)
  return folders.length > 0 ? folders : [source]
}

async function check(source: string, flags: Flags): Promise<Outcome> {
  try {
    const group = await findGroup(source, findOptions(flags))
    const { tests: outcomes, ...found } = await checkGroup(group)
    const tests: Outcome['tests'] = []
    for (const test of outcomes) {
      const isUpdated = test.differences.length > 0 && flags['update-snapshots']
      if (isUpdated) await updateSnapshot(test, flags)
      tests.push({
        name: test.name,
        differences: test.differences,
        status: isUpdated ? 'updated' : test.differences.length > 0 ? 'failed' : 'passed',
      })
    }
    const problems = found.errors.length + (flags.strict ? found.warnings.length : 0)
    return { name: group.name, ok: problems === 0 && tests.every(({ status }) => status !== 'failed'), ...found, tests }
  } catch (error) {
    // One broken group must not hide the state of the others.
    if (!(error instanceof TplError) || (error.code === 'not-found' && !error.line)) throw error
    return {
      name: path.basename(path.resolve(source)),
      ok: false,
      errors: error.errors ?? [error],
      warnings: [],
      branches: 0,
      tests: [],
    }
  }
}

async function updateSnapshot({ name, folder, differences, output }: TestOutcome, flags: Flags): Promise<void> {
  const draft = new Draft(folder)
  for (const { path: file } of differences) {
    for (let gone = file; gone !== '.' && draft.remove(gone); ) gone = parentOf(gone)
  }
  for (const { path: file } of differences) {
    const entry = output.get(file)
    if (!entry) continue
    for (let parent = parentOf(file); parent !== '.'; parent = parentOf(parent)) {
      if (draft.read(parent)?.type !== 'dir') draft.put({ path: parent, type: 'dir' })
    }
    draft.put({ ...entry, mode: entry.executable ? 0o755 : 0o644 })
  }
  const { changes } = await applyPlan(planOf(name, draft.entries()), { dir: folder, force: true })
  const lines = changes.filter(writes).map(({ action, path: file }) => `\n  ${action} ${file}`)
  inform(flags, `updated the snapshot (\`tpl undo -d ${asGroupArgument(folder)}\` takes that back):${lines.join('')}`)
}

function showProblems({ errors, warnings, tests }: Outcome, flags: Flags): void {
  for (const error of errors) inform({}, formatError(error))
  for (const warning of warnings) inform(flags, formatError(warning, paint('yellow', 'warning:')))
  for (const { name, differences } of tests.filter(({ status }) => status === 'failed')) {
    const lines = differences.map(
      ({ path: file, problem, diff }) => `  ${file}: ${problem}${diff ? `\n${paintDiff(diff)}` : ''}`,
    )
    const hint = `  ${paint('cyan', 'hint:')} if the new output is right, run again with --update-snapshots`
    inform({}, [`${paint('red', 'error:')} the test "${name}" does not match its snapshot`, ...lines, hint].join('\n'))
  }
}

function summary({ name, ok, errors, warnings, branches, tests }: Outcome): string {
  const counts: [number, string][] = [
    [branches, 'branches rendered'],
    ...(['passed', 'failed', 'updated'] as const).map((status): [number, string] => [
      tests.filter((test) => test.status === status).length,
      `tests ${status}`,
    ]),
    [errors.length, 'errors'],
    [warnings.length, 'warnings'],
  ]
  const parts = counts
    .filter(([count]) => count > 0)
    .map(([count, what]) => `${count} ${count === 1 ? what.replace(/(?<=branch)es|s\b/, '') : what}`)
  return `${ok ? paint('green', 'ok') : paint('red', 'failed')} ${name}: ${parts.join(', ')}`
}
