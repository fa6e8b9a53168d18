import type { Injection } from '../../shared/edit-rule.js'
import { splitLines } from '../../shared/text.js'
import { remember } from '../remember.js'
import { holdsMarker, lineAt, matchesOf } from './marker.js'

/** Where new lines go. */
export interface Anchor {
  /** They go in before this line. */
  line: number
  /** The marker's line that is next to them; nothing at the start or end of the file. */
  markerLine?: number
  /** Earlier lines of the same kind lie above it, not below. */
  looksUp: boolean
}

/** A line that works only as the first of its file. Rust's `#![…]` is none. */
const FIRST_LINE = /^(?:#!(?!\[)|<\?xml\s[^>]*>\s*$)/

export function linesIn(text: string): string[] {
  return remember(text, 'lines', () => {
    const lines = splitLines(text)
    // Joining the lines would give a copy, and a copy takes a whole comparison to recognise.
    remember(lines, 'text', () => text)
    return lines
  })
}

/** Nothing if the marker is missing. */
export function anchorOf(lines: string[], edit: Injection): Anchor | undefined {
  const { where } = edit
  if (where === 'end') return { line: lines.length, looksUp: true }
  if (where === 'start')
    return { line: Number(FIRST_LINE.test(lines[0] ?? '') && !FIRST_LINE.test(edit.content)), looksUp: false }
  const text = remember(lines, 'text', () => lines.join(''))
  const [match] = matchesOf(text, edit)
  if (!match) return undefined
  if (edit.regex && match.start === text.length) return { line: lines.length, looksUp: true }
  // A regex may take in the line ends around the line that it is about.
  const found = edit.regex ? text.slice(match.start, match.end) : ''
  const [lead = '', tail = ''] = found.trim() ? [/^\s*/.exec(found)?.[0], found.slice(found.trimEnd().length)] : []
  const offset = where === 'before' ? match.start + lead.length : match.end - tail.length
  const markerLine = remember(lines, `line ${offset}`, () => lineAt(text, offset))
  if (where === 'before') return { line: markerLine, markerLine, looksUp: true }
  return { line: endOfStatement(lines, markerLine, edit) + 1, markerLine, looksUp: false }
}

/** Content that is like its marker, as one import is like another, goes after the whole of it, and not into its brackets. */
function endOfStatement(lines: string[], start: number, edit: Injection): number {
  const first = lines[start] ?? ''
  const ownDepth = depthOf(edit.content) + (edit.indent ? depthOf(first) : 0)
  if (!edit.regex || !/[[({]\s*$/.test(first) || ownDepth > depthOf(first) || !holdsMarker(edit.content, edit))
    return start
  const end = lines.findIndex((line, index) => index > start && line.trim() !== '' && depthOf(line) <= depthOf(first))
  return /^\s*[\])}]/.test(lines[end] ?? '') ? end : start
}

/** The lines on the anchor's own side, the nearest first. */
export function linesFrom(lines: string[], { line, looksUp }: Anchor): string[] {
  return remember(lines, `from ${line} ${looksUp}`, () =>
    looksUp ? lines.slice(0, line).reverse() : lines.slice(line),
  )
}

export function depthOf(line: string): number {
  return line.search(/\S/)
}
