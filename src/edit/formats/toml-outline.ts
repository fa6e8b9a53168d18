import type { AST } from 'toml-eslint-parser'
import { checkCount, MAX_DATA_DEPTH, tooMany } from '../../shared/data-limits.js'
import { overLimit } from '../../shared/limits.js'
import { requireOwn } from '../../shared/package-files.js'
import { type Block, dataOfBlock, type Outline, type Place, rootBlock } from './format.js'
import { endOfSection } from './lines.js'

/** The parser takes about 2 kB for each line, comma, dot, bracket or `=`, and 30 bytes for a character of a string. */
const MOST_TOKENS = 100_000
const MOST_CHARACTERS = 10_000_000
/** Strings and comments, whose signs cost the parser nothing. */
const TEXTS = /"""[\s\S]*?"""|'''[\s\S]*?'''|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\n]*'?|#.*/g

/** The outline follows the text: each header is a place, and a dotted key is one key. The data is nested. */
export function outlineToml(text: string): Outline | undefined {
  let program: AST.TOMLProgram
  try {
    program = parseToml(text)
  } catch {
    return undefined
  }
  const { body } = program.body[0]
  const pairs = body.filter((node) => node.type === 'TOMLKeyValue').map(pairPlace)
  const tables = body.filter((node) => node.type === 'TOMLTable')
  const root = rootBlock(text, 'map', [...pairs, ...tablePlaces(text, tables)])
  return { root, data: parser().getStaticTOMLValue(program) }
}

export function parseToml(text: string): AST.TOMLProgram {
  if (text.length > MOST_CHARACTERS) throw tooMany('characters of TOML', MOST_CHARACTERS)
  checkCount(text.length > MOST_TOKENS ? text.replace(TEXTS, '') : '', /[\n=,.[{]/g, 'TOML tokens', MOST_TOKENS)
  return parser().parseTOML(text, { tomlVersion: '1.1' })
}

export function namesOf({ keys }: AST.TOMLKey): string[] {
  if (keys.length > MAX_DATA_DEPTH) throw overLimit('depth')
  return keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value))
}

export function dotted(names: string[]): string {
  return names.map((name) => (/^[\w-]+$/.test(name) ? name : JSON.stringify(name))).join('.')
}

/** Edits are synchronous and few are of TOML, so the parser is required when it is first needed. */
function parser(): typeof import('toml-eslint-parser') {
  return requireOwn('./dist/toml.cjs') as typeof import('toml-eslint-parser')
}

/** A run of `[[tables]]` is one place that holds a list. The tables below one of its items go inside that item. */
function tablePlaces(text: string, tables: AST.TOMLTable[]): Place[] {
  const groups: [AST.TOMLTable, ...AST.TOMLTable[]][] = []
  for (const table of tables) {
    const group = groups.at(-1)
    const isInside =
      group?.[0].kind === 'array' && group[0].resolvedKey.every((key, at) => table.resolvedKey[at] === key)
    if (isInside) group.push(table)
    else groups.push([table])
  }
  const places: Place[] = []
  for (const [table, ...inner] of groups) {
    const place = tablePlace(text, table, tablePlaces(text, inner))
    if (table.kind === 'standard') {
      places.push(place)
      continue
    }
    const { key, start, end } = place
    if (places.at(-1)?.key !== key) {
      const block: Block = { kind: 'list', start, end, places: [] }
      places.push({ key, isSection: true, start, valueStart: start, end, value: [], block })
    }
    const run = places.at(-1) as Place & { block: Block; value: unknown[] }
    run.block.places.push({ ...place, key: undefined })
    run.value.push(place.value)
    run.end = run.block.end = end
  }
  return places
}

function tablePlace(text: string, table: AST.TOMLTable, inner: Place[]): Place {
  const brackets = table.kind === 'array' ? 2 : 1
  const valueStart = text.indexOf(']', table.key.range[1]) + brackets
  const places = [...table.body.map(pairPlace), ...inner]
  const end = inner.at(-1)?.end ?? endOfSection(text, places.at(-1)?.end ?? valueStart)
  const block: Block = { kind: 'map', start: valueStart, end, places }
  const key = '['.repeat(brackets) + dotted(namesOf(table.key)) + ']'.repeat(brackets)
  return { key, isSection: true, start: table.range[0], valueStart, end, value: dataOfBlock(block), block }
}

function pairPlace(pair: AST.TOMLKeyValue): Place {
  return { ...valuePlace(pair.value), key: dotted(namesOf(pair.key)), start: pair.range[0] }
}

function valuePlace(node: AST.TOMLContentNode): Place {
  const [start, end] = node.range
  if (node.type === 'TOMLValue') {
    return { start, valueStart: start, end, value: node.kind === 'integer' ? node.bigint : node.value }
  }
  const inside = { start: start + 1, end: end - 1, hasCommas: true }
  const block: Block =
    node.type === 'TOMLArray'
      ? { ...inside, kind: 'list', places: node.elements.map(valuePlace) }
      : { ...inside, kind: 'map', places: node.body.map(pairPlace) }
  return { start, valueStart: start, end, value: dataOfBlock(block), block }
}
