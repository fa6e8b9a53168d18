import { matchAt } from '../../shared/text.js'
import { linesBelow } from '../splice.js'
import { meaningOf, type Written } from '../written.js'
import { dataOfBlock, type EditableFormat, type Place, rootBlock } from './format.js'
import { linesRemoved } from './line-set.js'
import { commentsAbove, linesOf } from './lines.js'

const NAME = /^(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=(?:[ \t]+(?=[^ \t#]))?|$)/
/** A quoted value may span lines. A bare one ends at a `#` that follows a space. */
const VALUE = /"(?:\\[\s\S]|[^"\\])*"|'[^']*'|`[^`]*`|(?!["'`])(?:[^ \t\r\n]|[ \t]+(?=[^ \t\r\n#]))*/y
const REST = /[ \t]*(?:#|\r?\n|$)/y
const WORD = /^[\w.,:/@+-]*$/

/** `.env` files: `NAME=value`, with or without `export` and quotes. */
export const envFormat: EditableFormat = {
  name: 'env file',
  takesSpelling: (yaml) => WORD.test(yaml),
  outline(text) {
    const places = readPlaces(text)
    if (typeof places === 'number') return undefined
    const root = rootBlock(text, 'map', places)
    return { root, data: dataOfBlock(root) }
  },
  open(text, fail) {
    const places = readPlaces(text)
    if (typeof places === 'number') throw fail('a line must read NAME=value', places)
    const entries = places.map(({ key = '', value, start, valueStart, end }) => ({
      key,
      value: {
        kind: 'scalar',
        value: String(value),
        text: text.slice(valueStart, end),
        comments: commentsAbove(text, start),
      } as const,
    }))
    const lead = places.length > 0 && places.every(({ start }) => text.startsWith('export ', start)) ? 'export ' : ''
    // Readers differ on which of two lines of one name counts, so both are meant.
    const placesOf = (name: unknown): Place[] => places.filter(({ key }) => key === name)
    return {
      root: { kind: 'map', entries },
      set: ([name], value) =>
        placesOf(name).map(({ start, valueStart, end }) => ({
          start: valueStart,
          end,
          text: (text.slice(start, valueStart).includes('=') ? '' : '=') + print(value),
        })),
      add(_, members) {
        if (members.kind === 'list') return []
        const lines = members.entries.map(({ key, value }) => {
          if (value.kind !== 'scalar' || !/^[\w.-]+$/.test(key))
            throw fail(`"${key}" must be a name with a single value`, 0)
          return `${value.comments ?? ''}${lead}${key}=${print(value)}`
        })
        return [linesBelow(text, text.length, lines.join('\n'))]
      },
      remove: ([name], added) =>
        placesOf(name).flatMap((place) => (place.value === meaningOf(added) ? linesRemoved(text, place, added) : [])),
    }
  },
}

/** Or else the offset of the first line that is none of an env file's. */
function readPlaces(text: string): Place[] | number {
  const places: Place[] = []
  for (const { text: line, start } of linesOf(text)) {
    if (line === '' || line.startsWith('#') || start < (places.at(-1)?.end ?? 0)) continue
    const [head, key] = NAME.exec(line) ?? []
    if (head === undefined) return start
    const valueStart = start + head.length
    const written = matchAt(VALUE, text, valueStart)
    if (written === undefined || matchAt(REST, text, valueStart + written.length) === undefined) return start
    // Quotes around anything but a plain word may change its meaning.
    const value = written.replace(/^(["'])([\w.,:/@+-]*)\1$/, '$2').replaceAll('\r\n', '\n')
    places.push({ key, start, valueStart, end: valueStart + written.length, value })
  }
  return places
}

/** Single quotes keep a shell, and most other readers, from expanding anything. */
function print(value: Written): string {
  const text = value.kind === 'scalar' ? String(value.value ?? '') : ''
  if (value.text !== undefined || WORD.test(text)) return value.text ?? text
  if (!/['\r\n]/.test(text)) return `'${text}'`
  return `"${text.replace(/[\\"$`]/g, '\\$&').replace(/\r?\n/g, '\\n')}"`
}
