import { collect, type Spot, TplError } from '../../shared/errors.js'
import { reservePieces } from '../../shared/memory.js'
import { suggest } from '../../shared/suggest.js'
import { parseList } from '../../spec/arguments.js'
import type { Answer, Setting } from '../../spec/code.js'
import type { Var, VarLogic } from '../../spec/model.js'
import { invalid, refused } from '../../spec/read-value.js'
import { choiceText, type Value } from '../../spec/value.js'
import { fromValue, textsOf, type YamlNode } from '../../spec/yaml/node.js'
import {
  Dict,
  equals,
  Float,
  isTruthy,
  type PyValue,
  parseYaml,
  repr,
  spotOfKey,
  str,
  Undefined,
} from '../../template/python.js'
import { fromNode, toStored } from '../values.js'
import { isBoolWord, TYPES, toBool, typeOfDefault } from './cast.js'
import type { Context, Locals } from './context.js'

interface Choice {
  label: string
  value: PyValue
  /** Why it cannot be picked now. */
  refusal: string
}

/** A default that prints this has none. */
const UNSET = 'UNSET was printed'

/** One question of copier.yml. */
export class Question implements VarLogic {
  readonly isMultiple: boolean

  constructor(
    readonly name: string,
    readonly details: Dict,
    readonly at: Spot,
    private readonly context: Context,
  ) {
    this.isMultiple = isTruthy(details.get('multiselect') ?? false)
  }

  get writtenType(): string {
    return str(this.details.get('type') || typeOfDefault(this.details.get('default')))
  }

  readonly isActive = (setting: Setting): boolean => {
    const isActive = !this.details.has('when') || toBool(this.fill('when', setting) ?? null)
    if (!isActive) this.context.state(setting).hidden.add(this.name)
    return isActive
  }

  readonly defaultOf =
    (variable: Var) =>
    (setting: Setting): Value | undefined => {
      const raw = this.rawDefault(setting)
      if (raw === undefined || (raw === null && !/^(?:yaml|json)$/.test(this.typeIn(setting)))) return undefined
      const answer = { node: fromValue(str(raw)), at: this.atOf('default') }
      try {
        const value = this.parse(
          typeof raw === 'string' && this.isMultiple ? itemsIn(raw) : raw,
          variable,
          answer,
          setting,
        )
        if (!variable.secret && !this.context.state(setting).hidden.has(this.name))
          this.validate(value, variable, answer, setting)
        return this.stored(value)
      } catch (error) {
        if (error instanceof TplError && error.code === 'invalid-value')
          error.hint = `that is its default: pass ${this.name}=…`
        throw error
      }
    }

  readonly read =
    (variable: Var, answer: Answer) =>
    (setting: Setting): Value => {
      const isActive = this.isActive(setting)
      const type = this.typeIn(setting)
      const choices = this.choicesIn(setting)
      // A text that is a value already is spelled so that casting gives it back.
      const settled = (value: PyValue): PyValue =>
        typeof value === 'string' && /^(?:yaml|json)$/.test(type) ? JSON.stringify(value) : value
      const itemOf = (node: YamlNode): PyValue => {
        const text =
          node.kind === 'scalar' ? node.text : node.kind === 'list' && !this.isMultiple ? node.typed : undefined
        const picked = choices.find(({ value }) => choiceText(this.stored(value)) === text)
        if (picked) return settled(picked.value)
        if (text === undefined || (answer.isSettled && /^(?:yaml|json)$/.test(type))) return settled(fromNode(node))
        const isBool = node.kind === 'scalar' && !node.quoted && /^(?:true|false)$/i.test(text)
        if (isBool && (answer.at || answer.isSettled || choices.length > 0)) return fromNode(node)
        if (type === 'bool' && !isBoolWord(text))
          throw invalid(variable, answer, 'true or false', 'use true/false, yes/no or 1/0')
        return text
      }
      const { node } = answer
      const list = this.isMultiple && node.kind === 'scalar' ? parseList(node.text) : node
      const raw = this.isMultiple && list.kind === 'list' ? list.items.map(itemOf) : itemOf(node)
      const value = this.parse(raw, variable, answer, setting)
      if (isActive || !answer.isSettled) this.validate(value, variable, answer, setting)
      return this.stored(value)
    }

  readonly asked = (setting: Setting): Partial<Var> => {
    const open = this.choicesIn(setting).filter(({ refusal }) => !refusal)
    const text = (key: string): string | undefined => str(this.fill(key, setting) ?? '').trim() || undefined
    return {
      description: text('help'),
      placeholder: text('placeholder'),
      multiline: toBool(this.fill('multiline', setting) ?? false),
      choices: open.length > 0 || this.isMultiple ? open.map(({ value }) => this.stored(value)) : undefined,
      labels: open.map(({ label }) => label),
    }
  }

