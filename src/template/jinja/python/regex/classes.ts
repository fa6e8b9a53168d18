import { unicodeEscape } from '../../../../shared/text.js'
import { SPACES, WORD } from '../characters.js'
import { fail } from '../fault.js'
import { tableOf } from '../signature.js'

const UNICODE_CLASSES = tableOf({ d: '\\p{Nd}', s: SPACES, w: WORD })
const ASCII_CLASSES = tableOf({ d: '0-9', s: '\\t-\\r ', w: 'a-zA-Z0-9_' })
const CONTROLS = tableOf({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 })

/** One character or escape, as it is written in a class. */
const MEMBER = '\\\\(?:x[\\da-fA-F]{2}|u[\\da-fA-F]{4}|U[\\da-fA-F]{8}|[0-7]{1,3}|.)|.'

/** Translates what stands between the brackets of a class. */
export function translateClass(body: string, isAscii: boolean): string {
  const isNegated = body.startsWith('^')
  const outside: string[] = []
  let members = ''
  for (const [, from = '', to] of body
    .slice(isNegated ? 1 : 0)
    .matchAll(new RegExp(`(${MEMBER})(?:-(${MEMBER}))?`, 'gsu'))) {
    if (to !== undefined)
      members += codeOf(from) <= codeOf(to) ? `${literal(from)}-${literal(to)}` : invalid('a range runs backwards')
    else if (/^\\[dsw]$/.test(from)) members += shorthand(from, isAscii)
    else if (/^\\[DSW]$/.test(from)) outside.push(`[^${shorthand(from, isAscii)}]`)
    else members += literal(from)
  }
  if (outside.length === 0) return `[${isNegated ? '^' : ''}${members}]`
  // A class of JavaScript cannot hold the complement of several properties.
  const any = [`[${members}]`, ...outside].join('|')
  return `(?:(?${isNegated ? '!' : '='}${any})[^])`
}

/** The members of `\d`, `\s` or `\w`, in either case. */
export function shorthand(written: string, isAscii: boolean): string {
  return (isAscii ? ASCII_CLASSES : UNICODE_CLASSES).get(written.charAt(1).toLowerCase()) as string
}

/** A character or its escape, in a spelling that is right both in a class and outside. */
export function literal(written: string): string {
  // Braces count as groups towards the limit of a pattern, so most characters go without them.
  if (/^\w$/.test(written)) return written
  const code = codeOf(written)
  return code < 0xd800 ? unicodeEscape(String.fromCharCode(code)) : `\\u{${code.toString(16)}}`
}

export function invalid(why: string): never {
  return fail(`invalid regular expression: ${why}`, { hint: "it follows the rules of Python's re module" })
}

function codeOf(written: string): number {
  if (!written.startsWith('\\')) return written.codePointAt(0) as number
  const body = written.slice(1)
  if (/^[0-7]+$/.test(body)) return Number.parseInt(body, 8)
  if (/^[xuU]./.test(body)) return Number.parseInt(body.slice(1), 16)
  return (
    CONTROLS.get(body) ??
    (/^[a-zA-Z\d]?$/.test(body) ? invalid('an escape is unknown') : (body.codePointAt(0) as number))
  )
}
