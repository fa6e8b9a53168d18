import { isAlias, isMap, isScalar, isSeq, type ParsedNode, parseDocument, type YAMLError, type YAMLMap } from 'yaml'
import { MAX_DATA_DEPTH, MAX_VALUES } from '../../shared/data-limits.js'
import { type ErrorCode, locate, type Source, TplError, throwAll } from '../../shared/errors.js'
import { MAX_NODES, overLimit } from '../../shared/limits.js'
import { checkYaml } from '../../shared/yaml-limits.js'
import { shortTag } from '../../shared/yaml-spelling.js'
import { entriesOf, type YamlEntry, type YamlNode, type YamlScalar } from './node.js'
import { slipIn } from './slips.js'

const MOST_TOKENS = 1_500_000
/** Room for the keys of a spec that are not nodes. */
const OTHER_KEYS = 1000
const MOST_SYNTAX_ERRORS = 10
const STANDARD_TAG = /^tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq)$/

interface Reading {
  source: Source
  code: ErrorCode
  problems: TplError[]
  /** `read` is missing while the anchored node is still open. */
  anchors: Map<string, { read?: YamlNode; size: number; depth: number }>
  /** The nodes so far and their depth, as if every alias were written out. */
  size: number
  deepest: number
}

/** Reads one YAML document. Problems that leave it readable go to `problems`; syntax errors are thrown. */
export function parseFullYaml(source: Source, code: ErrorCode, problems: TplError[]): YamlNode {
  refuseHugeDocument(source)
  // The library's own duplicate check is quadratic, and every other schema retypes scalars.
  const document = parseDocument(source.text, {
    schema: 'failsafe',
    uniqueKeys: false,
    stringKeys: true,
    prettyErrors: false,
    logLevel: 'error',
  })
  throwAll(syntaxErrors(document.errors, source, code))
  return read(document.contents, 0, 0, { source, code, problems, anchors: new Map(), size: 0, deepest: 0 })
}

