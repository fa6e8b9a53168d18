import { withDeadline } from '../../shared/deadline.js'
import { type Injection, placeOf } from '../../shared/edit-rule.js'
import { TplError } from '../../shared/errors.js'
import { compileRegex, withLineEnds } from '../../shared/text.js'
import { remember } from '../remember.js'
import { searcherOf } from './search.js'

export interface Span {
  start: number
  end: number
}

const REGEX_MS = 1000

/** The marker's matches, the one that the edit means first. Line ends make no difference. */
export function matchesOf(text: string, edit: Injection): Span[] {
  const { marker = '', regex, last, where } = edit
  return remember(text, `matches ${placeOf(edit)}`, () => {
    const spans = regex
      ? inAnyLineEnds(text, (plain) => regexMatches(plain, edit))
      : occurrences(text, where === 'replace' ? marker : marker.replace(/\r?\n$/, ''))
    return last ? spans.reverse() : spans
  })
}

export function occurrences(text: string, sought: string): Span[] {
  const wanted = withLineEnds(sought, '\n')
  if (wanted === '') return [{ start: 0, end: 0 }]
  return inAnyLineEnds(text, (plain) => {
    const spans: Span[] = []
    for (const start of remember(text, 'searcher', () => searcherOf(plain))(wanted)) {
      if (start >= (spans.at(-1)?.end ?? 0)) spans.push({ start, end: start + wanted.length })
    }
    return spans
  })
}

export function holdsMarker(text: string, edit: Injection): boolean {
  return Boolean(edit.marker) && matchesOf(text, edit).length > 0
}

export function noMarker({ marker, regex, where, at }: Injection, file: string): TplError {
  const purpose = where === 'replace' ? 'text' : where === 'into' ? 'list' : 'lines'
  const [problem, hint] = regex
    ? [`nothing that matches the regex "${marker}"`, 'mend the regex, or the file; ^ and $ match at each line']
    : [
        `no line with the marker "${marker}"`,
        `add that text to the file where the new ${purpose} should go; the match is literal`,
      ]
  return new TplError('edit-failed', `${file} has ${problem}`, { at, hint })
}

/** Counts from 0. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length - 1
}

/** The regex is a stranger's, and could take years to fail. */
function regexMatches(text: string, { marker = '', at }: Injection): Span[] {
  const regex = compileRegex(marker, 'gm', at)
  return withDeadline(
    REGEX_MS,
    () => Array.from(text.matchAll(regex), ({ 0: match, index }) => ({ start: index, end: index + match.length })),
    () => {
      const hint = 'avoid nested repeats such as (a+)+'
      throw new TplError('limit', `the regex "${marker}" ran over the time limit of 1 s`, { at, hint })
    },
  )
}

/** Searches the text with plain line ends, and gives offsets in the text as it is. */
function inAnyLineEnds(text: string, search: (plain: string) => Span[]): Span[] {
  const { plain, shifts } = remember(text, 'plain', () => ({
    plain: withLineEnds(text, '\n'),
    shifts: Array.from(text.matchAll(/\r\n/g), ({ index }, count) => index - count),
  }))
  if (shifts.length === 0) return search(text)
  let passed = 0
  const restored = (offset: number): number => {
    while ((shifts[passed] ?? Infinity) < offset) passed++
    return offset + passed
  }
  return search(plain).map(({ start, end }) => ({ start: restored(start), end: restored(end) }))
}
