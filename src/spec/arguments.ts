import { TplError } from '../shared/errors.js'
import { MAX_DEPTH, overLimit } from '../shared/limits.js'
import { matchAt } from '../shared/text.js'
import type { GivenValues } from './read-value.js'
import type { Value } from './value.js'
import { isNull, toValue, type YamlNode } from './yaml/node.js'

interface Cursor {
  text: string
  index: number
}

/** Reads arguments such as `a=10,b='x, y'` and `xs=[a,b]`. A later value replaces an earlier one. */
export function parseAssignments(args: string[]): GivenValues {
  const given: GivenValues = new Map()
  for (const text of args) {
    const cursor = { text, index: 0 }
    while (take(cursor, /[\s,]*/y) !== undefined && cursor.index < text.length) {
      const name = take(cursor, /[^=,]*/y)?.trim()
      if (!name || !take(cursor, /=/y)) {
        throw notAnAssignment(text, [...given.keys()].at(-1))
      }
      given.set(name, { node: readItem(cursor, name, 0) })
    }
  }
  return given
}

/** Reads the inside of a list, as typed at a prompt. */
export function parseList(text: string): YamlNode {
  return readItem({ text: /^\s*\[/.test(text) ? text : `[${text}]`, index: 0 }, 'the list', 0)
}

/** Unquoted text from a user. Only YAML has a null: here `~` and `null` are words. */
export function plainWord(text: string): YamlNode {
  const node = { kind: 'scalar', text, quoted: false, offset: 0 } as const
  return isNull(node) ? { ...node, quoted: true } : node
}

/** Writes a value so that `parseAssignments` reads it back. */
export function formatArgumentValue(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(formatArgumentValue).join(',')}]`
  if (typeof value !== 'string') return JSON.stringify(value)
  if (/^[\w./@:+-]+$/.test(value) && toValue(plainWord(value)) === value) return value
  return value.includes("'") ? `"${value}"` : `'${value}'`
}

function notAnAssignment(text: string, after: string | undefined): TplError {
  if (!after) {
    const hint = 'put quotes round a value with a space ("name=My App"); the output folder goes after -d'
    return new TplError('usage', `"${text}" is not of the form name=value`, { hint })
  }
  // The rest is not shown: it may be part of a secret.
  const hint = !text.includes('=')
    ? `put quotes round a value with a space ("${after}=a b"); the output folder goes after -d`
    : `a list is ${after}=[a,b], and text with a comma is "${after}='a, b'"`
  return new TplError('usage', `what follows the value of "${after}" is not of the form name=value`, { hint })
}

function readItem(cursor: Cursor, name: string, depth: number): YamlNode {
  if (depth > MAX_DEPTH) throw overLimit('depth')
  take(cursor, /\s*/y)
  const start = cursor.index
  const first = cursor.text[start]
  if (first === '"' || first === "'") return readQuoted(cursor, name, depth)
  if (first === '[') {
    const list = readList(cursor, name, depth)
    if (list) return list
    cursor.index = start
  }
  return plainWord(take(cursor, depth > 0 ? /[^,\]]*/y : /[^,]*/y)?.trim() ?? '')
}

/** A quote closes a value only at its end, so `'it's'` reads as users mean it. */
function readQuoted(cursor: Cursor, name: string, depth: number): YamlNode {
  const quote = cursor.text[cursor.index]
  const closing = new RegExp(`${quote}\\s*(?=${depth > 0 ? '[,\\]]' : ',|$'})`, 'g')
  closing.lastIndex = cursor.index + 1
  const match = closing.exec(cursor.text)
  if (!match) {
    const hint = `close it, or wrap the whole value in ${quote === '"' ? 'single' : 'double'} quotes`
    throw new TplError('usage', `the quote that opens the value of "${name}" is never closed`, { hint })
  }
  const text = cursor.text.slice(cursor.index + 1, match.index)
  cursor.index = closing.lastIndex
  return { kind: 'scalar', text, quoted: true, offset: 0 }
}

/** Nothing if more text follows the bracket, as in `[id].tsx`. */
function readList(cursor: Cursor, name: string, depth: number): YamlNode | undefined {
  const start = cursor.index++
  const items: YamlNode[] = []
  while (take(cursor, /[\s,]*/y) !== undefined && !take(cursor, /\]/y)) {
    if (cursor.index === cursor.text.length) {
      const hint = 'close it with ], or put quotes round the value if it is text'
      throw new TplError('usage', `the list in the value of "${name}" is never closed`, { hint })
    }
    items.push(readItem(cursor, name, depth + 1))
  }
  const typed = cursor.text.slice(start, cursor.index)
  return depth > 0 || take(cursor, /\s*(?:,|$)/y) !== undefined ? { kind: 'list', items, typed, offset: 0 } : undefined
}

function take(cursor: Cursor, sticky: RegExp): string | undefined {
  const taken = matchAt(sticky, cursor.text, cursor.index)
  cursor.index += taken?.length ?? 0
  return taken
}
