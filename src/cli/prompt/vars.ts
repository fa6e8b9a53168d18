import * as clack from '@clack/prompts'
import type { Change } from '../../output/change.js'
import type { GroupInfo } from '../../registry/list.js'
import { collect, type TplError } from '../../shared/errors.js'
import { interrupted } from '../../shared/pace.js'
import { formatArgumentValue, parseList, plainWord } from '../../spec/arguments.js'
import type { Value, Var } from '../../spec/model.js'
import { readValue } from '../../spec/values.js'
import { fromValue, type YamlNode } from '../../spec/yaml/node.js'
import { paintDiff } from '../print/result.js'
import { printLine, STDERR, showControls } from '../print/terminal.js'

/** Standard output is for results. */
const output = process.stderr

/** Nothing if the user accepts the default. */
export async function askForVar(variable: Var, suggestion: Value | undefined): Promise<YamlNode | undefined> {
  const { name, description, type, choices, secret } = variable
  const message = showControls(description ? `${name}: ${description}` : name)
  if (type === 'bool') {
    return fromValue(await answered(clack.confirm({ message, output, initialValue: suggestion === true })))
  }
  if (choices && !secret) return askForChoices(variable, choices, message, suggestion)

  const toNode = (text: string): YamlNode => (type === 'list' ? parseList(text) : plainWord(text))
  const validate = (text = ''): string | undefined => {
    if (text === '' && type !== 'list') return suggestion === undefined ? 'a value is required' : undefined
    return text === '' && suggestion !== undefined ? undefined : problemWith(variable, () => toNode(text))
  }
  const shown =
    typeof suggestion === 'string' ? suggestion : suggestion !== undefined && formatArgumentValue(suggestion)
  const placeholder = showControls(shown || (type === 'list' ? 'a, b' : ''))
  const text = await answered(
    secret ? clack.password({ message, output, validate }) : clack.text({ message, output, validate, placeholder }),
  )
  return !text && suggestion !== undefined ? undefined : toNode(text ?? '')
}

export function askForGroup(groups: GroupInfo[]): Promise<string> {
  const options = groups.map(({ name, description = '' }) => ({
    value: name,
    label: name,
    hint: showControls(description),
  }))
  return answered(clack.autocomplete({ message: 'Which group?', options, output, maxItems: 12 }))
}

export async function askAboutConflicts(conflicts: Change[]): Promise<Map<string, 'keep' | 'overwrite'>> {
  const decisions = new Map<string, 'keep' | 'overwrite'>()
  let forAll: 'keep' | 'overwrite' | undefined
  for (const [index, { path, diff }] of conflicts.entries()) {
    const others = index < conflicts.length - 1 ? (['keep all', 'overwrite all'] as const) : []
    const options = (['keep', 'overwrite', 'diff', ...others] as const).map((value) => ({ value }))
    while (!decisions.has(path)) {
      const message = showControls(`${path} exists and differs`)
      const choice = forAll ?? (await answered(clack.select<string>({ message, options, output })))
      if (choice === 'diff') printLine(STDERR, paintDiff(diff ?? 'they differ in kind, not in text'))
      else decisions.set(path, choice.startsWith('keep') ? 'keep' : 'overwrite')
      if (choice.endsWith('all')) forAll = decisions.get(path)
    }
  }
  return decisions
}

export function askToAllow(message: string, items: string[]): Promise<boolean> {
  printLine(STDERR, items.map((item) => `  ${item.replaceAll('\n', '\n  ')}`).join('\n'))
  return answered(clack.confirm({ message, output, initialValue: false }))
}

async function askForChoices(
  variable: Var,
  choices: Value[],
  message: string,
  suggestion: Value | undefined,
): Promise<YamlNode> {
  const options = choices.map((choice) => ({ value: String(choice), label: showControls(String(choice)) }))
  if (variable.type !== 'list') {
    const initialValue = suggestion === undefined ? undefined : String(suggestion)
    return fromValue(await answered(clack.select({ message, options, output, initialValue })))
  }
  let initialValues = Array.isArray(suggestion) ? suggestion.map(String) : []
  for (;;) {
    initialValues = await answered(clack.multiselect({ message, options, output, initialValues, required: false }))
    const node = fromValue(initialValues)
    const problem = problemWith(variable, () => node)
    if (!problem) return node
    printLine(STDERR, problem)
  }
}

function problemWith(variable: Var, toNode: () => YamlNode): string | undefined {
  const problems: TplError[] = []
  collect(problems, () => readValue(variable, { node: toNode() }))
  return problems[0] && showControls(problems[0].message)
}

async function answered<T>(prompt: Promise<T | symbol>): Promise<Exclude<T, symbol>> {
  const answer = await prompt
  if (clack.isCancel(answer)) throw interrupted()
  return answer as Exclude<T, symbol>
}
