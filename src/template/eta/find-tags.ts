import { Eta } from 'eta/core'
import { TplError } from '../../shared/errors.js'
import { STRING_OR_COMMENT } from './javascript.js'
import type { Parsed, Tag } from './tags.js'

const eta = new Eta({ autoTrim: false })
const TAG_OPENING = /<%([-_]?)\s*[=~]?\s*/y
/** Stands for the text `<%`, as in EJS. */
const LITERAL_OPENING = '<%%'
export const APOSTROPHE_HINT =
  'Eta reads a quote in a // comment or a regular expression as the start of a string: use /* */ or \\x27'

/** A tag with its delimiters: it covers `start` to `end`, and its `-` or `_` marks trim the text around it. */
interface Span {
  tag: Tag
  start: number
  end: number
  trimsBefore: string
  trimsAfter: string
}

/** Eta finds the tags. The text between them is cut from the source, as Eta's copy has lost its line ends. */
export function findTags(text: string, spotOf: Parsed['spotOf']): Parsed['parts'] {
  if (!text.includes('<%')) return [text]
  const spans = findSpans(text, spotOf)
  widenStatementLines(spans, text)
  const parts: Parsed['parts'] = []
  let previous: Span | undefined
  for (const span of spans) {
    parts.push(trim(text.slice(previous?.end, span.start), previous?.trimsAfter, span.trimsBefore), span.tag)
    previous = span
  }
  parts.push(trim(text.slice(previous?.end), previous?.trimsAfter, ''))
  return parts
}

function findSpans(source: string, spotOf: Parsed['spotOf']): Span[] {
  const text = source.replaceAll(LITERAL_OPENING, '<__')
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
    const span = { tag, start, end: closing + 2, trimsBefore, trimsAfter: text.slice(codeEnd, closing).trim() }
    refuseSilentMistakes(span, spotOf)
    spans.push(span)
  }
  return spans
}

function etaTree(text: string, spotOf: Parsed['spotOf']): ReturnType<Eta['parse']> {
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

/** Two things that Eta accepts and that lose text without a word. */
function refuseSilentMistakes({ tag, start, trimsBefore }: Span, spotOf: Parsed['spotOf']): void {
  const { kind, code, offset } = tag
  if (kind === 'statement' && trimsBefore === '-' && onlyYieldsAValue(code)) {
    const hint = `in Eta "-" only trims a line end; write <%= ${code} %>`
    throw new TplError('template', '<%- prints nothing', { at: spotOf(start), hint })
  }
  if (!code.includes('%>')) return
  for (const match of code.matchAll(STRING_OR_COMMENT)) {
    if (!match[0].startsWith('//') || !match[0].includes('%>')) continue
    const at = spotOf(offset + match.index)
    throw new TplError('template', 'a quote in this comment swallows the text after the tag', {
      at,
      hint: APOSTROPHE_HINT,
    })
  }
}

function onlyYieldsAValue(code: string): boolean {
  if (/^include\s*\(/.test(code)) return true
  const bare = code.replace(STRING_OR_COMMENT, '').trim()
  const hasEffect =
    /[{};]|\+\+|--|(?<![=!<>])=(?![=>])|\.(?:push|pop|shift|unshift|splice|sort|reverse|set|add|delete)\(/
  const keyword = /^(?:if|else|for|while|do|break|continue|return|throw|case|default|let|var|delete)\b/
  return bare !== '' && !hasEffect.test(bare) && !keyword.test(bare)
}

/** Stretches statements that have a line to themselves over the whole line, so that it leaves nothing. */
function widenStatementLines(spans: Span[], text: string): void {
  const isBlank = (index: number): boolean => text[index] === ' ' || text[index] === '\t'
  const isLineEnd = (index: number): boolean => text[index] === '\n' || text[index] === '\r'
  for (let first = 0; first < spans.length; first++) {
    let start = (spans[first] as Span).start
    while (isBlank(start - 1)) start--
    if (start > 0 && !isLineEnd(start - 1)) continue
    for (let last = first; spans[last]?.tag.kind === 'statement'; last++) {
      let end = (spans[last] as Span).end
      while (isBlank(end)) end++
      if (end === spans[last + 1]?.start) continue
      const lineEnd = text.startsWith('\r\n', end) ? 2 : Number(isLineEnd(end))
      if (lineEnd > 0 || end === text.length) cover(spans.slice(first, last + 1), start, end + lineEnd)
      break
    }
  }
}

function cover(line: Span[], start: number, end: number): void {
  for (const [index, span] of line.entries()) {
    if (index === 0) span.start = start
    span.end = line[index + 1]?.start ?? end
    // The line end that `-%>` asks to drop has just gone with the line.
    if (span.trimsAfter === '-') span.trimsAfter = ''
  }
}

function trim(text: string, atStart: string | undefined, atEnd: string): string {
  let rest = text.replaceAll(LITERAL_OPENING, '<%')
  if (atStart) rest = atStart === '_' ? rest.trimStart() : rest.replace(/^\r?\n/, '')
  if (atEnd) rest = atEnd === '_' ? rest.trimEnd() : rest.replace(/\r?\n$/, '')
  return rest
}
