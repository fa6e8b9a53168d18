import type { Injection } from '../../shared/edit-rule.js'
import { lineAt, matchesOf } from './marker.js'

/** Where new lines go. */
export interface Anchor {
  /** They go in before this line. */
  line: number
  /** The marker's line that is next to them; nothing at the start or end of the file. */
  markerLine?: number
  /** Earlier lines of the same kind lie above it, not below. */
  looksUp: boolean
}

/** Nothing if the marker is missing. */
export function anchorOf(lines: string[], edit: Injection): Anchor | undefined {
  const { where } = edit
  if (where === 'start' || where === 'end')
    return { line: where === 'end' ? lines.length : 0, looksUp: where === 'end' }
  const text = lines.join('')
  const [match] = matchesOf(text, edit)
  if (!match) return undefined
  // A regex may take in the line ends around the line that it is about.
  const found = edit.regex ? text.slice(match.start, match.end) : ''
  const [lead = '', tail = ''] = found.trim() ? [/^\s*/.exec(found)?.[0], found.slice(found.trimEnd().length)] : []
  const markerLine = lineAt(text, where === 'before' ? match.start + lead.length : match.end - tail.length)
  return { line: where === 'before' ? markerLine : markerLine + 1, markerLine, looksUp: where === 'before' }
}

/** The lines on the anchor's own side, the nearest first. */
export function linesFrom(lines: string[], { line, looksUp }: Anchor): string[] {
  return looksUp ? lines.slice(0, line).reverse() : lines.slice(line)
}

export function depthOf(line: string): number {
  return line.search(/\S/)
}
