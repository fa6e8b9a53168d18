import type { Injection } from '../../shared/edit-rule.js'
import { splitLines } from '../../shared/text.js'
import { indented, linesOf } from '../formats/lines.js'
import { remember } from '../remember.js'
import { insertion, type Splice, spliced } from '../splice.js'
import { type Anchor, anchorOf, depthOf, linesFrom, linesIn } from './anchor.js'
import { type Copy, findLines, isFarOff, linesOfRun } from './find-lines.js'
import { type Form, skipNote, WHOLE } from './form.js'
import { holdsMarker, noMarker } from './marker.js'
import { reachOf } from './reach.js'
import { bare } from './replaced.js'
import { sortedLine } from './sorted.js'

/** `before`, `after` and `at`: whole lines. */
export const linesForm: Form = {
  apply(text, edit, { file, onNote }) {
    if (edit.content === '') return text
    const lines = linesIn(text)
    const anchor = anchorOf(lines, edit)
    const content = laidOut(lines, anchor, edit)
    const found = findLines(lines, anchor, { ...edit, content }, file)
    if (found) {
      if (isFarOff(lines, anchor, found, edit)) onNote?.(skipNote(file, found.start + 1, edit))
      return text
    }
    if (!anchor) throw noMarker(edit, file)
    const { line } = newLine(lines, anchor, { ...edit, content }, file)
    return spliced(text, [lineSplice(text, { start: line, end: line }, content)])
  },
  addition(text, edit, file) {
    const lines = linesIn(text)
    const anchor = anchorOf(lines, edit)
    if (!anchor) return undefined
    const content = laidOut(lines, anchor, edit)
    const { line, rank } = newLine(lines, anchor, { ...edit, content }, file)
    if (edit.sorted && rank === undefined) return undefined
    return { splices: [lineSplice(text, { start: line, end: line }, content)], rank }
  },
  removal(text, edit, next, file) {
    const lines = linesIn(text)
    const copy = locate(lines, edit, file)
    if (!copy || !isIndentedAsOurs(lines, copy, edit)) return undefined
    return [
      lineSplice(text, copy, indentedLike(next ?? '', splitLines(edit.content), lines.slice(copy.start, copy.end))),
    ]
  },
  presentParts(text, edit, file) {
    return edit.content === '' || locate(linesIn(text), edit, file) ? [WHOLE] : []
  },
  swap(text, edit, next, file) {
    const swapped = (content?: string): string => spliced(text, linesForm.removal(text, edit, content, file) ?? [])
    const rest = edit.content === next ? text : swapped()
    const isDone = rest === text || !next || edit.sorted || locate(linesIn(rest), { ...edit, content: next }, file)
    return isDone ? rest : swapped(next)
  },
}

/** The text with the content in the place of the user's own version of it; nothing if that cannot be told. */
export function withoutAlteration(text: string, edit: Injection, file: string): string | undefined {
  const lines = linesIn(text)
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
  return spliced(text, [
    lineSplice(text, { start, end: start + own.length }, indentedLike(edit.content, own, lines.slice(start))),
  ])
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

function newLine(lines: string[], anchor: Anchor, edit: Injection, file: string): { line: number; rank?: string } {
  if (edit.sorted) return sortedLine(lines, anchor, edit, file)
  const { follows } = edit
  const previous = follows ? locate(lines, { ...edit, content: follows }, file) : undefined
  // It goes below the edit that it follows. If that is a blank line, which could be anyone's, only right at the marker.
  return { line: previous && (follows?.trim() || previous.start === anchor.line) ? previous.end : anchor.line }
}

/** Puts whole lines in the place of others. A file with no final line end stays without one. */
function lineSplice(text: string, { start, end }: Copy, content: string): Splice {
  const lines = remember(text, 'offsets', () => linesOf(text))
  const [from, to] = [lines[start], lines[end]].map((line) => line && line.start - line.indent)
  if (from !== undefined && to !== undefined) return { start: from, end: to, text: content && `${bare(content)}\n` }
  if (from === undefined) return insertion(text.length, `\n${bare(content)}`)
  return { start: content ? from : bare(text.slice(0, from)).length, end: text.length, text: bare(content) }
}
