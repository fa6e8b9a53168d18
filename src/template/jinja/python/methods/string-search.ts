import { type Side, search } from '../../../../shared/search.js'
import { isSpace, lengthOf, sliceText, splitWords, strip } from '../characters.js'
import { fail } from '../fault.js'
import { account, reservePieces, reserveText } from '../memory.js'
import { needInt, needText } from '../signature.js'
import { type PyValue, Tuple } from '../values.js'

/** Replaces the first `count` matches, or all if it is negative. */
export function replace(text: string, old: string, replacement: string, count: number): string {
  const parts = old === '' ? ['', ...reservePieces(text), ''] : split(text, 'start', old, -1)
  const replaced = count < 0 ? parts.length - 1 : Math.min(count, parts.length - 1)
  reserveText(text.length + replaced * (replacement.length - old.length))
  if (replaced === parts.length - 1) return parts.join(replacement)
  return parts.slice(0, replaced + 1).join(replacement) + old + parts.slice(replaced + 1).join(old)
}

export function split(text: string, side: Side, separator: PyValue, most: number): string[] {
  if (separator === null) return most < 0 ? splitWords(text) : splitSomeWords(text, side, most)
  const mark = needSeparator(separator)
  const parts: string[] = []
  let rest = text
  while (parts.length !== most) {
    const index = search(rest, mark, side)
    if (index === -1) break
    const before = rest.slice(0, index)
    const after = rest.slice(index + mark.length)
    parts.push(account(side === 'start' ? before : after))
    rest = side === 'start' ? after : before
  }
  parts.push(rest)
  return side === 'start' ? parts : parts.reverse()
}

export function partition(text: string, side: Side, separator: PyValue): Tuple {
  const mark = needSeparator(separator)
  const [before = '', after] = split(text, side, mark, 1)
  if (after !== undefined) return new Tuple([before, mark, after])
  return new Tuple(side === 'start' ? [text, '', ''] : ['', '', text])
}

export function find(text: string, side: Side, [wanted = null, ...bounds]: PyValue[]): number {
  const mark = needText(wanted)
  const area = areaOf(text, bounds)
  if (!area) return -1
  const index = search(area.text, mark, side)
  return index === -1 ? -1 : area.start + lengthOf(area.text.slice(0, index))
}

export function count(text: string, [wanted = null, ...bounds]: PyValue[]): number {
  const mark = needText(wanted)
  const area = areaOf(text, bounds)
  if (!area) return 0
  return mark === '' ? lengthOf(area.text) + 1 : split(area.text, 'start', mark, -1).length - 1
}

export function hasAffix(text: string, side: Side, [wanted = null, ...bounds]: PyValue[]): boolean {
  const area = areaOf(text, bounds)
  return (wanted instanceof Tuple ? wanted.items : [wanted]).some((one) => {
    const affix = needText(one)
    return side === 'start' ? area?.text.startsWith(affix) : area?.text.endsWith(affix)
  })
}

/** The part that the arguments `start` and `end` leave to search, or undefined if they cross. */
function areaOf(text: string, [from = null, to = null]: PyValue[]): { text: string; start: number } | undefined {
  if (from === null && to === null) return { text, start: 0 }
  const length = lengthOf(text)
  const place = (index: number): number => (index < 0 ? Math.max(0, index + length) : index)
  const start = from === null ? 0 : place(needInt(from))
  const end = to === null ? length : Math.min(length, place(needInt(to)))
  return start > end ? undefined : { text: sliceText(text, start, end), start }
}

function splitSomeWords(text: string, side: Side, most: number): string[] {
  const words: string[] = []
  let rest = strip(text, side)
  while (rest !== '' && words.length < most) {
    let length = 0
    while (length < rest.length && !isSpace(rest.at(side === 'start' ? length : -length - 1) as string)) length++
    words.push(account(side === 'start' ? rest.slice(0, length) : rest.slice(-length)))
    rest = strip(side === 'start' ? rest.slice(length) : rest.slice(0, -length), side)
  }
  if (rest !== '') words.push(rest)
  return side === 'start' ? words : words.reverse()
}

function needSeparator(value: PyValue): string {
  return needText(value) || fail('the separator is empty', { hint: 'for single characters, use "| list"' })
}
