import type { Injection } from '../../shared/edit-rule.js'
import { TplError } from '../../shared/errors.js'
import { columnOf, endOfLine, hanging, marginAt } from '../formats/lines.js'
import { spliced } from '../splice.js'
import { type Form, skipNote, WHOLE } from './form.js'
import { lineAt, matchesOf, noMarker, occurrences, type Span } from './marker.js'

/** `replace`: the content takes the place of one match. */
export const replaceForm: Form = {
  apply(text, given, { file, original = text, onNote }) {
    const edit = laidOut(text, given)
    const [match, second] = matchesOf(text, edit)
    if (isMade(text, edit, match)) return text
    if (!match) throw noMarker(edit, file)
    // What another edit of this run has put in is no sign of an earlier run.
    const twin = earlierSwap(text, edit, match)
    if (twin && occurrences(original, bare(edit.content)).length > 0) {
      onNote?.(skipNote(file, lineAt(text, twin.start) + 1, edit))
      return text
    }
    const result = swapped(text, match, edit.content)
    const [next] = matchesOf(result, edit)
    if (!next || isMade(result, edit, next) || earlierSwap(result, edit, next)) return result
    const lines = [match, second ?? match].map(({ start }) => lineAt(text, start) + 1)
    const message = `a second run would replace "${edit.marker}" in ${file} again: it matches on lines ${lines.join(' and ')}`
    throw new TplError('edit-failed', message, {
      at: edit.at,
      hint: 'make the marker longer, so that it matches once, or add unless: with a text that the content has',
    })
  },
  presentParts(text, given) {
    const edit = laidOut(text, given)
    const [match] = matchesOf(text, edit)
    return isMade(text, edit, match) || (match && earlierSwap(text, edit, match)) ? [WHOLE] : []
  },
  swap(text, edit, next) {
    // What a regex matched was the user's, and no record keeps it.
    const content = next ?? (edit.regex ? undefined : edit.marker)
    const [copy, rival] = edit.content === '' ? [] : copiesOf(text, laidOut(text, edit))
    if (content === undefined || !copy || rival) return text
    return swapped(text, copy, edit.indent && next ? hanging(next, marginAt(text, copy.start)) : content)
  },
}

/** With `indent`, the content's later lines are indented like the line on which it stands, or is to stand. */
function laidOut(text: string, edit: Injection): Injection {
  if (!edit.indent) return edit
  const at = ({ start }: Span): string => hanging(edit.content, marginAt(text, start))
  const made = occurrences(text, edit.content.split('\n')[0] ?? '')
    .map(at)
    .find((content) => occurrences(text, bare(content)).length > 0)
  return { ...edit, content: made ?? matchesOf(text, edit).map(at)[0] ?? edit.content }
}

/** The match is gone, or is part of the content. */
function isMade(text: string, edit: Injection, match: Span | undefined): boolean {
  if (bare(edit.content) === '') return !match
  const copies = occurrences(text, bare(edit.content))
  const end = match && match.start + bare(text.slice(match.start, match.end)).length
  return copies.some((copy) => !match || (copy.start <= match.start && copy.end >= (end ?? 0)))
}

/** Of several matches a run swaps the first. The next run knows that by the content, on a line like the next match's. */
function earlierSwap(text: string, edit: Injection, match: Span): Span | undefined {
  if (bare(edit.content) === '') return undefined
  const shapeAround = ({ start, end }: Span): string =>
    `${text.slice(start - columnOf(text, start), start)}\0${text.slice(end, endOfLine(text, end))}`.replace(
      /[\w\s]+/g,
      '',
    )
  return occurrences(text, bare(edit.content)).find((copy) =>
    edit.last ? copy.start >= match.end : copy.end <= match.start && shapeAround(copy) === shapeAround(match),
  )
}

/** Where the content stands as a whole word, or else anywhere. */
function copiesOf(text: string, { content }: Injection): Span[] {
  const all = occurrences(text, bare(content))
  const whole = all.filter(({ start, end }) => !/\w/.test(text.charAt(start - 1) + text.charAt(end)))
  return whole.length > 0 ? whole : all
}

/** A block of YAML or a template file ends in a line end, which is meant only where the match has one too. */
function swapped(text: string, match: Span, content: string): string {
  return spliced(text, [
    { ...match, text: text.slice(match.start, match.end).endsWith('\n') ? content : bare(content) },
  ])
}

function bare(text: string): string {
  return text.replace(/\r?\n$/, '')
}
