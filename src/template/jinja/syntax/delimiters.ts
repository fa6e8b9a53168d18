import { escapeRegex } from '../../../shared/text.js'
import { SPACES } from '../python/characters.js'
import type { Syntax } from './syntax.js'

export type Opening = 'raw' | 'print' | 'tag' | 'comment' | 'lineTag' | 'lineComment'

/** The patterns that cut a template into text and tags. Each end takes the white space that it strips. */
export interface Delimiters {
  /** Has one group for each of `openings`, in that order, which holds the `-` or `+` after it. */
  start: RegExp
  openings: Opening[]
  printEnd: RegExp
  tagEnd: RegExp
  lineTagEnd: RegExp
  commentEnd: RegExp
  rawEnd: RegExp
}

const SPACE = `[${SPACES}]`
const compiled = new WeakMap<Syntax, Delimiters>()

export function delimitersOf(syntax: Syntax): Delimiters {
  const delimiters = compiled.get(syntax) ?? compile(syntax)
  compiled.set(syntax, delimiters)
  return delimiters
}

export function startsOf(syntax: Syntax): (string | undefined)[] {
  return [
    syntax.variableStart,
    syntax.blockStart,
    syntax.commentStart,
    syntax.lineStatementPrefix,
    syntax.lineCommentPrefix,
  ]
}

function compile(syntax: Syntax): Delimiters {
  const [blockStart, blockEnd, printEnd] = [syntax.blockStart, syntax.blockEnd, syntax.variableEnd].map(escapeRegex)
  const trimmed = syntax.trimBlocks ? '\\n?' : ''
  const ending = (end?: string): string => `(?:\\+${end}|-${end}${SPACE}*|${end}${trimmed})`
  const candidates: [Opening, string | undefined, string][] = [
    ['print', syntax.variableStart, ''],
    ['lineTag', syntax.lineStatementPrefix, '(?<![^\\n])[ \\t\\v]*'],
    ['lineComment', syntax.lineCommentPrefix, `(?:(?<![^\\n])|(?<!${SPACE}))(?:(?!\\n)${SPACE})*`],
    ['comment', syntax.commentStart, ''],
    ['tag', syntax.blockStart, ''],
  ]
  // The longest goes first, since one may begin with another.
  const starts = candidates.filter(([, text]) => text).sort(([, a = ''], [, b = '']) => b.length - a.length)
  const raw = `${blockStart}([-+]?)${SPACE}*raw${SPACE}*(?:-${blockEnd}${SPACE}*|${blockEnd})`
  return {
    start: new RegExp(
      [raw, ...starts.map(([, text = '', lead]) => `${lead}${escapeRegex(text)}([-+]?)`)].join('|'),
      'g',
    ),
    openings: ['raw', ...starts.map(([opening]) => opening)],
    printEnd: new RegExp(`-${printEnd}${SPACE}*|${printEnd}`, 'y'),
    tagEnd: new RegExp(ending(blockEnd), 'y'),
    lineTagEnd: new RegExp(`${SPACE}*(?:\\n|$)`, 'y'),
    commentEnd: new RegExp(ending(escapeRegex(syntax.commentEnd)), 'g'),
    rawEnd: new RegExp(`${blockStart}([-+]?)${SPACE}*endraw${SPACE}*${ending(blockEnd)}`, 'g'),
  }
}