function refuseHugeDocument({ file, text }: Source): void {
  let [names, previous] = [0, '']
  checkYaml(text, MOST_TOKENS, file, (token) => {
    if (token === ':' && !/^["']?\$[\w-]+["']?$/.test(previous)) names++
    if (names > MAX_NODES + OTHER_KEYS) throw overLimit('nodes', { file })
    previous = token
  })
}

function syntaxErrors(errors: YAMLError[], source: Source, code: ErrorCode): TplError[] {
  const byLine = new Map<number, TplError>()
  for (const error of errors) {
    const at = { source, offset: Math.min(error.pos[0], source.text.length) }
    if (error.code === 'RESOURCE_EXHAUSTION') return [overLimit('depth', { at })]
    const { line, sourceLine } = locate(at)
    if (byLine.has(line) || byLine.size === MOST_SYNTAX_ERRORS) continue
    const message = error.code === 'MULTIPLE_DOCS' ? 'the file holds several documents' : error.message
    byLine.set(line, new TplError(code, `invalid YAML: ${message}`, { at, hint: syntaxHint(error, sourceLine) }))
  }
  return [...byLine.values()]
}

function syntaxHint(error: YAMLError, line: string): string {
  if (error.code === 'TAB_AS_INDENT') return 'indent with spaces, not tabs'
  if (error.code === 'MULTIPLE_DOCS') return 'remove the "---" line and what follows it'
  if (/^\s*\{\{/.test(line)) return 'a var in a name is written ${name}'
  const slip = slipIn(line)
  if (slip) return slip
  if (/: +[!@`%*]|\$\{|<%/.test(line)) return 'put the value in quotes'
  return 'check the indentation, and put quotes round a value that holds ": " or starts with a symbol'
}

/** `start` is where the node's text begins, its tag and anchor included. */
function read(node: ParsedNode | null, start: number, depth: number, reading: Reading): YamlNode {
  if (!node) return { kind: 'scalar', text: '', quoted: false, offset: start }
  const at = { source: reading.source, offset: node.range[0] }
  const anchored = isAlias(node) ? reading.anchors.get(node.source) : undefined
  reading.size += anchored?.size ?? 1
  reading.deepest = Math.max(reading.deepest, depth + (anchored?.depth ?? 0))
  if (reading.size > MAX_VALUES) throw overLimit('nodes', { at })
  if (reading.deepest > MAX_DATA_DEPTH) throw overLimit('depth', { at })
  if (isAlias(node)) {
    if (anchored?.read) return anchored.read
    throw new TplError(reading.code, `the alias *${node.source} ${anchored ? 'contains itself' : 'has no anchor'}`, {
      at,
      hint: 'an alias repeats an earlier, finished &anchor; put quotes round text that starts with *',
    })
  }
  if (!node.anchor) return readContent(node, start, depth, reading)

  const { size, deepest } = reading
  reading.anchors.set(node.anchor, { size: 0, depth: 0 })
  reading.deepest = depth
  const content = readContent(node, start, depth, reading)
  reading.anchors.set(node.anchor, { read: content, size: reading.size - size + 1, depth: reading.deepest - depth })
  reading.deepest = Math.max(deepest, reading.deepest)
  return content
}

function readContent(node: ParsedNode, start: number, depth: number, reading: Reading): YamlNode {
  const [offset, end] = node.range
  const tagged = node.tag ? { tag: shortTag(node.tag) } : {}
  if (isMap(node)) return { kind: 'map', entries: readEntries(node, depth, reading), offset, ...tagged }
  if (isSeq(node)) {
    const startOf = ({ tag, range }: ParsedNode): number =>
      tag ? reading.source.text.lastIndexOf(shortTag(tag), range[0]) : range[0]
    const items = node.items.map((item) => read(item, startOf(item), depth + 1, reading))
    return { kind: 'list', items, offset, ...tagged }
  }
  const quoted = isScalar(node) && (node.type !== 'PLAIN' || node.tag?.endsWith(':str') === true)
  const scalar: YamlScalar = { kind: 'scalar', text: isScalar(node) ? node.source : '', quoted, offset, end }
  if (!node.tag || STANDARD_TAG.test(node.tag)) return { ...scalar, ...tagged }
  // YAML takes `!a && b` for a tag and an anchor on "b"; the author meant the expression.
  return { ...asTyped(reading.source, '!', start, end), ...tagged, untagged: scalar }
}

function readEntries(map: YAMLMap.Parsed, depth: number, reading: Reading): YamlEntry[] {
  const entries = new Map<string, YamlEntry>()
  const merged: YamlEntry[] = []
  for (const pair of map.items) {
    const key = isScalar(pair.key) ? pair.key.source : ''
    const [offset, keyEnd] = (pair.key ?? map).range
    let value = read(pair.value, keyEnd, depth + 1, reading)
    // Unquoted, `$content: &main.py` is an anchor on nothing.
    if (key === '$content' && pair.value?.anchor && value.kind === 'scalar' && !value.quoted && value.text === '') {
      value = asTyped(reading.source, '&', keyEnd, pair.value.range[1])
    }
    if (key === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
      for (const entry of (value.kind === 'list' ? value.items : [value]).flatMap(entriesOf)) merged.push(entry)
    } else if (entries.has(key)) {
      const hint = 'merge the two, or remove one; a second node for one file can be written "./name"'
      const at = { source: reading.source, offset }
      reading.problems.push(new TplError(reading.code, `"${key}" is given twice`, { at, hint }))
    } else {
      entries.set(key, { key, offset, value })
    }
  }
  for (const entry of merged) if (!entries.has(entry.key)) entries.set(entry.key, entry)
  return [...entries.values()]
}

function asTyped({ text }: Source, symbol: string, start: number, end: number): YamlScalar {
  const offset = Math.min(end, Math.max(start, text.indexOf(symbol, start)))
  return { kind: 'scalar', text: text.slice(offset, end).trim(), quoted: true, offset, end }
}
