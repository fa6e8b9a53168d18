import { haveOnePlace, type Injection } from '../../shared/edit-rule.js'
import { TplError } from '../../shared/errors.js'
import { hanging, marginAt } from '../formats/lines.js'
import { type Splice, spliced } from '../splice.js'
import { type Form, skipNote, WHOLE } from './form.js'
import { lineAt, matchesOf, noMarker, occurrences, type Span } from './marker.js'
import { bare, earlierSwap, isMade, ownCopy, wingsIn, wingsOf } from './replaced.js'

/** `replace`: the content takes the place of one match. */
export const replaceForm: Form = {
  apply(text, given, { file, original = text, onNote }) {
    const edit = laidOut(text, given)
    const [match, second] = matchesOf(text, edit)
    if (isMade(text, edit, match)) return text
    if (!match) throw noMarker(edit, file)
    const wing = wingsIn(text, edit, match)?.find(Boolean)
    if (wing) {
      const isAlone = !edit.peers?.some((peer) => haveOnePlace(peer, edit) && peer.content !== given.content)
      if (isAlone) onNote?.(skipNote(file, lineAt(text, wing.start) + 1, edit))
      return text
    }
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
    return isMade(text, edit, match) || (match && (wingsIn(text, edit, match) || earlierSwap(text, edit, match)))
      ? [WHOLE]
      : []
  },
  removal(text, edit, next) {
    const splices = wingSplices(text, edit, next)
    // New text right at the marker would have no order among that of other edits.
    return splices?.some((one) => one.start === one.end && one.text) ? undefined : splices
  },
  swap(text, edit, next) {
    const splices = wingSplices(text, edit, next)
    if (splices) return spliced(text, splices)
    // What a regex matched was the user's, and no record keeps it.
    const content = next ?? (edit.regex ? undefined : edit.marker)
    const copy = ownCopy(text, laidOut(text, edit))
    if (content === undefined || !copy) return text
    return swapped(text, copy, edit.indent && next ? hanging(next, marginAt(text, copy.start)) : content)
  },
}

/** For content that keeps its marker: puts what `next` has around the marker in the place of what the content has. */
function wingSplices(text: string, edit: Injection, next: string | undefined): Splice[] | undefined {
  const [match] = matchesOf(text, edit)
  if (!match) return undefined
  const wings = wingsIn(text, laidOut(text, edit), match)
  const nextWings = next === undefined ? ['', ''] : wingsOf(laidOut(text, { ...edit, content: next }), text, match)
  const empty = [match.start, match.end].map((at) => ({ start: at, end: at }))
  return nextWings && wings?.map((wing, side) => ({ ...(wing ?? (empty[side] as Span)), text: nextWings[side] ?? '' }))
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

/** A block of YAML or a template file ends in a line end, which is meant only where the match has one too. */
function swapped(text: string, match: Span, content: string): string {
  return spliced(text, [
    { ...match, text: text.slice(match.start, match.end).endsWith('\n') ? content : bare(content) },
  ])
}
