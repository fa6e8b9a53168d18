import type { Edit } from '../shared/edit-rule.js'
import { TplError } from '../shared/errors.js'
import { decodeText, encodeText, toBuffer } from '../shared/text.js'
import { append, inject, isInjected, swapInjected } from './inject.js'
import { merge, presentKeys, unmerge } from './merge-keys.js'

/** A file's bytes after its edits. `bytes` is missing if there is no such file yet. */
export function applyEdits(bytes: string | Uint8Array | undefined, edits: Edit[], file: string): Buffer {
  return editText(bytes, file, (original) =>
    edits.reduce((text, edit, index) => {
      if (edit.kind === 'merge') return merge(text, edit, file)
      if (edit.kind === 'append') return append(text, edit.content)
      if (bytes !== undefined || edits.slice(0, index).some(({ kind }) => kind !== 'inject')) {
        return inject(text, edit, file)
      }
      throw new TplError('edit-failed', `cannot inject into ${file}: it does not exist`, {
        at: edit.at,
        hint: 'run tpl on the folder that has it (-d); a group can add an empty node "./name:" to create it',
      })
    }, original),
  )
}

/** The parts of an edit that a file already has. They are the user's, so taking the edit back must spare them. */
export function alreadyPresent(bytes: Uint8Array, edit: Edit, file: string): string[] {
  const { text } = decodeText(toBuffer(bytes), file)
  if (edit.kind === 'merge') return presentKeys(text, edit, file)
  return edit.kind === 'inject' && isInjected(text, edit) ? [''] : []
}

/** Takes an earlier edit out, but for its `spared` parts, and puts its successor in. */
export function replaceEdit(
  bytes: Uint8Array,
  earlier: Edit & { spared: string[] },
  successor: Edit | undefined,
  file: string,
): Buffer {
  const without = editText(bytes, file, (text) => {
    if (earlier.kind === 'merge') return unmerge(text, earlier, successor, earlier.spared, file)
    if (earlier.kind !== 'inject' || earlier.spared.length > 0) return text
    const staysInPlace =
      successor?.kind === 'inject' && earlier.where === successor.where && earlier.marker === successor.marker
    return swapInjected(text, earlier, staysInPlace ? successor.content : '')
  })
  return successor ? applyEdits(without, [successor], file) : without
}

function editText(bytes: string | Uint8Array | undefined, file: string, change: (text: string) => string): Buffer {
  const original = toBuffer(bytes ?? '')
  const { text, encoding } = decodeText(original, file)
  const changed = change(text)
  return changed === text ? original : toBuffer(encodeText({ text: changed, encoding }))
}
