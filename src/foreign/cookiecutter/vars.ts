import { collect, type Spot, TplError } from '../../shared/errors.js'
import { suggest } from '../../shared/suggest.js'
import type { Answer, Setting } from '../../spec/code.js'
import type { Var, VarLogic } from '../../spec/model.js'
import { convertValue, invalid } from '../../spec/read-value.js'
import { choiceText } from '../../spec/value.js'
import { Dict, equals, type PyValue, parseJson, spotOfKey, str } from '../../template/python.js'
import { fromNode, toStored } from '../values.js'
import { type Context, type Cookiecutter, SETTINGS } from './context.js'

/** Renders the texts in a default. */
type Fill = (raw: PyValue, setting: Setting) => PyValue

/** In the order that cookiecutter works them out: mappings come last. */
export function readVars({ config, spec, templates }: Cookiecutter, context: Context): Var[] {
  const prompts = config.get('__prompts__')
  const entries = config.entries().filter(([key]) => !SETTINGS.includes(str(key)))
  const isLate = ([key, raw]: [PyValue, PyValue]): boolean => raw instanceof Dict && !str(key).startsWith('_')
  return [...entries.filter((one) => !isLate(one)), ...entries.filter(isLate)].map(([key, raw]): Var => {
    const name = str(key)
    const at = spotOfKey(config, name) ?? { source: spec, offset: 0 }
    const fill: Fill = (value, setting) =>
      mapTexts(value, (text) =>
        templates.hasTags(text) ? templates.fill(text, at, context.viewWhileAsking(setting), setting) : text,
      )
    const variable = { name, required: false, secret: false, at }
    const written = mapTexts(raw, (text) => text)
    if (name.startsWith('_')) {
      const logic = privateLogic((setting) => (name.startsWith('__') ? fill(raw, setting) : raw))
      return { ...variable, default: toStored(raw), when: 'false', logic }
    }
    const prompt = prompts instanceof Dict ? prompts.get(name) : undefined
    const description = plainPrompt(prompt instanceof Dict ? prompt.get('__prompt__') : prompt)
    if (!Array.isArray(written)) {
      const type = typeof raw === 'boolean' ? 'bool' : raw instanceof Dict ? undefined : 'string'
      return { ...variable, description, type, default: toStored(written), logic: plainLogic(raw, fill) }
    }
    const isFixed = !textsOfDefault(config, name).some((text) => templates.hasTags(text))
    const logic = choiceLogic(name, at, (setting) => fill(raw, setting) as PyValue[], prompt)
    const choices = isFixed ? written.map(toStored) : undefined
    return { ...variable, description, default: toStored(written[0] ?? ''), choices, logic }
  })
}

/** The pieces of a var's default that are templates. */
export function textsOfDefault(config: Dict, name: string): string[] {
  const texts: string[] = []
  if (!/^_(?!_)/.test(name)) mapTexts(config.get(name) ?? null, (text) => String(texts.push(text)))
  return texts
}

/** Numbers become text too. */
function mapTexts(raw: PyValue, change: (text: string) => string): PyValue {
  if (raw === null || typeof raw === 'boolean') return raw
  if (Array.isArray(raw)) return raw.map((item) => mapTexts(item, change))
  if (!(raw instanceof Dict)) return change(str(raw))
  return new Dict(raw.entries().map(([key, value]) => [mapTexts(key, change), mapTexts(value, change)]))
}

function privateLogic(compute: (setting: Setting) => PyValue): VarLogic {
  return {
    isActive: () => false,
    defaultOf: () => (setting) => toStored(compute(setting)),
    read: (_, answer) => () => toStored(isTyped(answer) ? fromNode(answer.node) : asText(answer)),
    asked: () => ({}),
  }
}

function plainLogic(raw: PyValue, fill: Fill): VarLogic {
  return {
    isActive: () => true,
    defaultOf: () => (setting) => toStored(fill(raw, setting)),
    read: (variable, answer) => (setting) => {
      if (typeof raw === 'boolean') return convertValue(variable, answer)
      if (!(raw instanceof Dict)) return toStored(asText(answer))
      const { node } = answer
      const given = node.kind === 'scalar' ? collect([], () => parseJson(node.text)) : fromNode(node)
      if (!(given instanceof Dict))
        throw invalid(variable, answer, 'a mapping', 'give it as JSON, or in a file with --values')
      const texts = mapTexts(given, (text) => text)
      return toStored(overlaid(fill(raw, setting), texts))
    },
    asked: () => ({}),
  }
}

function choiceLogic(name: string, at: Spot, choicesOf: (setting: Setting) => PyValue[], labels?: PyValue): VarLogic {
  return {
    isActive: () => true,
    defaultOf: () => (setting) => {
      const [first] = choicesOf(setting)
      if (first !== undefined) return toStored(first)
      throw new TplError('invalid-spec', `"${name}" has no choices`, {
        at,
        hint: 'a list is a choice, and needs an item',
      })
    },
    read: (variable, answer) => (setting) => {
      const choices = choicesOf(setting)
      const given = answer.node.kind === 'scalar' ? answer.node.text : mapTexts(fromNode(answer.node), (text) => text)
      const names = choices.map((choice) => choiceText(toStored(choice)))
      const index = choices.findIndex(
        (one, place) => equals(one, given) || [names[place], str(one)].includes(str(given)),
      )
      if (index < 0) throw invalid(variable, answer, `one of ${names.join(', ')}`, suggest(str(given), names))
      return toStored(choices[index] as PyValue)
    },
    asked(setting) {
      const choices = choicesOf(setting)
      const labelOf = (choice: PyValue): string =>
        plainPrompt(labels instanceof Dict ? labels.get(str(choice)) : undefined) ?? str(choice)
      return { choices: choices.map(toStored), labels: choices.map(labelOf) }
    },
  }
}

/** On a command line all is text. In a file or a record, true, false and null are themselves. */
function isTyped({ at, isSettled }: Answer): boolean {
  return at !== undefined || isSettled === true
}

function asText(answer: Answer): PyValue {
  const { node } = answer
  if (node.kind !== 'scalar') return (node.kind === 'list' && node.typed) || mapTexts(fromNode(node), (text) => text)
  return isTyped(answer) && !node.quoted && /^(?:true|false|null)$/i.test(node.text) ? fromNode(node) : node.text
}

/** A given mapping changes the keys that it has, at any depth, and leaves the others. */
function overlaid(own: PyValue | undefined, given: PyValue): PyValue {
  if (!(own instanceof Dict && given instanceof Dict)) return given
  for (const [key, value] of given.entries()) own.set(key, overlaid(own.get(key), value))
  return own
}

/** Without the colours that cookiecutter's prompts can have. */
function plainPrompt(prompt: PyValue | undefined): string | undefined {
  const style = /\[(?:\/[a-z ]*|(?:(?:bold|dim|italic|underline|red|green|yellow|blue|magenta|cyan|white) ?)+)\]/g
  return (typeof prompt === 'string' && prompt.replace(style, '').trim()) || undefined
}
