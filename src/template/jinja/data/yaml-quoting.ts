import { backslashed } from '../python/characters.js'
import { reservePieces } from '../python/memory.js'
import type { YamlLines } from './yaml-lines.js'

export type Style = '' | "'" | '"' | '|' | '>'

/** Where a scalar stands. */
export interface Place {
  /** The column of its later lines. */
  indent: number
  isInFlow: boolean
  /** A key that must stay on one line. */
  isSimpleKey: boolean
}

export const LINE_BREAK = /[\n\x85\u2028\u2029]/
const NOT_ASCII_TEXT = /[^\n -~]/
const NOT_UNICODE_TEXT = /[^\n -~\x85\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10fffe}]/u
const INDICATOR = /^(?:---|\.\.\.|[#,[\]{}&*!|>'"%@`]|[-?](?: |$))|:(?: |$)| #/
const INDICATOR_IN_FLOW = /[,?[\]{}:]/
const RUN = / +|[\n\x85\u2028\u2029]+|[^ \n\x85\u2028\u2029]+/g
const ESCAPES = new Map(
  [...'\0\x07\b\t\n\v\f\r\x1b"\\\x85\xa0\u2028\u2029'].map((one, index) => [one, '0abtnvfre"\\N_LP'[index]]),
)

/** The style that PyYAML picks: the wanted one, or else the lightest that reads back the same. */
export function styleOf(text: string, canBePlain: boolean, wanted: Style, place: Place, allowsUnicode: boolean): Style {
  const isSpecial = (allowsUnicode ? NOT_UNICODE_TEXT : NOT_ASCII_TEXT).test(text) || / [\n\x85\u2028\u2029]/.test(text)
  if (wanted === '"' || isSpecial) return '"'
  const hasBreak = LINE_BREAK.test(text)
  const isConfined = place.isInFlow || place.isSimpleKey
  if (wanted === '|' || wanted === '>') return isConfined || text === '' || text.endsWith(' ') ? '"' : wanted
  const hasIndicator = INDICATOR.test(text) || (place.isInFlow && INDICATOR_IN_FLOW.test(text))
  if (wanted === '' && canBePlain && !hasBreak && !hasIndicator && !/^ | $/.test(text)) return ''
  return /[\n\x85\u2028\u2029] /.test(text) || (hasBreak && place.isSimpleKey) ? '"' : "'"
}

/** Plain or in single quotes. A line that is over the width is folded at its next single space. */
export function writeFolded(lines: YamlLines, text: string, quote: '' | "'", { indent, isSimpleKey }: Place): void {
  lines.word(quote)
  const runs = reservePieces(text).match(RUN) ?? []
  for (const [index, run] of runs.entries()) {
    const isInside = index > 0 && index < runs.length - 1
    if (run === ' ' && isInside && lines.isOverWidth && !isSimpleKey) lines.indentTo(indent)
    else if (LINE_BREAK.test(run)) {
      // A reader folds one line break into a space, so it takes one more.
      for (const character of run.startsWith('\n') ? `\n${run}` : run) lines.breakLine(character)
      lines.indentTo(indent)
    } else lines.write(quote ? run.replaceAll("'", "''") : run)
  }
  lines.write(quote)
}

/** A line that is over the width is folded, with a backslash, before a space or after an escape. */
export function writeDoubleQuoted(lines: YamlLines, text: string, { indent, isSimpleKey }: Place): void {
  const characters = [...reservePieces(text)]
  const bare = lines.allowsUnicode ? /^[ !#-[\]-~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]$/ : /^[ !#-[\]-~]$/
  const fold = (next: string | undefined): void => {
    lines.write('\\')
    lines.indentTo(indent)
    lines.write(next === ' ' ? '\\' : '')
  }
  lines.word('"')
  let followsEscape = false
  for (const [index, character] of characters.entries()) {
    const mayFold = index > 0 && index < characters.length - 1 && !isSimpleKey
    const isBare = bare.test(character)
    if (isBare && mayFold && (character === ' ' || followsEscape) && lines.isOverWidth) fold(character)
    const hex = (): string => backslashed(character).replace(/[a-f]/g, (digit) => digit.toUpperCase())
    lines.write(isBare ? character : ESCAPES.has(character) ? `\\${ESCAPES.get(character)}` : hex())
    if (!isBare && mayFold && lines.column - 1 > lines.width) fold(characters[index + 1])
    followsEscape = !isBare
  }
  lines.write('"')
}

/** In the style `|`. Tells whether it keeps its last line breaks, which leaves the document open. */
export function writeLiteral(lines: YamlLines, text: string, { indent }: Place, step: number): boolean {
  const runs = reservePieces(text).match(/[\n\x85\u2028\u2029]|[^\n\x85\u2028\u2029]+/g) ?? []
  const [beforeLast = '\n', last = ''] = [runs.at(-2), runs.at(-1)]
  const chomping = LINE_BREAK.test(last) ? (LINE_BREAK.test(beforeLast) ? '+' : '') : '-'
  lines.word(`|${/^[ \n\x85\u2028\u2029]/.test(text) ? step : ''}${chomping}`)
  lines.breakLine()
  for (const run of runs) {
    if (LINE_BREAK.test(run)) lines.breakLine(run)
    else {
      lines.indentTo(indent)
      lines.write(run)
    }
  }
  if (chomping === '-') lines.breakLine()
  return chomping === '+'
}
