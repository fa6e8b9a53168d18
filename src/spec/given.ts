import type { ParseError } from 'jsonc-parser'
import { bounded, tooMany } from '../shared/data-limits.js'
import { type Source, TplError, throwAll } from '../shared/errors.js'
import type { Group } from './model.js'
import type { GivenValues } from './read-value.js'
import { groupsIn } from './uses.js'
import type { Values } from './value.js'
import { entriesOf, fromValue, isNull, type YamlNode } from './yaml/node.js'
import { parseYaml, readYamlSource } from './yaml/parse.js'

/** Each name that is no var gets an error of its own. */
const MOST_NAMES = 10_000

/** The values of a YAML or JSON file. No error quotes it until `allowQuotes`, or with `isPrivate` false. */
export async function readValueFile(file: string, isPrivate = true): Promise<GivenValues> {
  const source = await withoutJsonComments(readYamlSource(file))
  const document = await parseWhole(source).catch((error: unknown) => {
    throw isPrivate && error instanceof TplError ? withoutQuotes(error) : error
  })
  source.isPrivate = isPrivate
  if (document.kind !== 'map' && !isNull(document)) {
    const at = { source, offset: document.offset }
    throw new TplError('invalid-value', 'a value file must be a mapping', { at, hint: 'write a "name: value" a line' })
  }
  if (entriesOf(document).length > MOST_NAMES) throw tooMany('names', MOST_NAMES, { file })
  return givenInYaml(document, source)
}

export function hasSecrets(group: Group): boolean {
  return groupsIn(group).some(({ vars }) => vars.some(({ secret }) => secret))
}

/** Lets errors quote a value file, if the group that it is for has no secrets. */
export function allowQuotes(source: Source, group: Group): void {
  if (source.isPrivate && !hasSecrets(group)) source.isPrivate = false
}

async function parseWhole(source: Source): Promise<YamlNode> {
  const problems: TplError[] = []
  const document = await parseYaml(source, 'invalid-value', problems)
  throwAll(problems)
  return document
}

/** The parser's own words may quote the text too. */
function withoutQuotes(error: TplError): TplError {
  for (const one of [error, ...(error.errors ?? [])]) {
    const message = /^invalid YAML(?!: the file holds)|^the alias/.test(one.message)
      ? 'invalid YAML; the line is not shown, as it may hold a secret'
      : one.message
    Object.assign(one, { message, sourceLine: undefined, stack: `${one.name}: ${message}` })
  }
  return error
}

/** Blanks them out, so that errors keep their places. */
async function withoutJsonComments(source: Source): Promise<Source> {
  const { file, text } = source
  if (!/^\s*[{/]/.test(text) || !/\/[/*]/.test(text)) return source
  const { stripComments } = await import('jsonc-parser')
  const { parseJsonTree } = await import('../shared/json-tree.js')
  const errors: ParseError[] = []
  bounded({ file }, text.length, () => parseJsonTree(text, errors, { allowTrailingComma: true }, {}))
  // In YAML's braces, an address needs no quotes.
  return errors.length === 0 || (/\.jsonc?$/i.test(file) && !/^\s*\{/.test(text))
    ? { file, text: stripComments(text, ' ') }
    : source
}

/** A name with nothing after it counts as not given. */
export function givenInYaml(map: YamlNode | undefined, source: Source): GivenValues {
  const entries = entriesOf(map).filter(({ value }) => !isNull(value))
  return new Map(entries.map(({ key, offset, value }) => [key, { node: value, at: { source, offset } }]))
}

export function givenInCode(values: Values): GivenValues {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined && value !== null)
  return new Map(entries.map(([name, value]) => [name, { node: fromValue(value) }]))
}
