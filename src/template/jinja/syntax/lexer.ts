import { spend } from '../../../shared/memory.js'
import { matchAt } from '../../../shared/text.js'
import { isSpace, strip } from '../python/characters.js'
import { type Delimiters, delimitersOf, type Opening } from './delimiters.js'
import type { Syntax } from './syntax.js'
import { type Reject, readToken, type Token } from './tokens.js'

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
])

/** Cuts a template into tokens, and does all white space control. Its lines must end in `\n` alone. */
export function tokenize(source: string, syntax: Syntax, reject: Reject): Token[] {
  return new Lexer(source, syntax, reject).run()
}

class Lexer {
  private readonly tokens: Token[] = []
  private readonly delimiters: Delimiters
  private position = 0

  constructor(
    private readonly source: string,
    private readonly syntax: Syntax,
    private readonly reject: Reject,
  ) {
    this.delimiters = delimitersOf(syntax)
  }

  run(): Token[] {
    const { start, openings } = this.delimiters
    for (let match = this.search(start); match; match = this.search(start)) {
      const group = match.findIndex((sign, index) => index > 0 && sign !== undefined)
      const opening = openings[group - 1] as Opening
      this.takeTextBefore(match, match[group], opening !== 'print')
      this.readRestOf(opening, match.index)
    }
    this.addText(this.source.slice(this.position))
    this.tokens.push({ kind: 'end', text: '', at: this.source.length })
    return this.tokens
  }

  private readRestOf(opening: Opening, at: number): void {
    const { syntax, delimiters, source } = this
    if (opening === 'print') this.readCode('print', at, delimiters.printEnd, syntax.variableEnd)
    else if (opening === 'tag') this.readCode('tag', at, delimiters.tagEnd, syntax.blockEnd)
    else if (opening === 'lineTag') this.readCode('tag', at, delimiters.lineTagEnd, 'a line end')
    else if (opening === 'lineComment') this.position += matchAt(/[^\n]*/y, source, this.position)?.length ?? 0
    // Jinja2 lets a comment or raw block stay open if nothing at all follows.
    else if (this.position === source.length) return
    else if (opening === 'comment') {
      const end = this.search(delimiters.commentEnd) ?? this.unclosed(at, 'comment', syntax.commentEnd)
      this.position = end.index + end[0].length
    } else {
      const end = this.search(delimiters.rawEnd) ?? this.unclosed(at, 'raw block', 'endraw')
      this.takeTextBefore(end, end[1], true)
    }
  }

  /** The end delimiter counts only outside brackets, so that `{{ {1: {2: 3}} }}` works. */
  private readCode(kind: 'print' | 'tag', at: number, endPattern: RegExp, endName: string): void {
    const { source, tokens } = this
    const awaited: string[] = []
    tokens.push({ kind, text: '', at })
    for (;;) {
      spend()
      const end = awaited.length === 0 ? matchAt(endPattern, source, this.position) : undefined
      if (end !== undefined) {
        tokens.push({ kind: 'close', text: end, at: this.position })
        this.position += end.length
        return
      }
      if (this.position >= source.length) this.unclosed(at, 'tag', awaited.at(-1) ?? endName)
      if (isSpace(source.charAt(this.position))) {
        while (isSpace(source.charAt(this.position))) this.position++
        continue
      }
      const token = readToken(source, this.position, this.syntax.newlineSequence, this.reject)
      if (token.kind === 'operator') this.balance(token, awaited, endName)
      tokens.push(token)
      this.position += token.text.length
    }
  }

  private balance({ text, at }: Token, awaited: string[], endName: string): void {
    const closer = CLOSERS.get(text)
    if (closer) awaited.push(closer)
    else if (')]}'.includes(text)) {
      const expected = awaited.pop()
      if (expected !== text) this.reject(at, `unexpected "${text}"`, `expected ${expected ?? endName}`)
    }
  }

  private takeTextBefore(delimiter: RegExpExecArray, sign: string | undefined, isBlock: boolean): void {
    let text = this.source.slice(this.position, delimiter.index)
    if (sign === '-') text = strip(text, 'end')
    else if (sign === '' && isBlock && this.syntax.lstripBlocks) {
      const lineStart = text.lastIndexOf('\n') + 1
      const startsLine = lineStart > 0 || this.position === 0 || this.source[this.position - 1] === '\n'
      if (startsLine && strip(text.slice(lineStart)) === '') text = text.slice(0, lineStart)
    }
    this.addText(text)
    this.position = delimiter.index + delimiter[0].length
  }

  private addText(text: string): void {
    spend()
    const { newlineSequence } = this.syntax
    const written = newlineSequence === '\n' ? text : text.replaceAll('\n', newlineSequence)
    if (text !== '') this.tokens.push({ kind: 'text', text: written, at: this.position })
  }

  private search(global: RegExp): RegExpExecArray | null {
    global.lastIndex = this.position
    return global.exec(this.source)
  }

  private unclosed(at: number, what: string, end: string): never {
    return this.reject(at, `the ${what} is never closed`, `add ${end}; text that is not Jinja goes in a raw block`)
  }
}