  /** A float is stored as a plain number where its type brings it back. */
  stored(value: PyValue): Value {
    if (!this.context.floats.has(this.name)) return toStored(value)
    return Array.isArray(value)
      ? value.map((item) => this.stored(item))
      : value instanceof Float
        ? value.value
        : toStored(value)
  }

  atOf(key: string): Spot {
    return spotOfKey(this.details, key) ?? this.at
  }

  private fill(key: string, setting: Setting, locals?: Locals): PyValue | undefined {
    const value = this.details.get(key)
    return value === undefined
      ? undefined
      : this.context.fillValue(value, this.atOf(key), setting, { locals, phase: 'prompt' })
  }

  private rawDefault(setting: Setting): PyValue | undefined {
    try {
      return this.fill('default', setting, new Map([['UNSET', new Undefined('strict', () => ({ message: UNSET }))]]))
    } catch (error) {
      if (error instanceof TplError && error.message.includes(UNSET)) return undefined
      throw error
    }
  }

  private typeIn(setting: Setting): string {
    const type = this.context.fill(this.writtenType, this.atOf('type'), setting, { phase: 'prompt' })
    if (TYPES.has(type)) return type
    throw new TplError('invalid-spec', `"${type}" is no type of question`, {
      at: this.atOf('type'),
      hint: suggest(type, TYPES.keys()),
    })
  }

  private choicesIn(setting: Setting): Choice[] {
    const at = this.atOf('choices')
    const fill = (value: PyValue): PyValue => this.context.fillValue(value, at, setting, { phase: 'prompt' })
    const written = this.details.get('choices') ?? []
    const all = typeof written === 'string' ? (parseYaml(str(fill(written))) ?? []) : written
    const { cast, wanted } = TYPES.get(this.typeIn(setting)) as NonNullable<ReturnType<typeof TYPES.get>>
    const refuse = (problem: string, hint: string): never => {
      throw new TplError('invalid-spec', `the choices of "${this.name}" ${problem}`, { at, hint })
    }
    if (!Array.isArray(all) && !(all instanceof Dict)) return refuse('are no list', 'give a list or a mapping')
    return (all instanceof Dict ? all.entries() : all).map((item): Choice => {
      const [label = null, given = null] = Array.isArray(item) ? item : [item, item]
      const details = Array.isArray(item) && given instanceof Dict ? given : undefined
      if (details && !details.has('value')) refuse('have a mapping without "value"', 'add that key')
      const name = str(fill(label))
      // A choice with no value stands for its label.
      const raw = fill(details ? (details.get('value') ?? null) : given) ?? name
      const value = cast(raw)
      if (value === undefined) return refuse(`have ${repr(raw)}, which is not ${wanted}`, 'mend the choice or the type')
      return { label: name, value, refusal: str(fill(details?.get('validator') ?? '')) }
    })
  }

  /** Several picks come in the order of the choices. */
  private parse(raw: PyValue, variable: Var, answer: Answer, setting: Setting): PyValue {
    const { cast, wanted } = TYPES.get(this.typeIn(setting)) as NonNullable<ReturnType<typeof TYPES.get>>
    const choices = this.choicesIn(setting)
    const parseOne = (item: PyValue): PyValue => {
      const value = cast(item)
      if (value === undefined) throw invalid(variable, answer, wanted, variable.description ?? 'give another value')
      const matching = choices.filter((choice) => equals(choice.value, value))
      if (choices.length === 0 || matching.some(({ refusal }) => !refusal)) return value
      const names = choices.filter(({ refusal }) => !refusal).map((choice) => str(choice.value))
      if (matching[0])
        throw refused({ ...variable, error: matching[0].refusal.trim() }, answer, `pick one of ${names.join(', ')}`)
      throw invalid(variable, answer, `one of ${names.join(', ')}`, suggest(str(value), names), str(value))
    }
    if (!this.isMultiple) return parseOne(raw)
    if (!Array.isArray(raw)) throw invalid(variable, answer, 'a list', `write ${this.name}=[a,b]`)
    const picked = raw.map(parseOne)
    return choices.map(({ value }) => value).filter((value) => picked.some((one) => equals(one, value)))
  }

  private validate(value: PyValue, variable: Var, answer: Answer, setting: Setting): void {
    const error = str(this.fill('validator', setting, new Map([[this.name, value]])) ?? '').trim()
    if (error) throw refused({ ...variable, error }, answer, `pass another ${this.name}=…`)
  }
}

/** The items of a list in a text. Plain ones stay text, so that 3.10 is not 3.1 before its type has had a say. */
function itemsIn(text: string): PyValue {
  reservePieces(text, /[\n,]/g)
  const list = /^\s*\[[^[{]*\]\s*$/.test(text) ? collect([], () => parseList(text.trim())) : undefined
  if (list) return textsOf(list) ?? []
  const lines = text.split('\n').filter((line) => line.trim())
  const isPlain = lines.length > 0 && lines.every((line) => /^\s*- +[\w.]+\s*$/.test(line))
  return isPlain ? lines.map((line) => line.trim().slice(1).trim()) : parseYaml(text)
}
