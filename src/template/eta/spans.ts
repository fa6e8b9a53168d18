import { Eta } from 'eta/core'
import { TplError } from '../../shared/errors.js'
import { reservePieces } from '../../shared/memory.js'
import type { Parsed, Tag } from './tags.js'

/** Stands for the text `<%`, as in EJS. */
export const LITERAL_OPENING = '<%%'
export const APOSTROPHE_HINT =
  'Eta reads a quote in a // comment or a regular expression as the start of a string: use /* */ or \\x27'
const TAG_OPENING = /<%([-_]?)\s*[=~]?\s*/y
/** The code of a tag in which only `%>` can end it: no comment, no escape, and no `%` even in a string. */
const SIMPLE_CODE = /(?:[^'"`/%]|'[^'\\%\r\n]*'|"[^"\\%\r\n]*"|\/(?!\*)){0,2000}/y

let eta: Eta | undefined

/** A tag with its delimiters: it covers `start` to `end`, and its `-` or `_` marks trim the text around it. */
export interface Span {
  tag: Tag
  start: number
  end: number
  trimsBefore: string
  trimsAfter: string
}

/**
 * Finds the tags if all are simple. Eta would copy and escape all the text between them, which takes several times
 * as long. A property test holds the two to the same result.
 */
export function findSimpleSpans(text: string): Span[] | undefined {
  const spans: Span[] = []
  for (let start = text.indexOf('<%'); start >= 0; start = text.indexOf('<%', start)) {
    const offset = endOf(TAG_OPENING, text, start)
    const closing = endOf(SIMPLE_CODE, text, offset)
    if (!text.startsWith('%>', closing) || text[start + 2] === '%' || text[closing - 1] === '<') return undefined
    const trimsAfter = closing > offset ? trimMarkAt(text, closing - 1) : ''
    const code = text.slice(offset, closing - trimsAfter.length).trimEnd()
    const isOutput = /[=~]/.test(text.slice(start, offset))
    const tag: Tag = { kind: isOutput ? 'output' : 'statement', code, offset }
    spans.push({ tag, start, end: closing + 2, trimsBefore: trimMarkAt(text, start + 2), trimsAfter })
    start = closing + 2
  }
  return spans
}

function endOf(sticky: RegExp, text: string, start: number): number {
  sticky.lastIndex = start
  sticky.test(text)
  return sticky.lastIndex
}

function trimMarkAt(text: string, index: number): string {
  const mark = text[index]
  return mark === '-' || mark === '_' ? mark : ''
}

/** Has Eta find the tags. Their code is cut from the source, where `<%%` is as it was typed. */
export function findSpansWithEta(source: string, spotOf: Parsed['spotOf']): Span[] {
  // Eta escapes these characters in the text between the tags.
  const text = reservePieces(source, /[\\'\r\n]/g).replaceAll(LITERAL_OPENING, '<__')
  const spans: Span[] = []
  for (const node of etaTree(text, spotOf)) {
    if (typeof node === 'string') continue
    const start = text.indexOf('<%', spans.at(-1)?.end)
    TAG_OPENING.lastIndex = start
    const trimsBefore = TAG_OPENING.exec(text)?.[1] ?? ''
    const offset = TAG_OPENING.lastIndex
    const code = source.slice(offset, offset + node.val.length)
    const tag: Tag = { kind: node.t === 'e' ? 'statement' : 'output', code, offset }
    const codeEnd = tag.offset + tag.code.length
    const closing = text.indexOf('%>', codeEnd)
    spans.push({ tag, start, end: closing + 2, trimsBefore, trimsAfter: text.slice(codeEnd, closing).trim() })
  }
  return spans
}

function etaTree(text: string, spotOf: Parsed['spotOf']): ReturnType<Eta['parse']> {
  eta ??= new Eta({ autoTrim: false })
  try {
    return eta.parse(text)
  } catch (error) {
    const [, problem, line, column] = /^(.*) at line (\d+) col (\d+):/.exec((error as Error).message) ?? []
    if (!problem) throw error
    const lineStart = text.split('\n', Number(line) - 1).reduce((sum, one) => sum + one.length + 1, 0)
    const hint = problem.includes('string') ? APOSTROPHE_HINT : 'close it; to print "<%" itself, write <%%'
    throw new TplError('template', problem, { at: spotOf(lineStart + Number(column) - 1), hint })
  }
}
