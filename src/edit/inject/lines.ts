import type { Injection } from '../../shared/edit-rule.js'
import { lineEndOf, splitLines, withLineEnds } from '../../shared/text.js'
import { indented } from '../formats/lines.js'
import { type Anchor, anchorOf, depthOf, linesFrom } from './anchor.js'
import { type Copy, findLines, isFarOff, linesOfRun } from './find-lines.js'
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
    if (found) {
      if (isFarOff(lines, anchor, found, edit)) onNote?.(skipNote(file, found.start + 1, edit))
      return text
    }
    if (!anchor) throw noMarker(edit, file)
    return spliceLines(lines, newLine(lines, anchor, { ...edit, content }, file), 0, content)
  },
  presentParts(text, edit, file) {
    return edit.content === '' || locate(splitLines(text), edit, file) ? [WHOLE] : []
  },
  swap(text, edit, next, file) {
    const lines = splitLines(text)
    const copy = edit.content === next ? undefined : locate(lines, edit, file)
    if (!copy || !isIndentedAsOurs(lines, copy, edit)) return text
    const { start, end } = copy
    const rest = spliceLines(lines, start, end - start, '')
    if (!next || edit.sorted || locate(splitLines(rest), { ...edit, content: next }, file)) return rest
    return spliceLines(lines, start, end - start, indentedLike(next, splitLines(edit.content), lines.slice(start, end)))
  },
}

/** The text with the content in the place of the user's own version of it; nothing if that cannot be told. */
export function withoutAlteration(text: string, edit: Injection, file: string): string | undefined {
  const lines = splitLines(text)
  const anchor = anchorOf(lines, edit)
  const own = splitLines(edit.content)
  if (!anchor || own.length === 0 || locate(lines, edit, file)) return undefined
  const reach = holdsMarker(edit.content, edit) ? lines.length : reachOf(lines, anchor, edit, file)
  const others = linesOfRun(edit)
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

/** As it was written, or as its neighbours at the marker are. The same line deeper in the file is the user's own. */
function isIndentedAsOurs(lines: string[], { start, end }: Copy, edit: Injection): boolean {
  const anchor = anchorOf(lines, edit)
  const depthIn = (some: string[]): number => depthOf(some.find((line) => line.trim() !== '') ?? '')
  const models = [
    splitLines(laidOut(lines, anchor, edit)),
    anchor ? linesFrom(lines, anchor) : [],
    [lines[anchor?.markerLine ?? -1] ?? ''],
  ]
  return models.map(depthIn).includes(depthIn(lines.slice(start, end)))
}

function locate(lines: string[], edit: Injection, file: string): Copy | undefined {
  const anchor = anchorOf(lines, edit)
  return findLines(lines, anchor, { ...edit, content: laidOut(lines, anchor, edit) }, file)
}

function laidOut(lines: string[], anchor: Anchor | undefined, { content, indent }: Injection): string {
  const marker = indent ? lines[anchor?.markerLine ?? -1] : undefined
  return marker ? indented(content, /^[ \t]*/.exec(marker)?.[0] ?? '') : content
}

/** Shifts a text as the file has shifted the `old` lines, which it now has as `found`. */
function indentedLike(text: string, old: string[], found: string[]): string {
  const [from = '', to = ''] = [old, found].map((some) => /^[ \t]*(?=\S)/m.exec(some.join(''))?.[0])
  return splitLines(text)
    .map((line) => (line.trim() !== '' && line.startsWith(from) ? to + line.slice(from.length) : line))
    .join('')
}

function newLine(lines: string[], anchor: Anchor, edit: Injection, file: string): number {
  if (edit.sorted) return sortedLine(lines, anchor, edit, file)
  const { follows } = edit
  const previous = follows ? locate(lines, { ...edit, content: follows }, file) : undefined
  // It goes below the edit that it follows. If that is a blank line, which could be anyone's, only right at the marker.
  return previous && (follows?.trim() || previous.start === anchor.line) ? previous.end : anchor.line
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
