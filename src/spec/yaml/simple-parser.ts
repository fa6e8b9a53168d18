import { MAX_VALUES } from '../../shared/data-limits.js'
import { MAX_DEPTH } from '../../shared/limits.js'
import type { YamlEntry, YamlNode, YamlScalar } from './node.js'

/**
 * Reads the YAML that nearly all specs are written in, several times faster than the `yaml` library can, and
 * without loading it. It gives up on all else, every mistake included, and the library takes over. A property
 * test holds the two to the same result.
 */
export function parseSimpleYaml(text: string): YamlNode | undefined {
  if (UNUSUAL.test(text)) return undefined
  const reader = new SimpleReader(text)
  try {
    return reader.document()
  } catch (error) {
    if (error === GIVE_UP) return undefined
    throw error
  }
}

const GIVE_UP = Symbol('not simple')
const UNUSUAL = /[^\n\r -~\u00a1-\u2027\u202a-\ufefe\uff00-\ufffd]|\r(?!\n)|^(?:---|\.\.\.|%)/m
const QUOTED = /"[^"\\\r\n]*"|'[^'\r\n]*'/y
const KEY = /[^\s\-?:,[\]{}#&*!|>'"%@`<][^:#\r\n]{0,500}(?<! )(?=:(?:[ \r\n]|$))/y
const PLAIN = /(?:[^\s\-?:,[\]{}#&*!|>'"%@`]|-(?=\w))[^\r\n]*/y
const FLOW_PLAIN = /(?:[\w$./]|-(?=\w))[\w$./@+&*=() -]*/y
const LITERAL = /\|-?(?=\r?\n)/y

class SimpleReader {
  private position = 0
  /** The indentation of the line that `position` is on, or -1 at the end of the text. */
  private indent = 0
  private count = 0

  constructor(private readonly text: string) {}

  document(): YamlNode {
    this.toContent()
    const node = this.indent === 0 ? this.map(0, 0) : undefined
    if (!node || this.position < this.text.length) throw GIVE_UP
    return node
  }

  private map(indent: number, depth: number): YamlNode {
    const start = this.position
    const entries: YamlEntry[] = []
    do {
      const offset = this.position
      const key = this.take(KEY) ?? this.quotedKey()
      this.position++
      entries.push({ key, offset, value: this.value(indent, depth + 1) })
    } while (this.indent === indent)
    if (this.indent > indent) throw GIVE_UP
    return this.mapOf(entries, start)
  }

  private list(indent: number, depth: number): YamlNode {
    const offset = this.position
    const items: YamlNode[] = []
    while (this.indent === indent && this.text.startsWith('- ', this.position)) {
      this.position += 2
      KEY.lastIndex = this.position
      items.push(KEY.test(this.text) ? this.map(indent + 2, depth + 1) : this.oneLine(depth))
    }
    if (this.indent > indent) throw GIVE_UP
    return { kind: 'list', items, offset }
  }

  /** What follows a key's colon. */
  private value(indent: number, depth: number): YamlNode {
    if (depth > MAX_DEPTH) throw GIVE_UP
    this.skipSpaces()
    const offset = this.position
    if (!this.isAtLineEnd()) return this.text[offset] === '|' ? this.literal(indent) : this.oneLine(depth)
    this.nextLine()
    if (this.indent >= indent && this.text.startsWith('- ', this.position)) return this.list(this.indent, depth)
    return this.indent > indent ? this.map(this.indent, depth) : this.scalar('', false, offset, offset)
  }

  private oneLine(depth: number): YamlNode {
    const offset = this.position
    const line = this.take(PLAIN)
    let node: YamlNode
    if (line === undefined) node = this.flow(depth)
    else {
      const comment = line.indexOf(' #')
      let length = comment < 0 ? line.length : comment
      while (line[length - 1] === ' ') length--
      const text = line.slice(0, length)
      if (text.includes(': ') || text.endsWith(':')) throw GIVE_UP
      node = this.scalar(text, false, offset, offset + length)
    }
    this.skipSpaces()
    if (!this.isAtLineEnd()) throw GIVE_UP
    this.nextLine()
    return node
  }

  private flow(depth: number): YamlNode {
    const offset = this.position
    const opening = this.text[offset]
    if (opening !== '{' && opening !== '[') return this.flowScalar()
    if (depth > MAX_DEPTH || ++this.count > MAX_VALUES) throw GIVE_UP
    const closing = opening === '{' ? '}' : ']'
    const items: YamlNode[] = []
    const entries: YamlEntry[] = []
    this.position++
    this.skipSpaces()
    while (this.text[this.position] !== closing) {
      if (items.length > 0 && this.text[this.position++] !== ',') throw GIVE_UP
      this.skipSpaces()
      const key = opening === '{' ? this.flowScalar() : undefined
      if (key && (key.end !== this.position || !this.text.startsWith(': ', this.position++))) throw GIVE_UP
      this.skipSpaces()
      const value = this.flow(depth + 1)
      items.push(value)
      if (key) entries.push({ key: key.text, offset: key.offset, value })
      this.skipSpaces()
    }
    this.position++
    return opening === '{' ? this.mapOf(entries, offset) : { kind: 'list', items, offset }
  }

  private flowScalar(): YamlScalar {
    const offset = this.position
    const quoted = this.take(QUOTED)
    if (quoted) return this.scalar(quoted.slice(1, -1), true, offset, this.position)
    const text = this.take(FLOW_PLAIN)?.trimEnd()
    if (!text || text.length > 500) throw GIVE_UP
    return this.scalar(text, false, offset, offset + text.length)
  }

  /** A `|` or `|-` block whose first line sets its indentation. */
  private literal(indent: number): YamlScalar {
    const offset = this.position
    const header = this.take(LITERAL)
    this.position = this.text.indexOf('\n', offset) + 1
    const margin = this.take(/ +(?=[^ \r\n])/y)
    if (!header || !margin || margin.length <= indent) throw GIVE_UP
    this.position -= margin.length
    const lines: string[] = []
    let end = this.position
    for (let line = this.take(/[^\n]*\n/y); line !== undefined; line = this.take(/[^\n]*\n/y)) {
      const isEmpty = line === '\n' || line === '\r\n'
      if (!isEmpty && /^ +\r?\n/.test(line)) throw GIVE_UP
      if (!isEmpty && !line.startsWith(margin)) break
      lines.push(isEmpty ? '' : line.slice(margin.length, line.endsWith('\r\n') ? -2 : -1))
      if (!isEmpty) end = this.position
    }
    while (lines.at(-1) === '') lines.pop()
    // The last line of a file may lack its line end.
    if (!this.text.endsWith('\n') && this.text.indexOf('\n', this.position) < 0) throw GIVE_UP
    this.position = end
    this.toContent()
    return this.scalar(lines.join('\n') + (header === '|' ? '\n' : ''), true, offset, end)
  }

  private quotedKey(): string {
    const key = this.take(QUOTED)
    if (!key || key.length > 500 || !/^:(?:[ \r\n]|$)/.test(this.text.slice(this.position, this.position + 2))) {
      throw GIVE_UP
    }
    return key.slice(1, -1)
  }

  private mapOf(entries: YamlEntry[], offset: number): YamlNode {
    if (entries.length > 1 && new Set(entries.map(({ key }) => key)).size < entries.length) throw GIVE_UP
    return { kind: 'map', entries, offset }
  }

  private scalar(text: string, quoted: boolean, offset: number, end: number): YamlScalar {
    if (++this.count > MAX_VALUES) throw GIVE_UP
    return { kind: 'scalar', text, quoted, offset, end }
  }

  private take(sticky: RegExp): string | undefined {
    const start = this.position
    sticky.lastIndex = start
    if (!sticky.test(this.text)) return undefined
    this.position = sticky.lastIndex
    return this.text.slice(start, this.position)
  }

  private skipSpaces(): void {
    while (this.text[this.position] === ' ') this.position++
  }

  private isAtLineEnd(): boolean {
    const next = this.text[this.position] ?? '\n'
    return next === '\n' || next === '\r' || (next === '#' && (this.text[this.position - 1] ?? ' ') <= ' ')
  }

  private nextLine(): void {
    this.position = this.text.indexOf('\n', this.position) + 1 || this.text.length
    this.toContent()
  }

  /** From the start of a line to the first character of the next line that is not blank or a comment. */
  private toContent(): void {
    while (this.position < this.text.length) {
      const start = this.position
      this.skipSpaces()
      this.indent = this.position - start
      if (!this.isAtLineEnd()) return
      this.position = this.text.indexOf('\n', this.position) + 1 || this.text.length
    }
    this.indent = -1
  }
}
