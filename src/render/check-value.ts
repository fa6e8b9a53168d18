import { collect, TplError } from '../shared/errors.js'
import type { Var } from '../spec/model.js'
import { type Given, readValue, refused } from '../spec/read-value.js'
import type { Value } from '../spec/value.js'
import { readChoices, soleExpression } from '../spec/vars.js'
import { field, fromValue } from '../spec/yaml/node.js'
import type { Evaluator } from '../template/evaluator.js'
import { extendScope, type ReadFact, type Scope } from '../template/scope.js'
import type { Here } from './here.js'

interface Setting {
  evaluator: Evaluator
  scope: Scope
  here?: Here
}

/** `readValue`, with the rules that are expressions. */
export function checkedValue(variable: Var, given: Given, setting: Setting, isDefault = false): Value {
  const { evaluator, scope } = setting
  const { name, validate, at, secret } = variable
  // A check puts nothing into the value, so a secret that it reads does not make the value one.
  const { readSecret } = evaluator
  if (variable.logic) {
    const value = evaluator.run(variable.logic.read(variable, given), scope)
    evaluator.readSecret = readSecret
    return value
  }
  const isOptional = isDefault && given.node.kind === 'scalar' && given.node.text === ''
  const value = readValue(isOptional ? variable : withChoices(variable, setting, given.isSettled), given, isDefault)
  const isValid =
    validate === undefined ||
    isOptional ||
    evaluator.evaluate({ text: validate, at }, extendScope(scope, [[name, value]], secret))
  evaluator.readSecret = readSecret
  if (!isValid) throw refused(variable, given, `it must pass ${validate}`)
  return value
}

/** The var with its choices worked out. In an update, an earlier answer holds whatever has become of the folders. */
export function withChoices(variable: Var, { evaluator, scope, here }: Setting, isSettled = false): Var {
  const { name, choicesFrom, at } = variable
  if (variable.logic) return { ...variable, ...evaluator.run(variable.logic.asked, scope) }
  if (choicesFrom === undefined) return variable
  let readsHere = false
  const read: ReadFact = (...fact) => {
    readsHere = true
    return here?.read(...fact) ?? ''
  }
  const found = evaluator.evaluate({ text: soleExpression(choicesFrom) ?? choicesFrom, at }, { ...scope, here: read })
  if (evaluator.readSecret) evaluator.hide([found].flat().filter((one) => !choicesFrom.includes(String(one))))
  if (readsHere && isSettled && here?.recorded) return variable
  const nodes = Array.isArray(found) ? found.map((choice) => fromValue(choice)) : undefined
  if (!nodes?.every((node) => (field(node, 'value') ?? node).kind === 'scalar')) {
    const hint = "it must give a list, such as ['a', 'b'] or [{ value: 'a', label: 'A' }]"
    throw new TplError('template', `the choices of "${name}" are no list of values`, { at, hint })
  }
  if (nodes.length === 0 && variable.type !== 'list') {
    const hint = readsHere
      ? 'run tpl in the project that the group is for, or name it with -d'
      : 'give other values to the vars before it'
    throw new TplError('invalid-value', `"${name}" has no choices: ${choicesFrom} gives none`, { at, hint })
  }
  return { ...variable, ...readChoices(variable, nodes, () => at) }
}

/** Nothing if the value is refused, which is then the one item of `problems`. */
export function unlessInvalid<T>(read: () => T, problems: TplError[] = []): T | undefined {
  const value = collect(problems, read)
  if (problems[0] && problems[0].code !== 'invalid-value') throw problems[0]
  return value
}
