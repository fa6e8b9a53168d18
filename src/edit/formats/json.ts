import { type ParseError, printParseErrorCode, stripComments } from 'jsonc-parser'
import { insertion, type Splice } from '../splice.js'
import { type Collection, sizeOf, type Written, type WrittenScalar } from '../written.js'
import { appended, type CommaList, endOfContent, removed, withCommas } from './comma-list.js'
import { type Block, type EditableFormat, findPlace, type Outline, type Place } from './format.js'
import { outlineJson } from './json-outline.js'
import { hanging, indented, marginAt } from './lines.js'

export const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i

/** jsonc-parser finds the places. Its own `modify` is not used, as that reformats the neighbouring lines. */
export const jsonFormat: EditableFormat = {
  name: 'JSON',
  outline: (text) => outlineJson(text),
  takesSpelling: (yaml) => JSON_NUMBER.test(yaml),
  open(text, fail) {
    const errors: ParseError[] = []
    const outline = outlineJson(text, errors) as Outline
    if (errors[0]) throw fail(printParseErrorCode(errors[0].error), errors[0].offset)
    const unit = /^[ \t]+(?=["[{])/m.exec(text)?.[0] ?? '  '
    const [top] = outline.root.places
    return {
      root: top && read(text, top),
      set(keys, value) {
        const place = findPlace(outline, keys)
        if (!top || !place) return [{ ...insertion(text.length, `${print(value, '  ')}\n`), startsLine: true }]
        return [
          {
            start: place.valueStart,
            end: place.end,
            text: hanging(print(value, unit), marginAt(text, place.valueStart)),
          },
        ]
      },
      add(keys, members) {
        const parent = findPlace(outline, keys)?.block
        return parent ? addMembers(text, parent, members, unit) : []
      },
      remove(keys) {
        const parent = findPlace(outline, keys.slice(0, -1))?.block
        const member = findPlace(outline, keys)
        const written = text.slice(member?.start, member?.end)
        if (!parent || !member || stripComments(written) !== written) return []
        return removed(text, listOf(text, parent), parent.places.indexOf(member))
      },
    }
  },
}

function read(text: string, { block, value, valueStart, end }: Place): Written {
  if (!block) return { kind: 'scalar', value: value as WrittenScalar['value'], text: text.slice(valueStart, end) }
  if (block.kind === 'list') return { kind: 'list', items: block.places.map((item) => read(text, item)) }
  return { kind: 'map', entries: block.places.map((one) => ({ key: one.key ?? '', value: read(text, one) })) }
}

function addMembers(text: string, parent: Block, members: Collection, unit: string): Splice[] {
  const last = parent.places.at(-1)
  const isOneLine = !text.slice(parent.start, parent.end).includes('\n')
  if (last && isOneLine) return appended(text, listOf(text, parent), printMembers(members, '', ': '), ' ')
  const outer = marginAt(text, parent.start - 1)
  const margin = last ? marginAt(text, last.start) : outer + unit
  const printed = printMembers(members, unit, ': ').map((member) => hanging(member, margin))
  if (last) return appended(text, listOf(text, parent), printed, `\n${margin}`)
  const start = endOfContent(text, parent.end)
  const lines = printed.map((member) => `\n${margin}${member}`).join(',')
  return [isOneLine ? { start, end: parent.end, text: `${lines}\n${outer}` } : insertion(start, lines)]
}

function listOf(text: string, { start, end, places }: Block): CommaList {
  return withCommas(text, start, end, places)
}

/** With no `unit` of indentation, on one line. */
function print(value: Written, unit: string): string {
  if (value.kind === 'scalar') return value.text ?? JSON.stringify(value.value)
  const [open, close] = value.kind === 'map' ? '{}' : '[]'
  const members = printMembers(value, unit, unit ? ': ' : ':')
  return open + (unit && sizeOf(value) > 0 ? `\n${indented(members.join(',\n'), unit)}\n` : members.join(',')) + close
}

function printMembers(members: Collection, unit: string, colon: string): string[] {
  if (members.kind === 'list') return members.items.map((item) => print(item, unit))
  return members.entries.map(({ key, value }) => JSON.stringify(key) + colon + print(value, unit))
}
