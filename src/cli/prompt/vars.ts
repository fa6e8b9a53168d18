import * as clack from '@clack/prompts'
import { collect, type TplError } from '../../shared/errors.js'
import { formatArgumentValue, parseList, plainWord } from '../../spec/arguments.js'
import type { Var } from '../../spec/model.js'
import { readValue } from '../../spec/read-value.js'
import type { Value } from '../../spec/value.js'
import { fromValue, type YamlNode } from '../../spec/yaml/node.js'
import { printLine, STDERR, showControls } from '../print/terminal.js'
import { answered, output } from './answered.js'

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
