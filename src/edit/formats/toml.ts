import { type AST, getStaticTOMLValue, parseTOML } from 'toml-eslint-parser'
import { type Block, dataOfBlock, type Format, type Place, rootBlock } from './format.js'
import { endOfSection } from './lines.js'

/** The outline follows the text: each header is a place, and a dotted key is one key. The data is nested. */
export const tomlFormat: Format = {
  name: 'TOML',
  outline(text) {
    let program: AST.TOMLProgram
    try {
      program = parseTOML(text, { tomlVersion: '1.1' })
    } catch {
      return undefined
    }
    const { body } = program.body[0]
    const pairs = body.filter((node) => node.type === 'TOMLKeyValue').map(pairPlace)
    const tables = body.filter((node) => node.type === 'TOMLTable')
    return { root: rootBlock(text, 'map', [...pairs, ...tablePlaces(text, tables)]), data: getStaticTOMLValue(program) }
  },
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
  const key = '['.repeat(brackets) + nameOf(table.key) + ']'.repeat(brackets)
  return { key, isSection: true, start: table.range[0], valueStart, end, value: dataOfBlock(block), block }
}

function pairPlace(pair: AST.TOMLKeyValue): Place {
  return { ...valuePlace(pair.value), key: nameOf(pair.key), start: pair.range[0] }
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

function nameOf(key: AST.TOMLKey): string {
  return getStaticTOMLValue(key)
    .map((part) => (/^[\w-]+$/.test(part) ? part : JSON.stringify(part)))
    .join('.')
}
