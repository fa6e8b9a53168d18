import { haveOnePlace, type Injection } from '../../shared/edit-rule.js'
import { collect } from '../../shared/errors.js'
import { type Form, type Target, WHOLE } from './form.js'
import { intoForm } from './into.js'
import { linesForm } from './lines.js'
import { holdsMarker, occurrences } from './marker.js'
import { oneForEachPlace } from './reach.js'
import { replaceForm } from './replace.js'

/** Puts an edit's content into a text, unless it has it already. */
export function inject(text: string, edit: Injection, target: Target): string {
  if (isRuledOut(text, edit) || isThereWithLaterEdits(text, edit, target.file)) return text
  return formOf(edit).apply(text, edit, target)
}

export function injectedParts(text: string, edit: Injection, file: string): string[] {
  return isRuledOut(text, edit) ? [WHOLE] : formOf(edit).presentParts(text, edit, file)
}

/** Takes an injection out, but for its `spared` parts. A successor at the same marker gets its place. */
export function takeOut(
  text: string,
  edit: Injection & { spared: string[] },
  successor: Injection | undefined,
  file: string,
): string {
  if (edit.spared.includes(WHOLE)) return text
  const staysInPlace =
    successor &&
    (haveOnePlace(edit, successor) || (edit.where === 'replace' && successor.where === 'replace' && edit.regex)) &&
    !edit.indent === !successor.indent
  return formOf(edit).swap(text, edit, staysInPlace ? successor.content : undefined, file)
}

export function formOf({ where }: Injection): Form {
  return where === 'into' ? intoForm : where === 'replace' ? replaceForm : linesForm
}

function isRuledOut(text: string, { unless }: Injection): boolean {
  return Boolean(unless) && occurrences(text, unless as string).length > 0
}

export function holdsOtherMarker(edit: Injection): boolean {
  return oneForEachPlace(edit.peers ?? []).some((peer) => !haveOnePlace(peer, edit) && holdsMarker(edit.content, peer))
}

/** A later edit of the run may have its marker in this one's content, which then never stands in the file as it is. */
function isThereWithLaterEdits(text: string, edit: Injection, file: string): boolean {
  const { peers = [] } = edit
  if (!holdsOtherMarker(edit)) return false
  const own = peers.findIndex((peer) => haveOnePlace(peer, edit) && peer.content === edit.content)
  const inner = peers.slice(own + 1).filter((peer) => !haveOnePlace(peer, edit) && holdsMarker(edit.content, peer))
  const content = inner.reduce(
    (some, peer) => collect([], () => formOf(peer).apply(some, peer, { file })) ?? some,
    edit.content,
  )
  if (content === edit.content) return false
  const parts = collect([], () => formOf(edit).presentParts(text, { ...edit, content }, file)) ?? []
  return parts.length > 0
}
