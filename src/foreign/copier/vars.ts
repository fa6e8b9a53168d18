import type { Var, VarType } from '../../spec/model.js'
import { Dict, isTruthy, type PyValue, str } from '../../template/python.js'
import { TYPES } from './cast.js'
import type { Context } from './context.js'
import { Question } from './question.js'

const VAR_TYPES = new Map<string, VarType>([
  ['str', 'string'],
  ['path', 'string'],
  ['int', 'int'],
  ['float', 'number'],
  ['bool', 'bool'],
])

/** A key with a plain value is a question with that default. */
export function readQuestions(context: Context): Question[] {
  const { config } = context
  const secrets = config.list('_secret_questions').map(str)
  return [...config.items]
    .filter(([name]) => !name.startsWith('_'))
    .map(([name, { value, at }]) => {
      const question = new Question(name, value instanceof Dict ? value : new Dict([['default', value]]), at, context)
      if (question.writtenType === 'float') context.floats.add(name)
      if (secrets.includes(name) || isTruthy(question.details.get('secret') ?? false)) context.secretNames.add(name)
      return question
    })
}

/** Describes a question as it is written. Its logic has the last word. */
export function varOf(question: Question, { secretNames, templates }: Context): Var {
  const { name, details, at, isMultiple, writtenType } = question
  const text = (key: string): string | undefined => (details.has(key) ? str(details.get(key) ?? '').trim() : undefined)
  const written = details.get('default')
  const when = text('when')
  const fixed = (value: PyValue): PyValue | undefined =>
    templates.hasTags(str(value)) ? undefined : TYPES.get(writtenType)?.cast(value)
  const choices = fixedChoices(details.get('choices')).map(fixed)
  const shownDefault = written === undefined || isMultiple ? written : (fixed(written) ?? written)
  return {
    name,
    description: text('help')?.split('\n', 1)[0] || undefined,
    type: isMultiple ? 'list' : VAR_TYPES.get(writtenType),
    required: written === undefined && when !== 'False',
    default: shownDefault === undefined ? undefined : question.stored(shownDefault),
    choices:
      choices.length > 0 && choices.every((one) => one !== undefined)
        ? choices.map((one) => question.stored(one))
        : undefined,
    when: when === 'True' ? undefined : when === 'False' ? 'false' : when,
    secret: secretNames.has(name),
    logic: question,
    at,
  }
}

/** An answer that is made from a secret goes into the answers file, as in copier, but is a secret for all else. */
export function withDerivedSecrets(vars: Var[], { templates }: Context): Var[] {
  const secrets = new Set<string>()
  return vars.map((variable) => {
    const words =
      typeof variable.default === 'string' && templates.hasTags(variable.default) ? variable.default.split(/\W+/) : []
    const isDerived = words.some((word) => secrets.has(word))
    if (variable.secret || isDerived) secrets.add(variable.name)
    return isDerived && variable.when === undefined && variable.type === 'string'
      ? { ...variable, secret: true }
      : variable
  })
}

/** The texts of a question that are templates. */
export function templatesIn(value: PyValue): string[] {
  if (Array.isArray(value)) return value.flatMap(templatesIn)
  return typeof value === 'string' ? [value] : []
}

function fixedChoices(choices: PyValue | undefined): PyValue[] {
  const items = choices instanceof Dict ? choices.entries() : Array.isArray(choices) ? choices : []
  return items.map((item) => {
    const value = Array.isArray(item) ? (item[1] ?? str(item[0] ?? null)) : (item ?? 'None')
    return value instanceof Dict && Array.isArray(item) ? (value.get('value') ?? null) : value
  })
}
