import type { Injection } from '../../shared/edit-rule.js'
import { collect } from '../../shared/errors.js'
import { escapeRegex, withLineEnds } from '../../shared/text.js'
import { columnOf, endOfLine } from '../formats/lines.js'
import { matchesOf, occurrences, type Span } from './marker.js'

/** How a later run knows what `replace` has done, with only the text to go by. */

/** The match is gone, or is part of the content. */
export function isMade(text: string, edit: Injection, match: Span | undefined): boolean {
  if (bare(edit.content) === '') return !match
  if (!match)
    return copiesOf(text, edit).some(
      ({ start, end }) => !/\d\d/.test(`${text.slice(start - 1, start + 1)} ${text.slice(end - 1, end + 1)}`),
    )
  const end = match.start + bare(text.slice(match.start, match.end)).length
  return occurrences(text, bare(edit.content)).some((copy) => copy.start <= match.start && copy.end >= end)
}

/** Of several matches a run swaps the first. The next run knows that by the content, on a line like the next match's. */
export function earlierSwap(text: string, edit: Injection, match: Span): Span | undefined {
  const shapeAround = ({ start, end }: Span): string =>
    `${text.slice(start - columnOf(text, start), start)}\0${text.slice(end, endOfLine(text, end))}`.replace(
      /[\w\s]+/g,
      '',
    )
  return copiesOf(text, edit).find(
    (copy) =>
      (isWhole(text, copy) || !isWhole(text, match)) &&
      (edit.last ? copy.start >= match.end : copy.end <= match.start && shapeAround(copy) === shapeAround(match)),
  )
}

/** What stands before and after the marker in content that keeps it, as the file has it, for the next edit. */
export function wingsOf(edit: Injection, text: string, match: Span): [string, string] | undefined {
  const marker = withLineEnds(text.slice(match.start, match.end), '\n')
  // A match that ends in a line end is swapped for content that keeps its own.
  const content = marker.endsWith('\n') ? edit.content : bare(edit.content)
  const [own] = matchesOf(content, edit)
  const isKept = own && withLineEnds(content.slice(own.start, own.end), '\n') === marker
  return isKept && own.end - own.start < content.length
    ? [content.slice(0, own.start), content.slice(own.end)]
    : undefined
}

/** Where those two are, if the text has them on their sides of the match. Later edits have moved them away from it. */
export function wingsIn(text: string, edit: Injection, match: Span): (Span | undefined)[] | undefined {
  const [lineStart, lineEnd] = [match.start - columnOf(text, match.start), endOfLine(text, match.end)]
  const wings = wingsOf(edit, text, match)
  const startsLine = (offset: number): boolean => text[offset - 1] === '\n'
  const found = wings?.map((wing, side) => {
    const [from, to] = wing.includes('\n') ? [0, text.length] : [lineStart, lineEnd]
    const isOnSide = ({ start, end }: Span): boolean =>
      side === 0
        ? start >= from && end <= match.start
        : start >= match.end && end <= to && (!startsLine(match.end) || startsLine(start))
    const all = wing === '' ? [] : occurrences(text, wing).filter((one) => isOnSide(one) && !isInWord(text, one))
    return side === 0 ? all.at(-1) : all[0]
  })
  return wings?.join('').trim() && wings.every((wing, side) => wing === '' || found?.[side]) ? found : undefined
}

/** The one place where the content surely is what the edit put in. */
export function ownCopy(text: string, edit: Injection): Span | undefined {
  const [copy, rival] = copiesOf(text, edit).filter((one) => isWhole(text, one) && !isInComment(text, one))
  return rival ? undefined : copy
}

/** Where the content stands, in such surroundings as a regex asks for. */
function copiesOf(text: string, edit: Injection): Span[] {
  const copies = bare(edit.content) === '' ? [] : occurrences(text, bare(edit.content))
  const around =
    edit.regex && copies.length > 0
      ? /^((?:\(\?<[=!](?:\\.|[^\\()])*\))*).*?((?:\(\?[=!](?:\\.|[^\\()])*\))*)$/s.exec(edit.marker ?? '')
      : undefined
  if (!around?.[1] && !around?.[2]) return copies
  const marker = around[1] + escapeRegex(bare(edit.content)) + around[2]
  return collect([], () => matchesOf(text, { ...edit, marker, last: false })) ?? copies
}

/** It is no part of a longer number or word, though it may be one of the words of a name such as `MailService`. */
function isWhole(text: string, span: Span): boolean {
  const edges = [span.start, span.end].map((at) => text.slice(Math.max(at - 1, 0), at + 1))
  return (
    !edges.some((edge) => /^(?:[a-z]{2}|[A-Z]\w|\w\d|_[A-Z])$/.test(edge)) &&
    !/^\d\.\d/.test(text.slice(span.end - 1, span.end + 2))
  )
}

function isInWord(text: string, { start, end }: Span): boolean {
  return [start, end].some((at) => /^\w\w$/.test(text.slice(Math.max(at - 1, 0), at + 1)))
}

function isInComment(text: string, { start }: Span): boolean {
  return /^\s*(?:#|\/\/)/.test(text.slice(start - columnOf(text, start), start))
}

export function bare(text: string): string {
  return text.replace(/\r?\n$/, '')
}
