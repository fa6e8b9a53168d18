import { type Source, type Spot, TplError } from '../shared/errors.js'
import type { Snippet } from '../spec/model.js'
import { parseEta } from './eta/find-tags.js'

export interface Tag {
  /** `value` is an expression whose result is kept as it is; `mako` prints a var the way Python does. */
  kind: 'output' | 'statement' | 'value' | 'mako'
  code: string
  /** Where `code` starts in the template's text. */
  offset: number
  /** `${my-var}` and `${class}` mean the var, though JavaScript would read them otherwise. */
  mayBeAnyName?: boolean
}

export interface Template {
  parts: (string | Tag)[]
  /** The file that relative includes start from. */
  file?: string
  /** Where an offset of the template's text is, for errors. */
  spotOf: (offset: number) => Spot | undefined
}

/** What `${…}` means: nothing, any expression, or one of these vars. */
export type Dollars = 'text' | 'expressions' | ((name: string) => boolean)

export function parseTemplateFile(source: Source): Template {
  const spotOf = (offset: number): Spot => ({ source, offset })
  return { parts: parseEta(source.text, spotOf), file: source.file, spotOf }
}

/** Parses a piece of a spec or a tree. */
export function parseSnippet(snippet: Snippet, dollars: Dollars): Template {
  const spotOf = snippetSpots(snippet)
  const parts = parseEta(snippet.text, spotOf)
  if (dollars === 'text' || !snippet.text.includes('${')) return { parts, spotOf }
  let searchFrom = 0
  const splitPart = (part: string | Tag): Template['parts'] => {
    if (typeof part !== 'string') return [part]
    searchFrom = snippet.text.indexOf(part, searchFrom)
    return splitDollars(part, searchFrom, dollars, spotOf)
  }
  return { parts: parts.flatMap(splitPart), spotOf }
}

export function parseExpression(snippet: Snippet): Template {
  return { parts: [{ kind: 'value', code: snippet.text.trim(), offset: 0 }], spotOf: snippetSpots(snippet) }
}

/** Quotes and indentation shift a snippet against its source, so its text is looked up there. */
function snippetSpots({ text, at }: Snippet): Template['spotOf'] {
  return (offset) => {
    if (!at) return undefined
    const lineStart = text.lastIndexOf('\n', offset - 1) + 1
    const found = at.source.text.indexOf(text.slice(lineStart).split('\n', 1)[0] as string, at.offset)
    return found < 0 ? at : { source: at.source, offset: found + offset - lineStart }
  }
}

function splitDollars(
  text: string,
  base: number,
  dollars: Exclude<Dollars, 'text'>,
  spotOf: Template['spotOf'],
): Template['parts'] {
  const parts: Template['parts'] = []
  const opening = /\$?\$\{/g
  let position = 0
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const start = opening.lastIndex
    if (match[0] === '$${') {
      parts.push(text.slice(position, match.index), '${')
      position = start
      continue
    }
    const end = dollars === 'expressions' ? closingBrace(text, start) : nameEnd(text, start)
    const code = text.slice(start, end).trim()
    if (dollars !== 'expressions' && (end < 0 || !dollars(code))) continue
    if (end < 0) {
      const hint = 'close it with }, or write $${ for the text itself'
      throw new TplError('template', 'unclosed ${', { at: spotOf(base + match.index), hint })
    }
    parts.push(text.slice(position, match.index), { kind: 'output', code, offset: base + start, mayBeAnyName: true })
    position = opening.lastIndex = end + 1
  }
  return [...parts, text.slice(position)]
}

function nameEnd(text: string, start: number): number {
  const name = /[^{}\n]{1,200}\}/y
  name.lastIndex = start
  return name.test(text) ? name.lastIndex - 1 : -1
}

function closingBrace(text: string, start: number): number {
  const token = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{}]/g
  token.lastIndex = start
  let depth = 1
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === '{') depth++
    if (match[0] === '}' && --depth === 0) return match.index
  }
  return -1
}
