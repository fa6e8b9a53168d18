import { collect, type Source, type Spot, TplError } from '../shared/errors.js'
import { compileRegex } from '../shared/text.js'
import type { Var, VarType } from './model.js'
import { convertValue, readValue } from './read-value.js'
import { hasTags } from './tags.js'
import {
  entriesOf,
  field,
  isTrue,
  itemsOf,
  scalarsIn,
  textOf,
  textsOf,
  toValue,
  type YamlEntry,
  type YamlNode,
} from './yaml/node.js'

export function isVarName(name: string): boolean {
  // Compiling a Unicode class takes a millisecond, so ASCII is tried first.
  return (
    (/^[A-Za-z_][\w-]*$/.test(name) || /^[\p{L}_][\p{L}\p{N}_-]*$/u.test(name)) && name !== 'it' && name !== '__proto__'
  )
}

export function readVars(declared: YamlNode | undefined, source: Source, problems: TplError[]): Var[] {
  const vars = entriesOf(declared).flatMap((entry) => collect(problems, () => readVar(entry, source)) ?? [])
  const owners = new Map(vars.map(({ name }) => [name, name]))
  for (const { name, was = [], at } of vars) {
    for (const old of was) {
      const owner = owners.get(old)
      owners.set(old, name)
      if (owner === undefined) continue
      const hint = 'a saved value can go to only one var: take the name out of was'
      const problem = owner === old ? 'is still a var' : `"${owner}" was too`
      problems.push(new TplError('invalid-spec', `"${name}" was "${old}", which ${problem}`, { at, hint }))
    }
  }
  return vars
}

function readVar({ key: name, offset, value }: YamlEntry, source: Source): Var {
  const at = { source, offset }
  const spot = (node: YamlNode): Spot => ({ source, offset: node.offset })
  if (!isVarName(name)) {
    const hint = 'use letters, digits, _ and -, starting with a letter; "it" stands for all vars'
    throw new TplError('invalid-spec', `"${name}" cannot be a var's name`, { at, hint })
  }
  const defaultNode = field(value, 'default')
  const was = field(value, 'was')
  const variable: Var = {
    name,
    description: textOf(field(value, 'description')),
    type: (textOf(field(value, 'type')) as VarType | undefined) ?? typeOfDefault(defaultNode),
    required: !defaultNode,
    pattern: readPattern(field(value, 'pattern'), source),
    choicesFrom: textOf(field(value, 'choices')),
    validate: textOf(field(value, 'validate')),
    error: textOf(field(value, 'error')),
    multiline: isTrue(field(value, 'multiline')) || undefined,
    ask: isTrue(field(value, 'ask')) || undefined,
    min: readBound(field(value, 'min'), source),
    max: readBound(field(value, 'max'), source),
    when: textOf(field(value, 'when')),
    secret: isTrue(field(value, 'secret')),
    scopes: textsOf(field(value, 'scopes')),
    was: was && (textsOf(was) ?? [textOf(was) ?? '']),
    defaultNode,
    at,
  }
  if ((variable.min ?? -Infinity) > (variable.max ?? Infinity)) {
    throw new TplError('invalid-spec', `the min of "${name}" is above its max`, { at, hint: 'swap them' })
  }
  const choices = itemsOf(field(value, 'choices'))
  if (choices.length > 0) Object.assign(variable, readChoices(variable, choices, spot))
  if (defaultNode) {
    const isComputed = scalarsIn(defaultNode).some((scalar) => hasTags(scalar.text))
    variable.default = isComputed
      ? toValue(defaultNode)
      : readValue(variable, { node: defaultNode, at: spot(defaultNode) }, true)
  }
  return variable
}

/** Each choice is a value, or a mapping of `value` and `label`. */
export function readChoices(
  variable: Var,
  nodes: YamlNode[],
  spot: (node: YamlNode) => Spot,
): Pick<Var, 'choices' | 'labels'> {
  const item = variable.type === 'list' ? { ...variable, type: undefined } : variable
  const choices = nodes.map((node) => convertValue(item, { node: field(node, 'value') ?? node, at: spot(node) }))
  const labels = nodes.map((node) => textOf(field(node, 'label')))
  return {
    choices,
    labels: labels.some(Boolean) ? labels.map((label, index) => label ?? String(choices[index])) : undefined,
  }
}

function typeOfDefault(node: YamlNode | undefined): VarType | undefined {
  if (node?.kind === 'list') return 'list'
  if (node?.kind !== 'scalar' || soleExpression(node.text) !== undefined) return undefined
  const value = toValue(node)
  if (typeof value === 'boolean') return 'bool'
  return typeof value === 'string' ? 'string' : undefined
}

/** The code of a text that is one `${expression}` and nothing else. Such a text keeps the expression's type. */
export function soleExpression(text: string): string | undefined {
  return /^\$\{([^{}]+)\}$/.exec(text)?.[1]
}

function readPattern(node: YamlNode | undefined, source: Source): string | undefined {
  if (node?.kind !== 'scalar') return undefined
  compileRegex(node.text, '', { source, offset: node.offset })
  return node.text
}

function readBound(node: YamlNode | undefined, source: Source): number | undefined {
  if (node?.kind !== 'scalar') return undefined
  if (node.text.trim() !== '' && Number.isFinite(Number(node.text))) return Number(node.text)
  const at = { source, offset: node.offset }
  throw new TplError('invalid-spec', `"${node.text}" is not a number`, { at, hint: 'min and max are numbers' })
}
