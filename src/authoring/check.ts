import { sampleFacts } from '../render/here.js'
import { leavesOutput } from '../render/plan/paths.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { renderGroup } from '../render/render.js'
import { TplError } from '../shared/errors.js'
import type { Moment } from '../shared/moment.js'
import { formatArgumentValue } from '../spec/arguments.js'
import { givenInCode, givenInYaml } from '../spec/given.js'
import type { Group, GroupTest, Var } from '../spec/model.js'
import type { Given } from '../spec/read-value.js'
import { sampleValue } from '../spec/samples.js'
import type { Value, Values } from '../spec/value.js'
import { compileAll } from './compile.js'
import { findSlips, guessableSecrets } from './slips.js'
import { compareSnapshot, type Difference, outputOf, snapshotFolder } from './snapshots.js'
import { findUnused } from './unused.js'

export interface GroupCheck {
  errors: TplError[]
  warnings: TplError[]
  /** How many sets of values were rendered. */
  branches: number
  tests: TestOutcome[]
}

export interface TestOutcome {
  name: string
  folder: string
  differences: Difference[]
  output: Map<string, PlanEntry>
}

/** Snapshots must not depend on the day. */
const MOMENT: Moment = { clock: '2000-01-01T00:00:00Z', seed: 'check', isSample: true }
const SETTING = { moment: MOMENT, facts: sampleFacts, recordedFacts: {}, site: { dir: '/sample' } }
const MOST_COMBINATIONS = 64

/** Finds what is wrong with a group. It writes nothing. */
export async function checkGroup(group: Group): Promise<GroupCheck> {
  const compiled = await compileAll(group)
  const check: GroupCheck = { errors: compiled.problems, warnings: [], branches: 0, tests: [] }
  if (check.errors.length > 0) return check
  if (!group.foreign) check.warnings = [...findSlips(group), ...findUnused(group, compiled)]

  const seen = new Set<string>()
  const addOnce = (list: TplError[], problem: TplError): boolean => {
    const key = `${problem.file}:${problem.line}:${problem.message}`
    if (seen.has(key)) return false
    seen.add(key)
    list.push(problem)
    return true
  }
  const trying = async (context: string, step: () => Promise<void>, isSampled = false): Promise<void> => {
    try {
      await step()
    } catch (error) {
      if (!(error instanceof TplError)) throw error
      // A sample value that a var's own rule refuses is no fault of the group.
      const isOurs = ({ code, message }: TplError): boolean =>
        isSampled &&
        code === 'invalid-value' &&
        group.vars.some(
          ({ name, validate, choicesFrom, logic }) =>
            (validate ?? choicesFrom ?? logic) && message.includes(`"${name}"`),
        )
      if ((error.errors ?? [error]).some(isOurs)) return void check.branches--
      for (const problem of error.errors ?? [error]) if (addOnce(check.errors, problem)) problem.message += context
    }
  }

  // The author's own test values are better samples than ours.
  const valuesOf = (test?: GroupTest, isSample = false): [string, Given][] =>
    [...givenInYaml(test?.values, group.spec)].map(([name, given]) => [
      name,
      { ...given, isSettled: true, isSaved: isSample },
    ])
  const samples = (): [string, Given][] =>
    group.vars.flatMap(({ name, choicesFrom }) =>
      valuesOf(group.tests[0], choicesFrom !== undefined).filter(([one]) => one === name),
    )
  for (const values of branchesOf(group.vars)) {
    const shown = Object.entries(values).map(([name, value]) => `${name}=${formatArgumentValue(value)}`)
    await trying(
      shown.length > 0 ? ` (with ${shown.join(', ')})` : '',
      async () => {
        check.branches++
        const plan = await renderGroup(group, new Map([...samples(), ...givenInCode(values)]), {
          ...SETTING,
          standIn: (variable, choices = variable.choices) => sampleValue({ ...variable, choices }),
        })
        await outputOf(plan)
        const strays = plan.entries
          .filter(({ path }) => leavesOutput(path))
          .map(({ path }) => `"${path}" leaves the output folder`)
        const warnings = [...plan.warnings, ...strays].map((message) => new TplError('invalid-tree', message))
        const exposed = plan.origin?.exposures.map(({ problem }) => problem) ?? []
        for (const warning of [...warnings, ...exposed, ...guessableSecrets(plan)]) addOnce(check.warnings, warning)
      },
      true,
    )
    // A template that never ends would cost its five seconds on each branch.
    if (check.errors.some(({ code }) => code === 'limit')) return check
  }
  if (check.branches === 0) {
    const hint = 'add a test whose vars pass; the first test gives the sample values'
    check.warnings.push(
      new TplError('invalid-value', 'no sample values pass the rules of the vars', { file: group.spec.file, hint }),
    )
  }
  for (const test of group.tests) {
    await trying(` (in the test "${test.name}")`, async () => {
      const folder = snapshotFolder(group, test, compiled.included)
      const output = await outputOf(await renderGroup(group, new Map(valuesOf(test)), SETTING))
      check.tests.push({ name: test.name, folder, output, differences: await compareSnapshot(output, folder) })
    })
  }
  return check
}

/** Every combination of bools and choices. If those are too many: each option alone, with all bools on and as default. */
function branchesOf(vars: Var[]): Values[] {
  const options = vars
    .map((variable) => [variable.name, optionsOf(variable)] as const)
    .filter(([, values]) => values.length > 0)
  if (options.reduce((count, [, values]) => count * values.length, 1) <= MOST_COMBINATIONS) {
    return options.reduce<Values[]>(
      (sets, [name, values]) => sets.flatMap((set) => values.map((value) => ({ ...set, [name]: value }))),
      [{}],
    )
  }
  const allOn = Object.fromEntries(vars.filter(({ type }) => type === 'bool').map(({ name }) => [name, true]))
  return [{}, allOn].flatMap((start) =>
    options.flatMap(([name, values]) => values.map((value) => ({ ...start, [name]: value }))),
  )
}

function optionsOf({ type, choices = [], min = 0, max = Infinity }: Var): Value[] {
  if (type === 'bool') return [true, false]
  if (type !== 'list' || choices.length === 0) return choices
  const lists = [[], ...choices.map((choice) => [choice]), choices]
  return lists.filter(({ length }) => length >= min && length <= max)
}
