import type { Document, YAMLError } from 'yaml'
import { MAX_TEMPLATE_BYTES, overLimit } from '../../../shared/limits.js'
import { spend } from '../../../shared/memory.js'
import { requireOwn } from '../../../shared/package-files.js'

type Yaml = typeof import('yaml')

export interface Documents {
  documents: Document.Parsed[]
  /** The first thing that PyYAML would reject too. */
  error?: YAMLError
  /** Turns an offset of a node or of the error into one in the given text. */
  offsetInText: (offset: number) => number
}

const SETTINGS = { schema: 'failsafe', uniqueKeys: false, merge: false, prettyErrors: false, resolveKnownTags: false }
const MOST_REPAIRED_LINES = 200
const BYTES_PER_TOKEN = 400
const BYTES_PER_PIECE = 48
const ALWAYS_FITS = 100_000
let library: Yaml | undefined

export function loadYaml(): Yaml {
  library ??= requireOwn('yaml') as Yaml
  return library
}

/** For a run that is sure to need it: the command's own copy loads several times faster. */
export async function preloadYaml(): Promise<void> {
  library ??= (await import('yaml')).default
}

/**
 * Parses with every scalar left as text. Inside quotes and brackets PyYAML lets a line start in any column, and the
 * `yaml` package does not, so such lines are indented, which does not change what they mean.
 */
export function readDocuments(original: string): Documents {
  const insertions: { at: number; length: number }[] = []
  const offsetInText = (offset: number): number =>
    insertions.reduceRight((moved, { at, length }) => (moved > at ? Math.max(at, moved - length) : moved), offset)
  const first = parse(original)
  let text = original
  let result = first
  while (result.error && insertions.length < MOST_REPAIRED_LINES) {
    const at = lineToIndent(text, result.error)
    if (at === undefined || at === insertions.at(-1)?.at) break
    const length = deepestStart(original)
    insertions.push({ at, length })
    text = text.slice(0, at) + ' '.repeat(length) + text.slice(at)
    result = parse(text)
  }
  return result.error ? { ...first, offsetInText: (offset) => offset } : { ...result, offsetInText }
}

function parse(text: string): Omit<Documents, 'offsetInText'> {
  if (text.length > ALWAYS_FITS) reserveTree(text)
  const documents = [...loadYaml().parseAllDocuments(text, SETTINGS)]
  spend(text.length)
  const errors = documents.flatMap((document) => document.errors)
  if (errors.some(({ code }) => code === 'RESOURCE_EXHAUSTION')) throw overLimit('depth')
  return { documents, error: errors.find(({ message }) => !message.startsWith('Comments must be separated')) }
}

/** Counting the tokens takes a fraction of the time and memory that the parser's tree would. */
function reserveTree(text: string): void {
  let bytes = 0
  for (const token of new (loadYaml().Lexer)().lex(text)) {
    // The library puts these scalars together by the character or by the line.
    const isPieced = /^["']|\n/.test(token)
    bytes += BYTES_PER_TOKEN + (isPieced ? token.length * BYTES_PER_PIECE : 0)
    if (bytes > MAX_TEMPLATE_BYTES) throw overLimit('memory')
  }
}

function lineToIndent(text: string, { message, pos: [offset] }: YAMLError): number | undefined {
  const isInside = message.startsWith('Missing closing') || message.includes('must be sufficiently indented')
  if (!isInside) return undefined
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1
  const startsLine = text.slice(lineStart, offset).trim() === '' && message.includes('indented')
  const gap = /^[^\n]*\n(?:[ \t\r]*\n)*/.exec(text.slice(offset))?.[0].length
  const at = startsLine ? lineStart : gap && offset + gap
  return at && at < text.length && !/^(?:---|\.\.\.)\s/.test(text.slice(at, at + 4)) ? at : undefined
}

/** A column beyond that of every key and list item. */
function deepestStart(text: string): number {
  return (text.match(/^[ ?-]*/gm) ?? []).reduce((most, lead) => Math.max(most, lead.length), 0) + 1
}
