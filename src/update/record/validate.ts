import { isWritten } from '../../edit/written.js'
import { COMMIT_ID, isGitSource } from '../../registry/git/source.js'
import { INJECT_PLACES, MERGE_FORMATS } from '../../shared/edit-rule.js'
import { isListOf, isObject, isOptional, isText, parseOrNothing } from '../../shared/json.js'
import { CLOCK_FORMAT } from '../../shared/moment.js'
import type { BaseEdit, BaseEntry } from './base.js'
import { type Generation, type GroupRef, OPEN_REASONS, type Open } from './generation.js'
import { isTrackable } from './trackable.js'

/** A record comes with a cloned project, so nothing in it is taken on trust. */

type Data = Record<string, unknown>

export function hasMoment(data: Data): data is Data & { clock: string; seed: string } {
  return isText(data.seed) && isText(data.clock) && CLOCK_FORMAT.test(data.clock)
}

export function isGroupRef(ref: unknown): ref is GroupRef {
  if (!isObject(ref) || !isText(ref.name) || !isText(ref.source) || !areTexts(ref.registry, ref.version)) return false
  const { origin } = ref
  return (
    origin === undefined ||
    (isObject(origin) &&
      isText(origin.url) &&
      isGitSource(origin.url) &&
      isText(origin.commit) &&
      COMMIT_ID.test(origin.commit) &&
      areTexts(origin.folder, origin.spec, origin.ref, origin.range, origin.tag, origin.date))
  )
}

export function isAnswersNote(note: unknown): note is NonNullable<Generation['answers']> {
  return (
    isObject(note) &&
    isText(note.file) &&
    isTrackable(note.file) &&
    areTexts(note.commit) &&
    isListOf(note.behind ?? [], isText)
  )
}

export function isEntry(entry: unknown): entry is BaseEntry {
  return (
    isPlaced(entry) &&
    ['file', 'dir', 'link'].includes(String(entry.type)) &&
    areTexts(entry.hash, entry.text, entry.target, entry.recipe, entry.formatting) &&
    isOptional(entry.mode, 'number') &&
    (entry.raw === undefined || (isObject(entry.raw) && areTexts(entry.raw.hash, entry.raw.text)))
  )
}

export function isEdit(edit: unknown): edit is BaseEdit {
  return (
    isPlaced(edit) &&
    isText(edit.content) &&
    isListOf(edit.spared, isText) &&
    isOptional(edit.order, 'number') &&
    areTexts(edit.marker, edit.follows, edit.unless) &&
    (edit.kind === 'merge'
      ? MERGE_FORMATS.some((format) => format === edit.format) &&
        (!edit.isTree || isWritten(parseOrNothing(edit.content)))
      : edit.kind === 'inject' && INJECT_PLACES.some((place) => place === edit.where))
  )
}

export function isOpen(open: unknown): open is Open {
  return (
    isObject(open) &&
    isText(open.path) &&
    OPEN_REASONS.some((reason) => reason === open.reason) &&
    isListOf(open.candidates ?? [], isText)
  )
}

function isPlaced(item: unknown): item is Data {
  const isDraw = (hex: unknown): boolean => isText(hex) && /^[0-9a-f]{32}$/.test(hex)
  return (
    isObject(item) &&
    isText(item.path) &&
    isText(item.id) &&
    areTexts(item.groupPath) &&
    isListOf(item.draws ?? [], isDraw)
  )
}

/** Each may also be absent. */
function areTexts(...values: unknown[]): boolean {
  return values.every((value) => isOptional(value, 'string'))
}
