import { camelCase, capitalCase, constantCase, kebabCase, pascalCase, snakeCase, split } from 'change-case'
import { TplError } from '../shared/errors.js'
import { MAX_TEMPLATE_BYTES, overLimit } from '../shared/limits.js'
import { reservePieces } from '../shared/memory.js'
import type { Chance } from '../shared/moment.js'
import { uuidOf } from '../shared/moment.js'
import { requireOwn } from '../shared/package-files.js'

type Helper = (args: unknown[], chance: Chance) => string

/** The sandbox holds a result several times over as it takes it in. */
const LONGEST_RESULT = MAX_TEMPLATE_BYTES / 4
const WIDEST_JSON_INDENT = 10
/** Without `mergeAmbiguousCharacters`, `a 1` would become `a_1` in camel case. */
const WORDS = { split: splitWords, mergeAmbiguousCharacters: true }
const DATE_FIELDS: Record<string, [start: number, end: number]> = {
  YYYY: [0, 4],
  YY: [2, 4],
  MM: [5, 7],
  DD: [8, 10],
  HH: [11, 13],
  mm: [14, 16],
  ss: [17, 19],
}

/** The ways to spell one name, in the order that `tpl capture` prefers them. */
export const CASE_FORMS: Record<string, (text: string) => string> = {
  pascal: (text) => pascalCase(text, WORDS),
  camel: (text) => camelCase(text, WORDS),
  kebab: (text) => kebabCase(text, WORDS),
  snake: (text) => snakeCase(text, WORDS),
  constant: (text) => constantCase(text, WORDS),
  title: (text) => capitalCase(text, WORDS),
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
}

/** Helpers run outside the sandbox on every route, and take only plain data. */
export const HELPERS = new Map<string, Helper>([
  ...Object.entries(CASE_FORMS).map(([name, form]): [string, Helper] => [name, ([text]) => form(asText(name, text))]),
  ['plural', ([text]) => plural(asText('plural', text))],
  ['json', ([value, spaces]) => toJson(value, spaces)],
  ['indent', ([text, by = 2]) => indent(asText('indent', text), by)],
  ['date', ([format = 'YYYY-MM-DD'], { moment }) => formatDate(asText('date', format), moment.clock)],
  ['uuid', (_, chance) => uuidOf(chance.drawHex(), 4)],
])

export function callHelper(name: string, args: unknown[], chance: Chance): string {
  const result = HELPERS.get(name)?.(args, chance) ?? ''
  if (result.length > LONGEST_RESULT) throw overLimit('memory')
  return result
}

/** The library takes an accent that is a character of its own, and the vowels of many scripts, for gaps between words. */
function splitWords(text: string): string[] {
  if (!/[^ -~]/.test(reservePieces(text))) return split(text)
  const words = text.match(/(?:\p{L}\p{M}*|\p{Nd})+/gu) ?? []
  return words.flatMap((word) => word.split(/(?<=[\p{Ll}\d]\p{M}*)(?=\p{Lu})|(?<=\p{Lu}\p{M}*)(?=\p{Lu}\p{M}*\p{Ll})/u))
}

function asText(helper: string, value: unknown): string {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return String(value)
  throw badArgument(helper, value === undefined || value === null ? 'an undefined value' : 'a list or a mapping')
}

/** The library builds its rules as it loads, so that waits until a template asks. */
function plural(word: string): string {
  return (requireOwn('pluralize') as typeof import('pluralize')).plural(word)
}

function toJson(value: unknown, spaces: unknown): string {
  if (value === undefined) throw badArgument('json', 'an undefined value')
  if (typeof spaces !== 'number' && typeof spaces !== 'string') return JSON.stringify(value)
  if (indentsIn(value, 0) * WIDEST_JSON_INDENT > MAX_TEMPLATE_BYTES) throw overLimit('memory')
  return JSON.stringify(value, null, spaces)
}

/** How many steps of indentation the lines of a value's JSON have in all. */
function indentsIn(value: unknown, depth: number): number {
  if (typeof value !== 'object' || value === null) return depth
  return Object.values(value).reduce((sum: number, item) => sum + indentsIn(item, depth + 1), 2 * depth)
}

function indent(text: string, by: unknown): string {
  const width = typeof by === 'number' ? Math.max(0, by) : asText('indent', by).length
  if (width * reservePieces(text, /$/gm).split('\n').length > LONGEST_RESULT) throw overLimit('memory')
  const margin = typeof by === 'number' ? ' '.repeat(width) : String(by)
  return text.replace(/^(?=[^\r\n])/gm, () => margin)
}

function formatDate(format: string, clock: string): string {
  return reservePieces(format).replace(/YYYY|YY|MM|DD|HH|mm|ss/g, (token) =>
    clock.slice(...(DATE_FIELDS[token] as [number, number])),
  )
}

function badArgument(helper: string, what: string): TplError {
  return new TplError('template', `${helper}() got ${what}`, { hint: "check the var's name and its value" })
}
