import type { Pair, ParsedNode, Scalar } from 'yaml'
import { locate, type Source, type Spot, TplError } from '../../../shared/errors.js'
import { MAX_DEPTH, MAX_INPUT_BYTES, MAX_NODES, overLimit } from '../../../shared/limits.js'
import { slipIn } from '../../../spec/yaml/slips.js'
import { Fault } from '../python/fault.js'
import { Dict, type PyValue, Tuple } from '../python/values.js'
import { noteKey, spotOfKey } from './key-spots.js'
import { loadYaml, readDocuments } from './yaml-documents.js'
import { readScalar, tagOfPlain } from './yaml-scalars.js'

interface Options {
  /** Gives the value of a scalar with the tag `!include`. */
  include?: (target: string, at: Spot) => PyValue
}

const STANDARD_TAG = 'tag:yaml.org,2002:'

/** PyYAML's `safe_load`, for a text that is a value and no file. Its errors have no place. */
export function parseYaml(text: string): PyValue {
  const values = parseYamlValues(text)
  if (values.length > 1) throw new Fault('the YAML has more than one document', { hint: 'use from_yaml_all' })
  return values[0] ?? null
}

export function parseYamlValues(text: string): PyValue[] {
  try {
    return parseYamlDocuments({ file: '', text })
  } catch (error) {
    if (!(error instanceof TplError)) throw error
    if (error.code === 'limit') throw new TplError('limit', error.message, { hint: error.hint })
    throw new Fault('invalid YAML', { quote: error.message.replace('invalid YAML: ', ''), hint: error.hint })
  }
}

/** PyYAML's `safe_load_all`. The `yaml` package finds the structure, and the types are those of YAML 1.1. */
export function parseYamlDocuments(source: Source, options: Options = {}): PyValue[] {
  const { documents, error, offsetInText } = readDocuments(source.text)
  const spot = (offset: number): Spot => ({ source, offset: offsetInText(offset) })
  if (error) {
    const at = spot(error.pos[0])
    throw invalid(error.message, at, slipIn(locate(at).sourceLine) ?? 'check the indentation and the quotes')
  }
  const repeated = { values: 0, characters: 0 }
  return documents.map(({ contents }) => new Builder(spot, options, repeated).build(contents, 0))
}

function invalid(message: string, at: Spot, hint: string): TplError {
  return new TplError('invalid-spec', `invalid YAML: ${message}`, { at, hint })
}

class Builder {
  private readonly yaml = loadYaml()
  private readonly anchors = new Map<string, PyValue>()
  /** The lists and mappings around the node that is being built. */
  private readonly open = new Set<PyValue>()

  constructor(
    private readonly spot: (offset: number) => Spot,
    private readonly options: Options,
    /** What aliases and includes have brought into the file so far, as if each were written out. */
    private readonly repeated: { values: number; characters: number },
  ) {}

  build(node: ParsedNode | null, depth: number): PyValue {
    if (!node) return null
    const { yaml, anchors } = this
    const [offset] = node.range
    if (depth > MAX_DEPTH) throw overLimit('depth', { at: this.spot(offset) })
    if (yaml.isAlias(node)) {
      if (anchors.has(node.source)) return this.repeat(anchors.get(node.source) as PyValue, depth, offset)
      return this.reject(offset, `there is no anchor "${node.source}"`, 'put a text that starts with * in quotes')
    }
    const value = yaml.isScalar(node) ? this.scalar(node, depth) : yaml.isSeq(node) ? [] : new Dict()
    if (node.anchor) anchors.set(node.anchor, value)
    if (yaml.isScalar(node)) return value
    if (node.tag && node.tag !== `${STANDARD_TAG}${yaml.isSeq(node) ? 'seq' : 'map'}`) {
      this.reject(offset, `the tag ${node.tag} is not supported`, 'take it away')
    }
    this.open.add(value)
    if (yaml.isMap(node)) this.fill(value as Dict, node.items, depth + 1)
    else for (const item of node.items) (value as PyValue[]).push(this.build(item, depth + 1))
    this.open.delete(value)
    return value
  }

  /** A shared value takes no memory here, but later code that walks the data visits it once for each alias. */
  private repeat(value: PyValue, depth: number, offset: number): PyValue {
    const { repeated } = this
    if (depth > MAX_DEPTH || this.open.has(value)) throw overLimit('depth', { at: this.spot(offset) })
    repeated.characters += typeof value === 'string' ? value.length : 0
    if (++repeated.values > MAX_NODES || repeated.characters > MAX_INPUT_BYTES) {
      throw overLimit('aliases', { at: this.spot(offset) })
    }
    const parts = value instanceof Dict ? value.entries().flat() : Array.isArray(value) ? value : []
    for (const part of parts) this.repeat(part, depth + 1, offset)
    return value
  }

  private reject(offset: number, message: string, hint: string): never {
    throw invalid(message, this.spot(offset), hint)
  }

  private scalar(node: Scalar.Parsed, depth: number): PyValue {
    const [text, [offset]] = [this.textOf(node), node.range]
    if (node.tag === '!include' && this.options.include) {
      return this.repeat(this.options.include(text, this.spot(offset)), depth, offset)
    }
    const implied = node.type === 'PLAIN' || node.tag === '!' ? tagOfPlain(text) : 'str'
    const tag = node.tag && node.tag !== '!' ? node.tag.replace(STANDARD_TAG, '') : implied
    const value = readScalar(text, tag)
    return value === undefined
      ? this.reject(offset, `this cannot be read as ${tag}`, 'put it in quotes, without a tag')
      : value
  }

  /** The `yaml` package ends a block with a line break even if the file has none there. PyYAML does not. */
  private textOf({ value, type, range }: Scalar.Parsed): string {
    const text = String(value ?? '')
    if (!type?.startsWith('BLOCK')) return text
    const { source, offset } = this.spot(range[1])
    const endsMidLine =
      offset >= source.text.length && source.text.slice(source.text.lastIndexOf('\n') + 1).trim() !== ''
    return endsMidLine ? text.replace(/\n$/, '') : text
  }

  /** Merged keys come first. Own keys win over them, and an earlier dict in a list of merges over a later one. */
  private fill(dict: Dict, pairs: Pair<ParsedNode, ParsedNode | null>[], depth: number): void {
    const own: [PyValue, PyValue, Spot][] = []
    for (const { key: keyNode, value: valueNode } of pairs) {
      const [offset] = keyNode.range
      const plain = this.yaml.isScalar(keyNode) && keyNode.type === 'PLAIN' && !keyNode.tag ? keyNode.value : undefined
      const key = plain === '<<' || plain === '=' ? plain : this.build(keyNode, depth)
      if (Array.isArray(key) || key instanceof Dict || key instanceof Tuple) {
        this.reject(offset, 'a list or mapping cannot be a key', 'put a text that starts with {{ or [ in quotes')
      }
      const value = this.build(valueNode, depth)
      if (plain === '<<') this.merge(dict, value, offset)
      else own.push([key, value, this.spot(offset)])
    }
    for (const [key, value, at] of own) noteKey(dict.set(key, value), key, at)
  }

  private merge(dict: Dict, value: PyValue, offset: number): void {
    for (const other of Array.isArray(value) ? value.toReversed() : [value]) {
      if (!(other instanceof Dict)) this.reject(offset, 'only mappings can be merged', 'give "<<" an alias of one')
      for (const [key, item] of other.entries()) noteKey(dict.set(key, item), key, spotOfKey(other, key as string))
    }
  }
}
