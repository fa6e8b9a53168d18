import {
  createScanner,
  findNodeAtLocation,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
  stripComments,
} from 'jsonc-parser'
import { lineEndOf } from '../../shared/text.js'
import type { Format, KeyPath } from './format.js'

const LENIENT = { allowTrailingComma: true, allowEmptyContent: true }

/** jsonc-parser finds the places. Its own `modify` is not used, as that reformats the neighbouring lines. */
export const jsonFormat: Format = {
  name: 'JSON',
  parse(text, fail) {
    const errors: ParseError[] = []
    const root = parseTree(text, errors, LENIENT)
    if (errors[0]) throw fail(printParseErrorCode(errors[0].error), errors[0].offset)
    return root && dataOf(root)
  },
  set(text, keys, value) {
    const root = parseTree(text, [], LENIENT)
    if (!root) return `${text}${JSON.stringify(value, null, 2)}\n`
    const node = findNodeAtLocation(root, keys)
    if (!node) return addMember(text, findNodeAtLocation(root, keys.slice(0, -1)) ?? root, keys, value)
    return text.slice(0, node.offset) + print(value, text, marginAt(text, node.offset)) + text.slice(endOf(node))
  },
  remove(text, keys) {
    const node = findNodeAtLocation(parseTree(text, [], LENIENT) as Node, keys) as Node
    const member = node.parent?.type === 'property' ? node.parent : node
    const written = text.slice(member.offset, endOf(member))
    if (stripComments(written) !== written) return text
    const parent = member.parent as Node
    const previous = parent.children?.[parent.children.indexOf(member) - 1]
    const start = text.slice(0, member.offset).trimEnd().length
    const ownComma = commaAfter(text, member)
    const rest =
      ownComma < 0 ? text.slice(endOf(member)) : text.slice(endOf(member), ownComma) + text.slice(ownComma + 1)
    const comma = ownComma < 0 && previous ? commaAfter(text, previous) : -1
    if (comma >= 0) return text.slice(0, comma) + text.slice(comma + 1, start) + rest
    const isEmptied = start === parent.offset + 1 && /^\s*[\]}]/.test(rest)
    return text.slice(0, start) + (isEmptied ? rest.trimStart() : rest)
  },
}

function addMember(text: string, parent: Node, keys: KeyPath, value: unknown): string {
  const lineEnd = lineEndOf(text)
  const label = parent.type === 'object' ? `${JSON.stringify(keys.at(-1))}: ` : ''
  const last = parent.children?.at(-1)
  const closing = endOf(parent) - 1
  // After any comment that trails the last member, so that it stays with that member.
  const place = text.slice(0, closing).trimEnd().length
  const isOneLine = !text.slice(parent.offset, closing).includes('\n')
  const outer = marginAt(text, parent.offset)
  if (!last) {
    const margin = outer + indentUnit(text)
    const tail = isOneLine ? lineEnd + outer + text.slice(closing) : text.slice(place)
    return text.slice(0, place) + lineEnd + margin + label + print(value, text, margin) + tail
  }
  const margin = marginAt(text, last.offset)
  const member = isOneLine ? ` ${label}${JSON.stringify(value)}` : lineEnd + margin + label + print(value, text, margin)
  if (commaAfter(text, last) >= 0) return `${text.slice(0, place)}${member},${text.slice(place)}`
  return `${text.slice(0, endOf(last))},${text.slice(endOf(last), place)}${member}${text.slice(place)}`
}

function commaAfter(text: string, node: Node): number {
  const scanner = createScanner(text, true)
  scanner.setPosition(endOf(node))
  scanner.scan()
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : -1
}

function dataOf(node: Node): unknown {
  const children = node.children ?? []
  if (node.type === 'array') return children.map(dataOf)
  if (node.type !== 'object') return node.value
  return Object.fromEntries(children.map((property) => property.children?.map(dataOf) ?? []))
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

function endOf(node: Node): number {
  return node.offset + node.length
}
