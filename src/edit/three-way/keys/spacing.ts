import { matchAt } from '../../../shared/text.js'
import { columnOf } from '../../formats/lines.js'
import { type Entry, isEntry, type Layout, type Member } from './layout.js'

/** How a block sets its members apart. */
export interface Spacing {
  first: string
  later: string
  /** The indentation of a member that starts a line. */
  margin: string
}

/** A member of the result. `before` is known if the user's own will do. */
export interface Printed {
  text: string
  tail: string
  isEntry: boolean
  before?: string
}

export function spacingOf({ members, block, source }: Layout): Spacing {
  const entries = members.filter(isEntry)
  const [first] = members
  const starter = entries.find(({ before }) => before.startsWith('\n'))
  const column =
    block.hasCommas || !entries[0]
      ? wholeMarginAt(source, block.start)
      : ' '.repeat(columnOf(source, entries[0].place.start))
  const margin =
    starter?.before.slice(1) ?? (entries[0] && !block.hasCommas && block.start === 0 ? entries[0].before : column)
  const inline = entries[1]?.before ?? (starter ? `\n${margin}` : ' ')
  const later = block.hasCommas && !inline.startsWith('\n') ? inline : `\n${margin}`
  if (first?.place) return { first: first.before, later, margin }
  return { first: columnOf(source, block.start) === 0 && !block.hasCommas ? margin : `\n${margin}`, later, margin }
}

/** Joins members, with commas where the block needs them. Whatever follows a comment starts a new line. */
export function printMembers(members: Printed[], style: Layout, spacing: Spacing, opening: string): string {
  const lastEntry = members.findLastIndex((member) => member.isEntry)
  const startsLine = !style.block.hasCommas && columnOf(style.source, style.block.start) === 0
  let isLineClosed = isLineComment(opening)
  const lines = members.map(({ text, tail, isEntry, before: own }, index) => {
    const usual = text === '' ? '' : isEntry ? (index === 0 ? spacing.first : spacing.later) : spacing.margin
    let before = own ?? usual
    if (index === 0 && startsLine) before = before.replace('\n', '')
    else if ((isLineClosed || !isEntry) && !before.startsWith('\n')) before = `\n${text === '' ? '' : spacing.margin}`
    isLineClosed = !isEntry || isLineComment(tail)
    const hasComma = isEntry && style.block.hasCommas && (index < lastEntry || style.hasLastComma)
    return before + text + (hasComma ? ',' : '') + tail
  })
  const mustBreak = style.block.hasCommas && isLineClosed && !style.closing.startsWith('\n')
  return opening + lines.join('') + (mustBreak ? `\n${wholeMarginAt(style.source, style.block.start)}` : style.closing)
}

/** The indentation that the further lines of an entry are measured from. */
export function marginOf({ source, place }: Entry, hasCommas?: boolean): string {
  const margin = wholeMarginAt(source, place.start)
  return hasCommas ? margin : margin.padEnd(columnOf(source, place.start))
}

/** Moves all lines but the first from one indentation to another. */
export function shifted(text: string, from: string, to: string): string {
  return from === to ? text : text.replace(new RegExp(`\\n${from}(?!\\n)`, 'g'), `\n${to}`)
}

/** The user's own white space before a member, unless the member was the first or is now. */
export function ownSpace(member: Member | undefined, layout: Layout, index: number): string | undefined {
  return member && (member === layout.members[0]) === (index === 0) ? member.before : undefined
}

function wholeMarginAt(text: string, offset: number): string {
  return matchAt(/[ \t]*/y, text, offset - columnOf(text, offset)) ?? ''
}

function isLineComment(text: string): boolean {
  return /#|\/\//.test(text)
}
