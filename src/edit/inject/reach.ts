import { haveOnePlace, type Injection, placeOf } from '../../shared/edit-rule.js'
import { groupBy } from '../../shared/grouping.js'
import { splitLines } from '../../shared/text.js'
import { remember } from '../remember.js'
import { type Anchor, anchorOf, depthOf, linesFrom } from './anchor.js'
import { enclosuresOf } from './enclosures.js'
import { holdsMarker } from './marker.js'

const OPENS = /[[({]\s*(?:(?:\/\/|#).*\s*)?$/
const CLOSES = /^\s*[\])}]/
const SECTION = /^\[.+\]\s*(?:[#;].*\s*)?$/
const LABEL = /^\s*(?:(?:case|default)\b|\w[\w ]*:\s*(?:\/[/*].*\s*)?$)/
const HEADING = /^(#{1,6}) /

/** How many lines on the anchor's side belong to its marker: up to the end of its block, or to another marker. */
export function reachOf(lines: string[], anchor: Anchor, edit: Injection, file: string): number {
  const { markerLine, line, looksUp } = anchor
  let reach = markerLine === undefined ? linesFrom(lines, anchor).length : blockLength(lines, anchor, edit, file)
  for (const peer of rivalsOf(edit)) {
    const other = anchorOf(lines, peer)?.markerLine ?? Number.NaN
    const distance = looksUp ? line - 1 - other : other - line
    if (distance >= 0) reach = Math.min(reach, distance)
  }
  return reach
}

/** The run's edits at other markers, one a marker. For an edit without a marker, only those with the same text. */
function rivalsOf(edit: Injection): Injection[] {
  const { peers = [], content } = edit
  const byContent = (): Map<string, Injection[]> => groupBy(peers, (peer) => peer.content.trim())
  const candidates = edit.marker === undefined ? remember(peers, 'by content', byContent).get(content.trim()) : peers
  return oneForEachPlace(candidates ?? []).filter(
    (peer) => peer.marker && !haveOnePlace(peer, edit) && !holdsMarker(content, peer),
  )
}

export function oneForEachPlace(edits: Injection[]): Injection[] {
  return remember(edits, 'places', () => [...new Map(edits.map((edit) => [placeOf(edit), edit])).values()])
}

/** A block ends at a bracket, a section's header or a lesser indentation. Lines like the content's never end it. */
function blockLength(lines: string[], anchor: Anchor, { content }: Injection, file: string): number {
  const { markerLine = 0, looksUp } = anchor
  const [marker, side] = [lines[markerLine] ?? '', linesFrom(lines, anchor)]
  const isStray = strayTest(lines, anchor, file)
  const own = splitLines(content).filter((line) => line.trim() !== '')
  const [enters, leaves] = looksUp ? [CLOSES, OPENS] : [OPENS, CLOSES]
  const nearest = side.find((line) => line.trim() !== '') ?? ''
  const isOutside = enters.test(marker) || depthOf(nearest) > depthOf(marker) || (!looksUp && /:\s*$/.test(marker))
  const level = Math.max(depthOf(marker), 0) + Number(isOutside)
  const leastDepth = own.reduce((least, line) => Math.min(least, depthOf(line)), level)
  const isHeader = headerTest(marker, file)
  const endsAtHeader = !own.some(isHeader)
  let open = 0
  const isEnd = (line: string, distance: number): boolean => {
    if (line.trim() === '') return false
    if (endsAtHeader && isHeader(line)) return true
    if (depthOf(line) >= level || /^\s*(?:#|\/\/)/.test(line) || isStray(distance)) return false
    if (depthOf(line) < leastDepth || (leaves.test(line) && open-- === 0)) return true
    if (enters.test(line)) open++
    return false
  }
  const end = remember(side, `block ${markerLine} ${leastDepth} ${endsAtHeader} ${file}`, () => side.findIndex(isEnd))
  return end < 0 ? side.length : end
}

/** A line inside the marker's brackets that is no deeper than they are is badly indented, and starts no new block. */
function strayTest(lines: string[], { line, looksUp }: Anchor, file: string): (distance: number) => boolean {
  return (distance) => {
    const { first = 0, last = 0 } = enclosuresOf(lines, file)[line] ?? {}
    const index = looksUp ? line - 1 - distance : line + distance
    const text = lines[index] ?? ''
    return first < index && index < last && depthOf(text) <= depthOf(lines[first] ?? '') && !LABEL.test(text)
  }
}

function headerTest(marker: string, file: string): (line: string) => boolean {
  if (!/\.(?:md|mdx|markdown)$/i.test(file)) return (line) => SECTION.test(line)
  const rank = HEADING.exec(marker)?.[1]?.length ?? 6
  return (line) => (HEADING.exec(line)?.[1]?.length ?? 7) <= rank
}
