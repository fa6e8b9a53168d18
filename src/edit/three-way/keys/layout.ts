import type { Block, Place } from '../../formats/format.js'
import { columnOf, lengthWithoutSpace } from '../../formats/lines.js'

/** An entry, which has a place, or a note: a line with only a comment, or with nothing. */
export interface Member {
  /** The white space that leads up to it, with the line end if it starts a line. */
  before: string
  text: string
  /** What follows an entry and its comma on their line. */
  tail: string
  place?: Place
  /** The whole text that it is from. */
  source: string
}

export type Entry = Member & { place: Place }

/** A block, cut into members that can be moved. */
export interface Layout {
  block: Block
  source: string
  /** What follows the opening bracket, colon or header on its line. */
  opening: string
  members: Member[]
  hasLastComma: boolean
  /** The white space before the closing bracket. */
  closing: string
}

/** Nothing if the block is written in a way that does not come apart, such as with commas that start lines. */
export function layoutOf(source: string, block: Block): Layout | undefined {
  const layout: Layout = { block, source, opening: '', members: [], hasLastComma: false, closing: '' }
  const startsLine = columnOf(source, block.start) === 0 && !block.hasCommas
  let previous: Member | undefined
  for (const place of [...block.places, undefined]) {
    const [from, to] = [previous?.place?.end ?? block.start, place?.start ?? block.end]
    if (to < from) return undefined
    let gap = source.slice(from, to)
    if (block.hasCommas && previous) {
      layout.hasLastComma = gap.startsWith(',')
      if (layout.hasLastComma) gap = gap.slice(1)
      else if (place) return undefined
    }
    // The rest of the line above, whole lines, and the start of the line on which the next place or bracket is.
    const lines = gap.split(/(?=\n)/)
    if (gap.startsWith('\n')) lines.unshift('')
    const before = place || block.hasCommas ? takeLeadingSpace(lines) : ''
    if (before === undefined) return undefined
    if (previous) previous.tail = takeTail(lines, previous)
    else if (!startsLine) layout.opening = lines.shift() ?? ''
    else if (lines[0] === '' && !gap.startsWith('\n')) lines.shift()
    for (const line of lines) layout.members.push(noteOf(line, source))
    previous = place && { before, text: source.slice(place.start, place.end), tail: '', place, source }
    if (previous) layout.members.push(previous)
    else layout.closing = before
  }
  return layout
}

export function isEntry(member: Member): member is Entry {
  return member.place !== undefined
}

export function isComment({ place, text }: Member): boolean {
  return !place && text !== ''
}

/** Every comment in an entry and after it. */
export function commentsOf({ source, place, tail }: Entry): string[] {
  const between = ({ start, end, places }: Block): string[] =>
    [...places, undefined].flatMap((next, index) => [
      source.slice(places[index - 1]?.end ?? start, next?.start ?? end).replace(/^\s*,/, ''),
      ...(next?.block ? between(next.block) : []),
    ])
  const gaps = [...(place.block ? between(place.block) : []), tail]
  return gaps.flatMap((gap) => gap.split('\n').map((line) => line.trim())).filter(Boolean)
}

function takeLeadingSpace(lines: string[]): string | undefined {
  const last = lines.pop() ?? ''
  if (last.startsWith('\n')) return lengthWithoutSpace(last) === 1 ? last : undefined
  const length = lengthWithoutSpace(last)
  lines.push(last.slice(0, length))
  return last.slice(length)
}

/** Comments that hang below an entry, indented further than it, go on with its own, as pip-compile's `# via` do. */
function takeTail(lines: string[], { source, place }: Member): string {
  const hangs = (line: string): boolean => /^\n[ \t]+#/.test(line) && columnOf(source, place?.start ?? 0) === 0
  const count = lines.findIndex((line, index) => index > 0 && !hangs(line))
  return lines.splice(0, count < 0 ? lines.length : count).join('')
}

function noteOf(line: string, source: string): Member {
  const [before = ''] = /^\n?[ \t]*/.exec(line) ?? []
  return { before, text: line.slice(before.length), tail: '', source }
}
