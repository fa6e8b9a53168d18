import { refuse } from '../fault.js'
import { invalid, literal, shorthand, translateClass } from './classes.js'

/** A Python pattern in JavaScript's terms. Group 1 is named `g1`, and so on. */
export interface Translation {
  source: string
  ignoresCase: boolean
  groupCount: number
  groupNumbers: Map<string, number>
}

const PIECE = new RegExp(
  [
    /\[\^?(?:\\.|[^\\])(?:\\.|[^\\\]])*\]/,
    /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|0[0-7]{0,2}|[0-7]{3}|\d\d?|.)/,
    /\(\?(?:#[^)]*\)|P<[^>]*>|P=[^)]*\)|<?[=!]|[a-zA-Z]*(?:-[a-z]+)?[:)]|.?)/,
    /(?:[*+?]|\{(?:\d+|\d*,\d*)\})[?+]?/,
    /./,
  ]
    .map((one) => one.source)
    .join('|'),
  'gsu',
)

/** `flags` are the letters that Python has for them: i, m, s, x and a. */
export function translate(pattern: string, flags: string): Translation {
  const leading = /^(?:\(\?[aimsux]+\))*/.exec(pattern)?.[0] ?? ''
  const translator = new Translator(flags + leading)
  const pieces = new RegExp(PIECE)
  pieces.lastIndex = leading.length
  for (let piece = pieces.exec(pattern)?.[0]; piece; piece = pieces.exec(pattern)?.[0]) {
    if (translator.has('x') && piece === '#') pieces.lastIndex = `${pattern}\n`.indexOf('\n', pieces.lastIndex)
    else if (!translator.has('x') || !/^[\t-\r ]$/.test(piece)) translator.add(piece)
  }
  const { source, groupCount, groupNumbers } = translator
  return { source, ignoresCase: translator.has('i'), groupCount, groupNumbers }
}

class Translator {
  source = ''
  groupCount = 0
  readonly groupNumbers = new Map<string, number>()
  /** The flags outside each open group. */
  private readonly outerFlags: string[] = []

  /** Where in `source` each open group starts, and the one that has just been closed. */
  private readonly starts: number[] = []
  private closedStart?: number

  constructor(private flags: string) {}

  has(flag: string): boolean {
    return this.flags.includes(flag)
  }

  add(piece: string): void {
    const { source, closedStart } = this
    this.closedStart = piece === ')' ? this.starts.pop() : undefined
    if (/^\((?!\?#|\?P=)/.test(piece)) this.starts.push(source.length)
    if (closedStart === undefined || (piece !== '?' && piece !== '??')) this.source += this.translate(piece)
    else {
      // In JavaScript an optional group may not match the empty text, but an alternative may.
      const group = source.slice(closedStart)
      this.source = `${source.slice(0, closedStart)}(?:${piece === '?' ? `${group}|` : `|${group}`})`
    }
  }

  private translate(piece: string): string {
    if (piece.startsWith('(')) return this.group(piece)
    if (piece.startsWith('\\')) return this.escape(piece)
    if (piece === ')') this.flags = this.outerFlags.pop() ?? invalid('a parenthesis is not opened')
    if (piece === ')' || piece === '|') return piece
    if (piece === '.') return this.has('s') ? '[^]' : '[^\\n]'
    if (piece === '^') return this.has('m') ? '(?<=^|\\n)' : '^'
    if (piece === '$') return this.has('m') ? '(?=\\n|$)' : '(?=\\n?$)'
    if (piece.startsWith('[')) {
      return /^\[\^?\]?$/.test(piece)
        ? invalid('a bracket is not closed')
        : translateClass(piece.slice(1, -1), this.has('a'))
    }
    if (!/^[*+?]|^\{./.test(piece)) return literal(piece)
    return /.\+$/.test(piece) ? refuse('a possessive quantifier', 'take its "+" away') : piece.replace('{,', '{0,')
  }

  private escape(piece: string): string {
    if (piece === '\\A') return '^'
    if (piece === '\\Z') return '$'
    if (/^\\[dsw]$/i.test(piece)) return `[${/[DSW]/.test(piece) ? '^' : ''}${shorthand(piece, this.has('a'))}]`
    if (/^\\[1-9]\d?$/.test(piece)) return this.reference(Number(piece.slice(1)))
    if (piece !== '\\b' && piece !== '\\B') return literal(piece)
    const word = `[${shorthand('\\w', this.has('a'))}]`
    const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`
    return piece === '\\b' ? `(?:${boundary})` : `(?!${boundary}|^$)`
  }

  private group(piece: string): string {
    if (piece.startsWith('(?#')) return ''
    if (piece.startsWith('(?P=')) return this.reference(this.groupNumbers.get(piece.slice(4, -1)))
    this.outerFlags.push(this.flags)
    if (piece === '(' || piece.startsWith('(?P<')) {
      const name = piece.slice(4, -1)
      if (this.groupNumbers.has(name)) invalid('two groups have the same name')
      if (name) this.groupNumbers.set(name, this.groupCount + 1)
      return `(?<g${++this.groupCount}>`
    }
    if (/^\(\?<?[=!]$/.test(piece)) return piece
    if (piece === '(?>' || piece === '(?(') refuse('an atomic or conditional group', 'use a plain group')
    const [, added, removed = ''] = /^\(\?([aimsux]*)(?:-([imsx]+))?:$/.exec(piece) ?? []
    if (added === undefined) invalid('a group starts in an unknown way, or flags are not at the start')
    const ignoredCase = this.has('i')
    this.flags = [...(this.flags + added)].filter((flag) => !removed.includes(flag)).join('')
    return ignoredCase === this.has('i')
      ? '(?:'
      : refuse('ignoring case in one group only', 'start the pattern with (?i)')
  }

  private reference(number: number | undefined): string {
    return number && number <= this.groupCount ? `\\k<g${number}>` : invalid('it refers to a group that it lacks')
  }
}
