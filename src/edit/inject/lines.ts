import type { Injection } from '../../shared/edit-rule.js'
import { lineEndOf, splitLines, withLineEnds } from '../../shared/text.js'
import { indented } from '../formats/lines.js'
import { type Anchor, anchorOf, depthOf, linesFrom } from './anchor.js'
import { type Form, skipNote, WHOLE } from './form.js'
import { holdsMarker, noMarker } from './marker.js'
import { reachOf } from './reach.js'
import { sortedLine } from './sorted.js'

/** `before`, `after` and `at`: whole lines. */
export const linesForm: Form = {
  apply(text, edit, { file, onNote }) {
    if (edit.content === '') return text
    const lines = splitLines(text)
    const anchor = anchorOf(lines, edit)
    const content = laidOut(lines, anchor, edit)
    const found = findLines(lines, anchor, { ...edit, content }, file)
    if (found >= 0) {
      if (isFarOff(lines, anchor, found, edit)) onNote?.(skipNote(file, found + 1, edit))
      return text
    }
    if (!anchor) throw noMarker(edit, file)
    return spliceLines(lines, newLine(lines, anchor, { ...edit, content }, file), 0, content)
  },
  presentParts(text, edit, file) {
    return edit.content === '' || locate(splitLines(text), edit, file) >= 0 ? [WHOLE] : []
  },
  swap(text, edit, next, file) {
    const lines = splitLines(text)
    const start = edit.content === '' ? -1 : locate(lines, edit, file)
    if (start < 0 || edit.content === next) return text
    const old = splitLines(edit.content)
    const rest = spliceLines(lines, start, old.length, '')
    if (!next || edit.sorted || locate(splitLines(rest), { ...edit, content: next }, file) >= 0) return rest
    return spliceLines(lines, start, old.length, indentedLike(next, old, lines.slice(start)))
  },
}

/** The text with the content in the place of the user's own version of it; nothing if that cannot be told. */
export function withoutAlteration(text: string, edit: Injection, file: string): string | undefined {
  const lines = splitLines(text)
  const anchor = anchorOf(lines, edit)
  const own = splitLines(edit.content)
  if (!anchor || own.length === 0 || locate(lines, edit, file) >= 0) return undefined
  const reach = holdsMarker(edit.content, edit) ? lines.length : reachOf(lines, anchor, edit, file)
  const others = new Set(edit.peers?.flatMap(({ content }) => splitLines(content).map((line) => line.trim())))
  const isVersionOf = (old: string, line = ''): boolean => {
    const head = /^[\w.$ -]+[=:]/.exec(old.trim())?.[0] ?? `${old.trim()} `
    return line.trim() === old.trim() || (!others.has(line.trim()) && line.trim().startsWith(head))
  }
  const starts = [...lines.keys()].filter((start) => {
    const distance = anchor.looksUp ? anchor.line - start - own.length : start - anchor.line
    const alike = own.filter((old, index) => isVersionOf(old, lines[start + index])).length
    return distance >= 0 && distance < reach && alike * 2 > own.length
  })
  const [start, rival] = starts
  if (start === undefined || rival !== undefined) return undefined
  return spliceLines(lines, start, own.length, indentedLike(edit.content, own, lines.slice(start)))
}

function locate(lines: string[], edit: Injection, file: string): number {
  const anchor = anchorOf(lines, edit)
  return findLines(lines, anchor, { ...edit, content: laidOut(lines, anchor, edit) }, file)
}

function laidOut(lines: string[], anchor: Anchor | undefined, { content, indent }: Injection): string {
  const marker = indent ? lines[anchor?.markerLine ?? -1] : undefined
  return marker ? indented(content, /^[ \t]*/.exec(marker)?.[0] ?? '') : content
}

/** Shifts a text as the file has shifted the `old` lines, which it now has as `found`. */
function indentedLike(text: string, old: string[], found: string[]): string {
  const first = Math.max(
    old.findIndex((line) => line.trim() !== ''),
    0,
  )
  const [from = '', to = ''] = [old[first], found[first]].map((line = '') => line.slice(0, Math.max(depthOf(line), 0)))
  return splitLines(text)
    .map((line) => (line.trim() !== '' && line.startsWith(from) ? to + line.slice(from.length) : line))
    .join('')
}

function newLine(lines: string[], anchor: Anchor, edit: Injection, file: string): number {
  if (edit.sorted) return sortedLine(lines, anchor, edit, file)
  const previous = edit.follows ? locate(lines, { ...edit, content: edit.follows }, file) : -1
  return previous < 0 ? anchor.line : previous + splitLines(edit.follows ?? '').length
}

/** The first line of the copy of the content that is nearest to the marker. A formatter may have indented it anew. */
function findLines(lines: string[], anchor: Anchor | undefined, edit: Injection, file: string): number {
  const own = splitLines(edit.content)
  // Content that holds the marker becomes a match for it, so then the marker says nothing.
  if (!anchor || holdsMarker(edit.content, edit)) return indexOfLines(lines, own)
  const distance = indexOfLines(linesFrom(lines, anchor), anchor.looksUp ? own.toReversed() : own)
  if (distance < 0 || (distance > 0 && distance > reachOf(lines, anchor, edit, file))) return -1
  return anchor.looksUp ? anchor.line - distance - own.length : anchor.line + distance
}

function indexOfLines(lines: string[], sought: string[]): number {
  const flatten = (some: string[]): string => `\n${some.map((line) => `${line.trim()}\n`).join('')}`
  const text = flatten(lines)
  const found = text.indexOf(flatten(sought))
  return found < 0 ? -1 : text.slice(0, found).split('\n').length - 1
}

/** Whether anything but the run's own lines stands between the marker and the copy. Sorted lines may go anywhere. */
function isFarOff(lines: string[], anchor: Anchor | undefined, found: number, edit: Injection): boolean {
  if (!anchor) return true
  const between = [
    ...lines.slice(anchor.line, found),
    ...lines.slice(found + splitLines(edit.content).length, anchor.line),
  ]
  if (edit.sorted) return between.some((line) => line.trim() === '')
  const own = new Set(edit.peers?.flatMap(({ content }) => splitLines(content).map((line) => line.trim())))
  return between.some((line) => line.trim() !== '' && !own.has(line.trim()))
}

/** A file with no final line end stays without one. */
function spliceLines(lines: string[], start: number, count: number, content: string): string {
  const text = lines.join('')
  const lineEnd = lineEndOf(text)
  const isOpen = text !== '' && !text.endsWith('\n')
  const closed = isOpen ? lines.with(-1, `${lines.at(-1)}${lineEnd}`) : lines
  const block = withLineEnds(content === '' || content.endsWith('\n') ? content : `${content}\n`, lineEnd)
  const result = closed.toSpliced(start, count, block).join('')
  return isOpen ? result.slice(0, -lineEnd.length) : result
}
