import { lengthOf, pattern, SPACES, splitLines } from '../../python/characters.js'
import { sorted } from '../../python/compare.js'
import { refuse } from '../../python/fault.js'
import { joinTexts, spend } from '../../python/memory.js'
import { repr } from '../../python/print.js'
import { readEntries } from '../../python/running.js'
import { Dict, itemsOf, type PyValue, Tuple } from '../../python/values.js'

const WIDTH = 80

/** Python's `pprint.pformat`. */
export function prettyPrint(value: PyValue): string {
  return layOut(withSortedKeys(value), 0, 0)
}

function withSortedKeys(value: PyValue): PyValue {
  spend()
  if (Array.isArray(value)) return value.map(withSortedKeys)
  if (value instanceof Tuple) return new Tuple(value.items.map(withSortedKeys))
  if (!(value instanceof Dict)) return value
  if (value.typeName !== 'dict') refuse('pprint of an OrderedDict', 'print dict(…) of it')
  return new Dict(sorted(readEntries(value), ([key]) => key).map(([key, item]) => [key, withSortedKeys(item)]))
}

/** `reserved` is the room that closing brackets will take after the value. */
function layOut(value: PyValue, column: number, reserved: number): string {
  const flat = repr(value)
  if (lengthOf(flat) <= WIDTH - column - reserved) return flat
  if (typeof value === 'string') return layOutText(value, column, reserved)
  const members = value instanceof Dict ? value.entries() : itemsOf(value)?.map((item) => [undefined, item] as const)
  if (!members) return flat
  const closer = value instanceof Tuple && members.length === 1 ? ',)' : flat.slice(-1)
  const lines = members.map(([key, item], index) => {
    const label = key === undefined ? '' : `${repr(key)}: `
    return (
      label + layOut(item, column + 1 + lengthOf(label), index === members.length - 1 ? reserved + closer.length : 1)
    )
  })
  return flat.charAt(0) + joinTexts(lines, `,\n${' '.repeat(column + 1)}`) + closer
}

/** A long string becomes several, cut after white space. On its own it gets parentheses. */
function layOutText(text: string, column: number, reserved: number): string {
  const margin = column === 0 ? 1 : 0
  const pieces: string[] = []
  for (const [lineIndex, line, lines] of splitLines(text, true).map((one, index, all) => [index, one, all] as const)) {
    const words = line.match(pattern(`[^${SPACES}]+[${SPACES}]*|[${SPACES}]+`, 'gu')) ?? []
    let piece = ''
    for (const [index, word] of words.entries()) {
      const isLast = lineIndex === lines.length - 1 && index === words.length - 1
      const room = WIDTH - column - margin - (isLast ? reserved + margin : 0)
      const overflows = piece !== '' && lengthOf(repr(piece + word)) > room
      if (overflows) pieces.push(repr(piece))
      piece = overflows ? word : piece + word
    }
    pieces.push(repr(piece))
  }
  if (pieces.length <= 1) return repr(text)
  const joined = joinTexts(pieces, `\n${' '.repeat(column + margin)}`)
  return margin ? `(${joined})` : joined
}
