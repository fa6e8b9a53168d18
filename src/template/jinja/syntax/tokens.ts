import { reservePieces } from '../../../shared/memory.js'
import { matchAt } from '../../../shared/text.js'
import { backslashed, pattern } from '../python/characters.js'
import { readInt } from '../python/numbers.js'
import { Float, type PyValue } from '../python/values.js'

export interface Token {
  /** `print` and `tag` open `{{ }}` and `{% %}`, and `close` ends either. */
  kind: 'text' | 'print' | 'tag' | 'close' | 'name' | 'operator' | 'string' | 'number' | 'end'
  text: string
  at: number
  /** Of a string or number. */
  value?: PyValue
}

export type Reject = (at: number, message: string, hint: string) => never

const FLOAT = /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[+-]?\d+(?:_\d+)*|\.\d+(?:_\d+)*)/iy
const INT = /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy
const ASCII_NAME = /\w+/y
const OPERATOR = /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y
const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|(.))/gsu
const SIMPLE_ESCAPES = new Map(
  [...'\n\\\'"abfnrtv'].map((key, index) => [key, ['', ...'\\\'"\x07\b\f\n\r\t\v'][index]]),
)

/** Reads the name, operator, string or number at a place inside a tag. */
export function readToken(source: string, at: number, newline: string, reject: Reject): Token {
  const first = source.charAt(at)
  if (first === '"' || first === "'") return readString(source, at, newline, reject)
  if (first >= '0' && first <= '9') return readNumber(source, at, reject)
  const operator = matchAt(OPERATOR, source, at)
  if (operator) return { kind: 'operator', text: operator, at }
  let name = matchAt(ASCII_NAME, source, at) ?? ''
  if (source.charCodeAt(at + name.length) > 0x7f) {
    name = matchAt(pattern('[\\p{XID_Start}_]\\p{XID_Continue}*', 'uy'), source, at) ?? ''
  }
  if (name) return { kind: 'name', text: name, at }
  const character = String.fromCodePoint(source.codePointAt(at) as number)
  return reject(at, `unexpected character ${JSON.stringify(character)}`, 'if this is not Jinja, put it in a raw block')
}

function readNumber(source: string, at: number, reject: Reject): Token {
  const float = matchAt(FLOAT, source, at)
  if (float) return { kind: 'number', text: float, at, value: new Float(Number(float.replaceAll('_', ''))) }
  const text = matchAt(INT, source, at) as string
  const value = readInt(text, 0) ?? reject(at, 'the number has too many digits', 'put it in quotes')
  return { kind: 'number', text, at, value }
}

function readString(source: string, at: number, newline: string, reject: Reject): Token {
  let end = at + 1
  while (source[end] !== source[at]) {
    if (end >= source.length) reject(at, 'the string is never closed', `add ${source[at]} at its end`)
    end += source[end] === '\\' ? 2 : 1
  }
  const body = reservePieces(source.slice(at + 1, end), /[\n\\]/g).replaceAll('\n', newline)
  const value = body.replace(ESCAPE, (whole, octal?: string, hex?: string, other: string = '') => {
    const code = octal ? Number.parseInt(octal, 8) : Number.parseInt(hex?.slice(1) ?? '', 16)
    if (code <= 0x10ffff) return String.fromCodePoint(code)
    if (other === 'N') reject(at, 'a character given by name is not supported', 'write the character itself')
    if (hex || /[xuU]/.test(other)) reject(at, `the string has a broken escape ${whole}`, 'write \\\\ for a backslash')
    // Jinja2 turns characters beyond ASCII into escapes first, and a backslash before one then keeps it that way.
    return SIMPLE_ESCAPES.get(other) ?? (other > '\x7f' ? backslashed(other) : whole)
  })
  return { kind: 'string', text: source.slice(at, end + 1), at, value }
}
