import { TplError } from '../../shared/errors.js'
import { reservePieces } from '../../shared/memory.js'
import { STRING_OR_COMMENT } from './javascript.js'
import { APOSTROPHE_HINT, findSimpleSpans, findSpansWithEta, LITERAL_OPENING, type Span } from './spans.js'
import type { Parsed } from './tags.js'

/** For its span, its part, and its share of the program that the sandbox gets. */
const BYTES_PER_TAG = 512

/** Cuts a template into its tags and the text between them. That is taken from the source, with its line ends. */
export function findTags(text: string, spotOf: Parsed['spotOf']): Parsed['parts'] {
  if (!text.includes('<%')) return [text]
  reservePieces(text, /<%/g, BYTES_PER_TAG)
  const spans = findSimpleSpans(text) ?? findSpansWithEta(text, spotOf)
  for (const span of spans) refuseSilentMistakes(span, spotOf)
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
    if (spans[first]?.tag.kind !== 'statement') continue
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
  let rest = text.includes(LITERAL_OPENING) ? text.replaceAll(LITERAL_OPENING, '<%') : text
  if (atStart) rest = atStart === '_' ? rest.trimStart() : rest.replace(/^\r?\n/, '')
  if (atEnd) rest = atEnd === '_' ? rest.trimEnd() : rest.replace(/\r?\n$/, '')
  return rest
}
