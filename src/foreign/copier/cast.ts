import { collect, type TplError } from '../../shared/errors.js'
import { Dict, Float, isTruthy, type PyValue, parseJson, parseYaml, readInt, str } from '../../template/python.js'

/** Gives nothing for a value that its type cannot take. */
type Cast = (value: PyValue) => PyValue | undefined

const NUMBER = /^[+-]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i
const YES = /^(?:y|yes|t|true|on)$/i
const NO = /^(?:|n|no|f|false|off|~|null|none)$/i

/** By the name of a question's type: how a value becomes one, and what to call that. */
export const TYPES = new Map<string, { cast: Cast; wanted: string }>([
  ['str', { cast: toText, wanted: 'a single text' }],
  ['path', { cast: toText, wanted: 'a path' }],
  ['bool', { cast: (value) => (value === null ? undefined : toBool(value)), wanted: 'true or false' }],
  ['int', { cast: toInt, wanted: 'a whole number' }],
  ['float', { cast: toFloat, wanted: 'a number' }],
  ['json', { cast: parsedBy(parseJson), wanted: 'JSON' }],
  ['yaml', { cast: parsedBy(parseYaml), wanted: 'YAML' }],
])

/** For conditions too, which are rendered to text first. */
export function toBool(value: PyValue): boolean {
  if (typeof value !== 'string') return isTruthy(value)
  const word = value.trim()
  return NUMBER.test(word) ? Number(word.replaceAll('_', '')) !== 0 : !NO.test(word)
}

export function isBoolWord(text: string): boolean {
  return [YES, NO, NUMBER].some((pattern) => pattern.test(text.trim()))
}

/** The type of a question that names none. */
export function typeOfDefault(value: PyValue | undefined): string {
  if (value instanceof Float) return 'float'
  const types: Record<string, string> = { string: 'str', boolean: 'bool', number: 'int', bigint: 'int' }
  return types[typeof value] ?? 'yaml'
}

function toText(value: PyValue): string | undefined {
  return value === null || Array.isArray(value) || value instanceof Dict ? undefined : str(value)
}

function toInt(value: PyValue): PyValue | undefined {
  if (value instanceof Float) return Math.trunc(value.value)
  const text = typeof value === 'boolean' ? String(Number(value)) : toText(value)?.trim()
  return text === undefined ? undefined : readInt(text)
}

function toFloat(value: PyValue): PyValue | undefined {
  const text = typeof value === 'boolean' ? String(Number(value)) : toText(value)?.trim()
  return text !== undefined && NUMBER.test(text) ? new Float(Number(text.replaceAll('_', ''))) : undefined
}

function parsedBy(parse: (text: string) => PyValue): Cast {
  return (value) => {
    const problems: TplError[] = []
    const parsed = typeof value === 'string' ? collect(problems, () => parse(value)) : value
    if (problems[0]?.code === 'limit') throw problems[0]
    return parsed
  }
}
