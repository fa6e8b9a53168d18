import { lengthOf } from '../python/characters.js'
import { sorted } from '../python/compare.js'
import { Fault, refuse } from '../python/fault.js'
import { repr } from '../python/print.js'
import { readEntries } from '../python/running.js'
import { wrongType } from '../python/signature.js'
import { DateTime } from '../python/time/date-time.js'
import { Dict, type Entry, Float, itemsOf, type PyValue, Tuple } from '../python/values.js'
import { YamlLines } from './yaml-lines.js'
import {
  LINE_BREAK,
  type Place,
  type Style,
  styleOf,
  writeDoubleQuoted,
  writeFolded,
  writeLiteral,
} from './yaml-quoting.js'
import { tagOfPlain } from './yaml-scalars.js'

/** The arguments of PyYAML's `safe_dump`, with its defaults. */
export interface YamlOptions {
  indent?: number
  width?: number
  sortKeys?: boolean
  allowUnicode?: boolean
  /** Null writes in flow style only the collections that hold no others. */
  defaultFlowStyle?: boolean | null
  defaultStyle?: Style
  explicitStart?: boolean
  explicitEnd?: boolean
}

/** A key this long, counting its tag, is written after a question mark. */
const LONG_KEY = 128

/** PyYAML's `safe_dump`. */
export function dumpYaml(value: PyValue, options: YamlOptions = {}): string {
  return new Writer(options).writeDocument(value)
}

/** `indent` is that of the collection around a node, and undefined at the root. */
interface Position {
  indent?: number
  isInFlow: boolean
  role: 'item' | 'member' | 'simpleKey'
}

class Writer {
  private readonly lines: YamlLines
  private readonly step: number
  private readonly anchors = new Map<PyValue, string>()
  private readonly written = new Set<PyValue>()
  /** Without "...", a reader could not tell that the last scalar has ended. */
  private isOpenEnded = false

  constructor(private readonly options: YamlOptions) {
    const { indent = 2, width = 80, allowUnicode = false } = options
    this.step = indent > 1 && indent < 10 ? indent : 2
    this.lines = new YamlLines(width > this.step * 2 ? width : 80, allowUnicode)
  }

  writeDocument(root: PyValue): string {
    const { lines, options } = this
    this.findAnchors(root, new Set())
    if (options.explicitStart) lines.write('---')
    this.writeNode(root, { isInFlow: false, role: 'item' })
    lines.indentTo(0)
    return options.explicitEnd || this.isOpenEnded ? `${lines.text}...\n` : lines.text
  }

  /** A collection or date that occurs twice is written once, with an anchor. */
  private findAnchors(value: PyValue, seen: Set<PyValue>): void {
    const children = this.childrenOf(value)
    if (!(children || value instanceof DateTime) || (value instanceof Tuple && value.items.length === 0)) return
    if (!seen.has(value)) {
      seen.add(value)
      for (const child of children ?? []) this.findAnchors(child, seen)
    } else if (!this.anchors.has(value)) this.anchors.set(value, `id${String(this.anchors.size + 1).padStart(3, '0')}`)
  }

  private writeNode(value: PyValue, position: Position): void {
    const anchor = this.anchors.get(value)
    this.isOpenEnded = false
    if (anchor) {
      this.lines.word(`${this.written.has(value) ? '*' : '&'}${anchor}`)
      if (this.written.has(value)) return
      this.written.add(value)
    }
    const children = this.childrenOf(value)
    const { defaultFlowStyle = false, defaultStyle } = this.options
    const isLeaf = (): boolean => !defaultStyle && !children?.some((child) => child instanceof Dict || itemsOf(child))
    if (!children) this.writeScalar(value, position)
    else if (position.isInFlow || children.length === 0 || (defaultFlowStyle ?? isLeaf()))
      this.writeFlow(value, position)
    else this.writeBlock(value, position)
  }

