import type { ParseError } from 'jsonc-parser'
import { type Source, TplError, throwAll } from '../shared/errors.js'
import type { GivenValues } from './read-value.js'
import type { Values } from './value.js'
import { entriesOf, fromValue, isNull, type YamlNode } from './yaml/node.js'
import { parseYaml, readYamlSource } from './yaml/parse.js'

/** The values of a YAML or JSON file. */
export async function readValueFile(file: string): Promise<GivenValues> {
  const source = await withoutJsonComments(readYamlSource(file))
  const problems: TplError[] = []
  const document = await parseYaml(source, 'invalid-value', problems)
  throwAll(problems)
  if (document.kind !== 'map' && !isNull(document)) {
    const at = { source, offset: document.offset }
    throw new TplError('invalid-value', 'a value file must be a mapping', { at, hint: 'write a "name: value" a line' })
  }
  return givenInYaml(document, source)
}

/** Blanks them out, so that errors keep their places. */
async function withoutJsonComments(source: Source): Promise<Source> {
  const { file, text } = source
  if (!/^\s*[{/]/.test(text) || !/\/[/*]/.test(text)) return source
  const { parseTree, stripComments } = await import('jsonc-parser')
  const errors: ParseError[] = []
  parseTree(text, errors, { allowTrailingComma: true })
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
