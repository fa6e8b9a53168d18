import { deletion, insertion, type Splice } from '../splice.js'
import { columnOf, endOfLine, isFirstOnLine } from './lines.js'

/** The inside of a pair of brackets. */
export interface CommaList {
  start: number
  end: number
  items: ListItem[]
}

export interface ListItem {
  start: number
  end: number
  /** Where the comma after it is, if it has one. */
  comma?: number
}

const COMMA = /(?:\s|\/\/.*|#.*|\/\*(?:[^*]|\*(?!\/))*\*\/)*/y

/** For formats whose parser gives the items, but not the commas. */
export function withCommas(text: string, start: number, end: number, items: ListItem[]): CommaList {
  const commaAfter = (item: ListItem): number | undefined => {
    COMMA.lastIndex = item.end
    COMMA.test(text)
    return text[COMMA.lastIndex] === ',' ? COMMA.lastIndex : undefined
  }
  return { start, end, items: items.map((item) => ({ start: item.start, end: item.end, comma: commaAfter(item) })) }
}

/** Adds items after the last one, each after `lead`, and with a last comma if the list has one. */
export function appended(text: string, list: CommaList, items: string[], lead: string, comma = ','): Splice[] {
  const last = list.items.at(-1) as ListItem
  const added = items.map((item) => lead + item).join(comma)
  // After any comment that trails the last item, so that it stays with that item.
  const place = endOfContent(text, list.end)
  return last.comma === undefined
    ? [insertion(last.end, comma), insertion(place, added)]
    : [insertion(place, added + comma)]
}

/** Takes an item out, with one comma and its own line if it has one. */
export function removed(text: string, list: CommaList, index: number): Splice[] {
  const item = list.items[index] as ListItem
  const previous = list.items[index - 1]
  const end = item.comma === undefined ? item.end : item.comma + 1
  const start = endOfContent(text, item.start)
  if (start === list.start && text.slice(end, list.end).trim() === '') return [deletion(list.start, list.end)]
  const comma = item.comma ?? previous?.comma
  const commas = comma === undefined ? [] : [deletion(comma, comma + 1)]
  const rest = text.slice(end, endOfLine(text, end))
  // What follows on its line must not move up, into a comment or away from the start of the list.
  const keepsItsLine = item.comma !== undefined || start - 1 !== previous?.comma
  const isFollowed = rest.trim() !== '' && (!previous || (keepsItsLine && isFirstOnLine(text, item.start)))
  if (!isFollowed) return [...commas, deletion(start, item.end)]
  return [...commas, deletion(item.start, item.end), deletion(end, end + rest.search(/\S/))]
}

/** What to put before a new item of a list that has them on lines of their own. */
export function lineLike(text: string, { start }: ListItem): string {
  return `\n${text.slice(start - columnOf(text, start), start).replace(/[^\t]/g, ' ')}`
}

/** Where the white space before an offset begins. */
export function endOfContent(text: string, offset: number): number {
  return text.slice(0, offset).trimEnd().length
}