  private writeFlow(value: PyValue, position: Position): void {
    const { lines } = this
    const indent = (position.indent ?? 0) + this.step
    const members = value instanceof Dict ? this.entriesOf(value) : (itemsOf(value) as PyValue[])
    lines.word(value instanceof Dict ? '{' : '[')
    lines.isSpaced = true
    for (const [index, member] of members.entries()) {
      if (index > 0) lines.write(',')
      if (lines.isOverWidth) lines.indentTo(indent)
      if (value instanceof Dict) this.writeEntry(member as Entry, indent, true)
      else this.writeNode(member, { indent, isInFlow: true, role: 'item' })
    }
    lines.write(value instanceof Dict ? '}' : ']')
  }

  private writeBlock(value: PyValue, position: Position): void {
    const { lines } = this
    // A list under a key starts in the key's own column.
    const staysPut = !(value instanceof Dict) && position.role !== 'item' && !lines.isBlank
    const indent = position.indent === undefined ? 0 : position.indent + (staysPut ? 0 : this.step)
    for (const member of value instanceof Dict ? this.entriesOf(value) : (itemsOf(value) as PyValue[])) {
      lines.indentTo(indent)
      if (value instanceof Dict) this.writeEntry(member as Entry, indent, false)
      else {
        lines.bullet('-')
        this.writeNode(member, { indent, isInFlow: false, role: 'item' })
      }
    }
  }

  private writeEntry([key, value]: Entry, indent: number, isInFlow: boolean): void {
    const { lines } = this
    const mark = (indicator: string): void => (isInFlow ? lines.word(indicator) : lines.bullet(indicator))
    if (isSimpleKey(key)) {
      this.writeNode(key, { indent, isInFlow, role: 'simpleKey' })
      lines.write(':')
    } else {
      mark('?')
      this.writeNode(key, { indent, isInFlow, role: 'member' })
      if (!isInFlow || lines.isOverWidth) lines.indentTo(indent)
      mark(':')
    }
    this.writeNode(value, { indent, isInFlow, role: 'member' })
  }

  private writeScalar(value: PyValue, { indent, isInFlow, role }: Position): void {
    const { lines } = this
    const { text, tag } = spell(value)
    const place: Place = { indent: (indent ?? 0) + this.step, isInFlow, isSimpleKey: role === 'simpleKey' }
    const style = styleOf(text, tagOfPlain(text) === tag, this.options.defaultStyle ?? '', place, lines.allowsUnicode)
    if (style !== '' && tag !== 'str') lines.word(`!!${tag}`)
    if (style === '>') refuse('the folded style of YAML', "use default_style='|'")
    if (style === '"') writeDoubleQuoted(lines, text, place)
    else if (style === '|') this.isOpenEnded = writeLiteral(lines, text, place, this.step)
    else writeFolded(lines, text, style, place)
    if (style === '' && indent === undefined) this.isOpenEnded = true
  }

  private childrenOf(value: PyValue): PyValue[] | undefined {
    return value instanceof Dict ? this.entriesOf(value).flat(1) : itemsOf(value)
  }

  private entriesOf(dict: Dict): Entry[] {
    const entries = readEntries(dict)
    try {
      return this.options.sortKeys === false ? entries : sorted(entries, ([key]) => key)
    } catch (error) {
      // PyYAML leaves keys of mixed types in their order.
      if (error instanceof Fault) return entries
      throw error
    }
  }
}

function isSimpleKey(key: PyValue): boolean {
  if (key instanceof Tuple) return key.items.length === 0
  const { text, tag } = spell(key)
  return text !== '' && lengthOf(`!!${tag}${text}`) < LONG_KEY && !LINE_BREAK.test(text)
}

function spell(value: PyValue): { text: string; tag: string } {
  if (typeof value === 'string') return { text: value, tag: 'str' }
  if (value === null || typeof value === 'boolean')
    return { text: String(value), tag: value === null ? 'null' : 'bool' }
  if (typeof value !== 'object') return { text: repr(value), tag: 'int' }
  if (value instanceof DateTime) return { text: value.str(), tag: 'timestamp' }
  if (!(value instanceof Float)) return wrongType('a value that YAML has', value, 'convert it, as with "| list"')
  // YAML 1.1 reads a float only with a dot.
  return {
    text: repr(value)
      .replace(/inf|nan/, '.$&')
      .replace(/^(-?\d+)e/, '$1.0e'),
    tag: 'float',
  }
}
