import { createScanner, type ParseError, printParseErrorCode, stripComments } from 'jsonc-parser'
import { lineEndOf } from '../../shared/text.js'
import { type Block, type Format, findPlace, type KeyPath, type Outline, type Place } from './format.js'
import { outlineJson } from './json-outline.js'

/** jsonc-parser finds the places. Its own `modify` is not used, as that reformats the neighbouring lines. */
export const jsonFormat: Required<Format> = {
  name: 'JSON',
  outline: (text) => outlineJson(text),
  parse(text, fail) {
    const errors: ParseError[] = []
    const outline = outlineJson(text, errors)
    if (errors[0]) throw fail(printParseErrorCode(errors[0].error), errors[0].offset)
    return outline?.data
  },
  set(text, keys, value) {
    const outline = outlineJson(text)
    if (!outline) return text
    if (outline.data === undefined) return `${text}${JSON.stringify(value, null, 2)}\n`
    const place = findPlace(outline, keys)
    if (!place) {
      const parent = findPlace(outline, keys.slice(0, -1))?.block
      return parent ? addMember(text, parent, keys, value) : text
    }
    const { valueStart, end } = place
    return text.slice(0, valueStart) + print(value, text, marginAt(text, valueStart)) + text.slice(end)
  },
  remove(text, keys) {
    const outline = outlineJson(text) as Outline
    const parent = findPlace(outline, keys.slice(0, -1))?.block
    const member = findPlace(outline, keys)
    if (!parent || !member) return text
    const written = text.slice(member.start, member.end)
    if (stripComments(written) !== written) return text
    const previous = parent.places[parent.places.indexOf(member) - 1]
    const start = text.slice(0, member.start).trimEnd().length
    const ownComma = commaAfter(text, member)
    const rest = ownComma < 0 ? text.slice(member.end) : text.slice(member.end, ownComma) + text.slice(ownComma + 1)
    const comma = ownComma < 0 && previous ? commaAfter(text, previous) : -1
    if (comma >= 0) return text.slice(0, comma) + text.slice(comma + 1, start) + rest
    const isEmptied = start === parent.start && /^\s*[\]}]/.test(rest)
    return text.slice(0, start) + (isEmptied ? rest.trimStart() : rest)
  },
}

function addMember(text: string, parent: Block, keys: KeyPath, value: unknown): string {
  const lineEnd = lineEndOf(text)
  const label = parent.kind === 'map' ? `${JSON.stringify(keys.at(-1))}: ` : ''
  const last = parent.places.at(-1)
  const closing = parent.end
  // After any comment that trails the last member, so that it stays with that member.
  const place = text.slice(0, closing).trimEnd().length
  const isOneLine = !text.slice(parent.start, closing).includes('\n')
  const outer = marginAt(text, parent.start - 1)
  if (!last) {
    const margin = outer + indentUnit(text)
    const tail = isOneLine ? lineEnd + outer + text.slice(closing) : text.slice(place)
    return text.slice(0, place) + lineEnd + margin + label + print(value, text, margin) + tail
  }
  const margin = marginAt(text, last.start)
  const member = isOneLine ? ` ${label}${JSON.stringify(value)}` : lineEnd + margin + label + print(value, text, margin)
  if (commaAfter(text, last) >= 0) return `${text.slice(0, place)}${member},${text.slice(place)}`
  return `${text.slice(0, last.end)},${text.slice(last.end, place)}${member}${text.slice(place)}`
}

function commaAfter(text: string, { end }: Place): number {
  const scanner = createScanner(text, true)
  scanner.setPosition(end)
  scanner.scan()
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : -1
}

function print(value: unknown, text: string, margin: string): string {
  return JSON.stringify(value, null, indentUnit(text)).replaceAll('\n', lineEndOf(text) + margin)
}

function indentUnit(text: string): string {
  return /^[ \t]+(?=["[{])/m.exec(text)?.[0] ?? '  '
}

function marginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1, offset))?.[0] ?? ''
}
