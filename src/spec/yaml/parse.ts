import { bounded, checkText } from '../../shared/data-limits.js'
import { type ErrorCode, type Source, TplError } from '../../shared/errors.js'
import { reservePieces } from '../../shared/memory.js'
import { readText } from '../../shared/text.js'
import type { YamlNode } from './node.js'
import { parseSimpleYaml } from './simple-parser.js'

const LONE_CR = /\r(?!\n)/g

export function readYamlSource(file: string): Source {
  return withYamlLineEnds({ file, text: readText(file).text })
}

/** A lone CR ends a line in YAML, but not for the library. */
export function withYamlLineEnds({ file, text }: Source): Source {
  return { file, text: reservePieces(text, LONE_CR).replace(LONE_CR, '\n') }
}

/** Reads a spec or a value file. Problems that leave it readable go to `problems`; syntax errors are thrown. */
export async function parseYaml(source: Source, code: ErrorCode, problems: TplError[]): Promise<YamlNode> {
  checkText(source.text, source.file)
  refuseFalseSpaces(source, code)
  const simple = parseSimpleYaml(source.text)
  if (simple) return simple
  const { parseFullYaml } = await import('./full-parser.js')
  return bounded({ file: source.file }, source.text.length, () => parseFullYaml(source, code, problems))
}

/** YAML takes a no-break space for a letter, which would quietly make a flat tree of odd names. */
function refuseFalseSpaces(source: Source, code: ErrorCode): void {
  if (!source.text.includes('\u00a0')) return
  const match = /^ *(?:[\w$.-]+:)?\u00a0[^\n]*/m.exec(source.text)
  if (!match?.[0].includes(':')) return
  throw new TplError(code, 'a no-break space stands where YAML needs a plain space', {
    at: { source, offset: match.index + match[0].indexOf('\u00a0') },
    hint: 'replace the no-break spaces, which often come with text copied from a web page',
  })
}
