import * as clack from '@clack/prompts'
import type { Question } from '../../render/bind-vars.js'
import { collect, type TplError } from '../../shared/errors.js'
import { HIDDEN } from '../../shared/secrets.js'
import { formatArgumentValue, parseList, plainWord } from '../../spec/arguments.js'
import type { Var } from '../../spec/model.js'
import { readValue } from '../../spec/read-value.js'
import { choiceText, type Value } from '../../spec/value.js'
import { fromValue, textOf, toValue, type YamlNode } from '../../spec/yaml/node.js'
import { paint, printable, printLine, STDERR } from '../print/terminal.js'
import { answered, output } from './answered.js'
import { askForLine, askForLines } from './text.js'

/** Nothing if the user accepts the default. */
export async function askForVar({
  variable,
  suggestion,
  isSuggestionSecret,
  refusal,
  greeting,
}: Question): Promise<YamlNode | undefined> {
  const { name, description, type, choices, secret, multiline } = variable
  const message = printable(description ? `${name}: ${description}` : name)
  if (greeting && !refusal) printLine(STDERR, greeting)
  if (refusal) printLine(STDERR, paint('yellow', refusal.message))
  if (type === 'bool') {
    return fromValue(await answered(clack.confirm({ message, output, initialValue: suggestion === true })))
  }
  if (choices && !secret)
    return askForChoices(variable, choices, message, refusal ? toValue(refusal.answer) : suggestion)

  const toNode = (text: string): YamlNode => {
    if (!multiline) return type === 'list' ? parseList(text) : plainWord(text)
    return type === 'list'
      ? { kind: 'list', items: text.split('\n').filter(Boolean).map(plainWord), offset: 0 }
      : fromValue(text)
  }
  const validate = (text: string): string | undefined => {
    if (text === '' && type !== 'list') return suggestion === undefined ? 'a value is required' : undefined
    return text === '' && suggestion !== undefined ? undefined : problemWith(variable, () => toNode(text))
  }
  const shown =
    typeof suggestion === 'string' || suggestion === undefined ? suggestion : formatArgumentValue(suggestion)
  const text = await (multiline ? askForLines : askForLine)({
    message,
    validate,
    suggestion: isSuggestionSecret ? HIDDEN : shown,
    example: variable.placeholder ?? (type === 'list' && !multiline ? 'a, b' : undefined),
    draft: textOf(refusal?.answer),
    isSecret: secret,
  })
  return !text && suggestion !== undefined ? undefined : toNode(text)
}

async function askForChoices(
  variable: Var,
  choices: Value[],
  message: string,
  suggestion: Value | undefined,
): Promise<YamlNode> {
  const labels = variable.labels ?? choices.map(choiceText)
  const options = choices.map((choice, index) => ({ value: choiceText(choice), label: printable(labels[index] ?? '') }))
  if (options.length === 0) return fromValue([])
  if (variable.type !== 'list') {
    const initialValue = suggestion === undefined ? undefined : choiceText(suggestion)
    return fromValue(await answered(clack.select({ message, options, output, initialValue })))
  }
  const initialValues = Array.isArray(suggestion) ? suggestion.map(choiceText) : []
  return fromValue(await answered(clack.multiselect({ message, options, output, initialValues, required: false })))
}

function problemWith(variable: Var, toNode: () => YamlNode): string | undefined {
  const problems: TplError[] = []
  collect(problems, () => readValue(variable, { node: toNode() }))
  return problems[0] && printable(problems[0].message)
}
