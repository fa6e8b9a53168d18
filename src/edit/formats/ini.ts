import { type Block, dataOfBlock, type Format, type Place, rootBlock } from './format.js'
import { endOfLine, endOfSection, type Line, linesOf } from './lines.js'

const HEADER = /^\[(.+?)\](?=[ \t]*(?:[#;].*)?$)/
/** `key: value`, `key = value`, `key:value` or a bare key. In this order, since the keys of `.npmrc` hold colons. */
const KEY = /^(?:([^=:]+?)[ \t]*:(?:[ \t]+|$)|([^=]+?)[ \t]*=[ \t]*|([^=:]+?)[ \t]*:[ \t]*|([\w.-]+)$)/

/** Sections of `key = value`. Lines that are indented below a key continue it, and make its value a list. */
export const iniFormat: Format = {
  name: 'INI',
  outline(text) {
    const root = rootBlock(text, 'map', [])
    let section = root
    for (const [line, ...below] of entriesOf(text)) {
      const [header, name] = HEADER.exec(line.text) ?? []
      if (header) {
        const { start } = line
        section = { kind: 'map', start: start + header.length, end: endOfSection(text, start), places: [] }
        root.places.push({
          key: `[${name}]`,
          isSection: true,
          start,
          valueStart: section.start,
          end: 0,
          value: {},
          block: section,
        })
        continue
      }
      const place = keyPlace(text, line, below)
      if (!place) return undefined
      section.places.push(place)
      if (section !== root) section.end = endOfSection(text, place.end)
    }
    for (const place of root.places) {
      if (place.isSection && place.block)
        Object.assign(place, { end: place.block.end, value: dataOfBlock(place.block) })
    }
    return { root, data: dataOfBlock(root) }
  },
}

/** Each header, and each key with the lines that continue it. */
function entriesOf(text: string): [Line, ...Line[]][] {
  const entries: [Line, ...Line[]][] = []
  for (const line of linesOf(text)) {
    if (/^(?:$|[#;])/.test(line.text)) continue
    const last = entries.at(-1)
    if (last && line.indent > last[0].indent && !HEADER.test(last[0].text)) last.push(line)
    else entries.push([line])
  }
  return entries
}

function keyPlace(text: string, line: Line, below: Line[]): Place | undefined {
  const [head, ...names] = KEY.exec(line.text) ?? []
  if (head === undefined) return undefined
  const { start } = line
  const key = names.find(Boolean)
  const valueStart = start + head.length
  const own = { text: line.text.slice(head.length), start: valueStart, end: line.end }
  if (below.length === 0) return { key, start, valueStart, end: line.end, value: own.text }
  const places = [own, ...below]
    .filter((item) => item.text !== '')
    .map((item) => ({ start: item.start, valueStart: item.start, end: item.end, value: item.text }))
  const end = endOfLine(text, places.at(-1)?.end ?? start)
  const block: Block = { kind: 'list', start: start + head.trimEnd().length, end, places }
  return { key, start, valueStart, end, value: places.length > 1 ? dataOfBlock(block) : places[0]?.value, block }
}
