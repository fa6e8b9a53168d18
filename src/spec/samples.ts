import { collect } from '../shared/errors.js'
import type { Var } from './model.js'
import { readValue } from './read-value.js'
import type { Value } from './value.js'
import { fromValue } from './yaml/node.js'

const WORDS = [
  'sample',
  'Sample',
  'SAMPLE',
  'sample-name',
  'sample_name',
  '1',
  '1.0.0',
  'a@example.org',
  'https://example.org',
]
const LONGEST_SAMPLE = 1000

/** A plausible value for a var. It passes the var's rules unless a pattern is too particular. */
export function sampleValue(variable: Var): Value {
  const candidates = candidatesFor(variable)
  const isValid = (value: Value): boolean =>
    collect([], () => readValue(variable, { node: fromValue(value) })) !== undefined
  return candidates.find(isValid) ?? (candidates[0] as Value)
}

function candidatesFor({ type, choices, min, max = Infinity }: Var): Value[] {
  const length = Math.min(Math.max(min ?? 1, 1), max, LONGEST_SAMPLE)
  if (type === 'bool') return [true]
  if (type === 'list') {
    const repeated = (word: string): Value[] =>
      Array.from({ length }, (_, index) => (index > 0 ? `${word}${index}` : word))
    return choices ? [choices.slice(0, length)] : WORDS.map(repeated)
  }
  if (choices) return choices
  const number = Math.min(Math.max(min ?? 1, 1), max)
  if (type === 'int' || type === 'number') return [number, Math.ceil(number), Math.floor(number)]
  const words = WORDS.map((word) => word.padEnd(length, word.at(-1)).slice(0, max))
  return type === undefined && (min !== undefined || max !== Infinity) ? [number, ...words] : words
}
