import { type Injection, placeOf } from '../../shared/edit-rule.js'
import { splitLines } from '../../shared/text.js'
import { remember } from '../remember.js'
import { type Anchor, linesFrom } from './anchor.js'
import { checkWords, isProgram } from './code-tokens.js'
import { enclosuresOf } from './enclosures.js'
import { holdsMarker } from './marker.js'
import { reachOf } from './reach.js'
import { searcherOf } from './search.js'

/** Some lines of a file. The end is exclusive. */
export interface Copy {
  start: number
  end: number
}

const KEYS = { trimmed: (line: string): string => `${line.trim()}\n`, words: wordsOf }

/** The copy of an edit's lines that counts as already there. A formatter may have been at it. */
export function findLines(
  lines: string[],
  anchor: Anchor | undefined,
  edit: Injection,
  file: string,
): Copy | undefined {
  const own = splitLines(edit.content)
  const among = (all: Copy[]): Copy | undefined => {
    const copies = anchor ? withoutSetApart(all, lines, anchor, edit, file) : all
    // Content that holds the marker becomes a match for it, so then the marker says nothing.
    if (!anchor || copies.length === 0 || holdsMarker(edit.content, edit)) return copies[0]
    const distanceOf = ({ start, end }: Copy): number => (anchor.looksUp ? anchor.line - end : start - anchor.line)
    const nearest = (anchor.looksUp ? copies.toReversed() : copies).find((copy) => distanceOf(copy) >= 0)
    if (nearest && (distanceOf(nearest) === 0 || distanceOf(nearest) <= reachOf(lines, anchor, edit, file)))
      return nearest
    return copies.find((copy) => distanceOf(copy) < 0 && isLeftBehind(lines, anchor, copy, edit))
  }
  return among(copiesBy(lines, own, 'trimmed')) ?? (isProgram(file) ? among(copiesBy(lines, own, 'words')) : undefined)
}

/** Whether anything but the run's own lines stands between the marker and the copy. Sorted lines may go anywhere. */
export function isFarOff(lines: string[], anchor: Anchor | undefined, copy: Copy, edit: Injection): boolean {
  if (!anchor) return true
  const own = linesOfRun(edit)
  const isInTheWay = (line: string): boolean =>
    edit.sorted
      ? line.trim() === ''
      : line.trim() !== '' && !own.has(line.trim()) && !(edit.last && holdsMarker(line, edit))
  const looksUp = copy.end < anchor.line
  const distance = looksUp ? anchor.line - copy.end : copy.start - anchor.line
  if (distance <= 0) return false
  const side = linesFrom(lines, { ...anchor, looksUp })
  const sideInRun = remember(side, own, () => ({}))
  const nearest = remember(sideInRun, `${edit.sorted} ${placeOf(edit)}`, () => side.findIndex(isInTheWay))
  return nearest >= 0 && nearest < distance
}

export function linesOfRun({ peers = [] }: Injection): Set<string> {
  return remember(
    peers,
    'lines',
    () => new Set(peers.flatMap(({ content }) => splitLines(content).map((line) => line.trim()))),
  )
}

/** Lines in a comment or string do no work, and those deeper in a list are not its items. */
function withoutSetApart(copies: Copy[], lines: string[], anchor: Anchor, edit: Injection, file: string): Copy[] {
  return copies.filter((copy) => {
    if (!isProgram(file) || !isFarOff(lines, anchor, copy, edit)) return true
    const enclosures = enclosuresOf(lines, file)
    const [own, other] = [enclosures[anchor.line], enclosures[copy.start]]
    if (!other || other === own) return true
    return other.opener.kind === 'code' && (own?.opener.text !== '[' || holdsMarker(edit.content, edit))
  })
}

/** The copy stands at a match that was the marker until another one came, such as a new last import. */
function isLeftBehind(lines: string[], anchor: Anchor, copy: Copy, edit: Injection): boolean {
  const own = linesOfRun(edit)
  const isMatch = (line: string): boolean => holdsMarker(line, edit)
  const isOwn = (line: string): boolean => line.trim() === '' || own.has(line.trim())
  const beyond = anchor.looksUp ? lines.slice(copy.end) : lines.slice(0, copy.start).reverse()
  const formerMarker = beyond.find((line) => !isOwn(line) || isMatch(line))
  return (
    formerMarker !== undefined &&
    isMatch(formerMarker) &&
    linesBetween(lines, anchor, copy).every((line) => isOwn(line) || isMatch(line))
  )
}

function linesBetween(lines: string[], { line }: Anchor, { start, end }: Copy): string[] {
  return [...lines.slice(line, start), ...lines.slice(end, line)]
}

/** The runs of whole lines whose keys, one after the other, are those of `sought`. */
function copiesBy(lines: string[], sought: string[], kind: keyof typeof KEYS): Copy[] {
  const wanted = sought.map(KEYS[kind]).join('')
  // Each key ends in this. With one in front as well, the index can look up a copy's first word.
  const gap = kind === 'words' ? ' ' : '\n'
  const { search, starts, ends } = remember(lines, kind, () => {
    const [starts, ends] = [new Map<number, number>(), new Map<number, number>()]
    let text = gap
    for (const [index, key] of lines.map(KEYS[kind]).entries()) {
      if (key === '') continue
      starts.set(text.length - 1, index)
      text += key
      ends.set(text.length - 1, index + 1)
    }
    return { search: searcherOf(text), starts, ends }
  })
  return (wanted ? search(gap + wanted) : []).flatMap((at) => {
    const [start, end] = [starts.get(at), ends.get(at + wanted.length)]
    return start === undefined || end === undefined ? [] : { start, end }
  })
}

/** All that is left of a line of code without its layout, commas, semicolons and choice of quotes. */
export function wordsOf(line: string): string {
  checkWords(line)
  return line
    .replace(/[,;]/g, ' ')
    .replace(/['`]/g, '"')
    .replace(/\s*(\w+|\S)\s*/g, '$1 ')
    .trimStart()
}
