import { type Source, type Spot, TplError } from '../../../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../../../shared/limits.js'
import { matchAt } from '../../../shared/text.js'
import { spend } from '../python/memory.js'
import { readInt } from '../python/numbers.js'
import { tableOf } from '../python/signature.js'
import { Dict, Float, type PyValue } from '../python/values.js'
import { noteKey } from './key-spots.js'

const SPACE = /[ \t\n\r]*/y
const SCALAR = /null|true|false|NaN|-?Infinity|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y
const WORDS = tableOf<PyValue>({ null: null, true: true, false: false })

/** Python's `json.loads`. Unlike `JSON.parse`, it keeps the order of all keys, large ints, and 1.0 apart from 1. */
export function parseJson(text: string, source?: Source): PyValue {
  return new JsonReader(text, source).readAll()
}

class JsonReader {
  private position = 0
  private count = 0

  constructor(
    private readonly text: string,
    private readonly source?: Source,
  ) {}

  readAll(): PyValue {
    const value = this.readValue(0)
    this.match(SPACE)
    return this.position === this.text.length ? value : this.reject('the end')
  }

  private readValue(depth: number): PyValue {
    if (depth > MAX_DEPTH) throw overLimit('depth', { at: this.spot() })
    // The values of a file become vars, and are copied, printed and recorded outside a template's limits.
    if (this.source && ++this.count > MAX_NODES) throw overLimit('nodes', { at: this.spot() })
    spend()
    if (this.skip('[')) {
      const list: PyValue[] = []
      this.readItems(']', () => list.push(this.readValue(depth + 1)))
      return list
    }
    if (this.skip('{')) {
      const dict = new Dict()
      this.readItems('}', () => this.readEntry(dict, depth))
      return dict
    }
    if (this.text[this.position] === '"') return this.readString()
    const word = this.match(SCALAR) ?? this.reject('a value')
    if (WORDS.has(word)) return WORDS.get(word) as PyValue
    return /^-?\d+$/.test(word) ? (readInt(word) ?? this.reject('a shorter number')) : new Float(Number(word))
  }

  private readItems(closer: string, readItem: () => unknown): void {
    if (this.skip(closer)) return
    do readItem()
    while (this.skip(','))
    if (!this.skip(closer)) this.reject(`"," or "${closer}"`)
  }

  private readEntry(dict: Dict, depth: number): void {
    this.match(SPACE)
    const at = this.spot()
    const key = this.text[this.position] === '"' ? this.readString() : this.reject('a key in double quotes')
    if (!this.skip(':')) this.reject('":"')
    noteKey(dict.set(key, this.readValue(depth + 1)), key, at)
  }

  private readString(): string {
    const { text, position } = this
    let end = position + 1
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1
    try {
      const value: string = JSON.parse(text.slice(position, end + 1))
      this.position = end + 1
      return value
    } catch {
      return this.reject('a string that is closed on its line and has only known escapes')
    }
  }

  private skip(character: string): boolean {
    this.match(SPACE)
    const isThere = this.text[this.position] === character
    if (isThere) this.position++
    return isThere
  }

  private match(sticky: RegExp): string | undefined {
    const found = matchAt(sticky, this.text, this.position)
    this.position += found?.length ?? 0
    return found
  }

  private spot(): Spot | undefined {
    return this.source && { source: this.source, offset: this.position }
  }

  private reject(expected: string): never {
    throw new TplError(this.source ? 'invalid-spec' : 'template', `invalid JSON: expected ${expected}`, {
      at: this.spot(),
      hint: 'JSON has double quotes only, no comments, and no comma after the last item',
    })
  }
}
