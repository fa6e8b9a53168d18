import { type Source, type Spot, TplError } from '../../shared/errors.js'
import { reservePieces, withMemoryLimit } from '../../shared/memory.js'
import type { Mentions } from '../template.js'
import { findUsable, unknownUse } from './library/libraries.js'
import { startsOf } from './syntax/delimiters.js'
import { tokenize } from './syntax/lexer.js'
import type { Parsed, Statement } from './syntax/nodes.js'
import { Reader } from './syntax/reader.js'
import type { Syntax } from './syntax/syntax.js'
import { readTemplate } from './syntax/tags.js'
import type { Reject } from './syntax/tokens.js'

/** `placeOf` is for a template that is a piece of another file. */
export function parse(
  source: Source,
  syntax: Syntax,
  placeOf: (offset: number) => Spot | undefined = (offset) => ({ source, offset }),
): Parsed {
  return withMemoryLimit(() => readSource(source, syntax, placeOf), source.file)
}

function readSource(source: Source, syntax: Syntax, placeOf: Parsed['spotOf']): Parsed {
  const unified = source.text.includes('\r') ? reservePieces(source.text, /\r/g).replace(/\r\n?/g, '\n') : source.text
  const text = !syntax.keepTrailingNewline && unified.endsWith('\n') ? unified.slice(0, -1) : unified
  const spotOf = (offset: number): Spot | undefined => placeOf(offsetInOriginal(source.text, offset))
  const reject: Reject = (offset, message, hint) => {
    throw new TplError('template', message, { at: spotOf(offset), hint })
  }
  if (!startsOf(syntax).some((start) => start && text.includes(start))) {
    return { source, syntax, body: plainText(text, syntax), blocks: new Map(), names: [], templates: [], spotOf }
  }
  const reader = new Reader(tokenize(reservePieces(text, /\n/g), syntax, reject), syntax, reject)
  const body = readTemplate(reader)
  for (const { kind, name, at, isConditional } of reader.uses) {
    if (isConditional || findUsable(syntax.libraries, kind, name)) continue
    const { message, hint } = unknownUse(syntax.libraries, kind, name)
    reject(at, message, hint)
  }
  const { blocks, names, templates } = reader
  return { source, syntax, body, blocks, names, templates, spotOf }
}

/** Its `names` include variables that the template sets itself. */
export function mentionsOf({ names, templates }: Parsed): Mentions {
  const choices = templates.flatMap((one) => (one.kind === 'list' || one.kind === 'tuple' ? one.items : one))
  const includes = choices.flatMap((one) => (one.kind === 'constant' && typeof one.value === 'string' ? one.value : []))
  const includesByValue = includes.length < choices.length
  return { names: [...new Set(names)], readsAll: false, optional: [], includes, includesByValue }
}

function plainText(text: string, { newlineSequence }: Syntax): Statement[] {
  return [
    {
      kind: 'text',
      at: 0,
      text: newlineSequence === '\n' ? text : reservePieces(text, /\n/g).replaceAll('\n', newlineSequence),
    },
  ]
}

/** Each `\r\n` counted as one character while parsing. */
function offsetInOriginal(original: string, offset: number): number {
  let moved = offset
  for (let at = original.indexOf('\r\n'); at !== -1 && at < moved; at = original.indexOf('\r\n', at + 2)) moved++
  return moved
}
