import { type Edit, type Merge, withPeers } from '../shared/edit-rule.js'
import { TplError } from '../shared/errors.js'
import { decodeText, encodeText, lineEndOf, toBuffer, withLineEnds } from '../shared/text.js'
import type { Target } from './inject/form.js'
import { inject, injectedParts, takeOut } from './inject/inject.js'
import { sharedParts } from './merge/compare.js'
import { contentOf, joined } from './merge/content.js'
import { merge, mergedParts, unmerge } from './merge/merge.js'

/** A file's bytes after its edits. `bytes` is missing if there is no such file yet. */
export function applyEdits(
  bytes: string | Uint8Array | undefined,
  edits: Edit[],
  file: string,
  onNote?: Target['onNote'],
): Buffer {
  const [first] = edits
  if (bytes === undefined && first?.kind === 'inject') {
    throw new TplError('edit-failed', `cannot inject into ${file}: it does not exist`, {
      at: first.at,
      hint: 'run tpl on the folder that has it (-d); a group can add an empty node "./name:" to create it',
    })
  }
  return editText(bytes, file, (original) =>
    inBatches(first?.peers ? edits : withPeers(edits)).reduce((text, batch) => {
      if (Array.isArray(batch)) return merge(text, joined(batch), file)
      return batch.kind === 'inject' ? inject(text, batch, { file, original, onNote }) : append(text, batch.content)
    }, original),
  )
}

/** The parts of an edit that a file already has. They are the user's, so taking the edit back must spare them. */
export function alreadyPresent(bytes: Uint8Array, edit: Edit, file: string): string[] {
  const text = withLf(decodeText(toBuffer(bytes), file).text)
  if (edit.kind === 'merge') return mergedParts(text, edit, file).map(({ name }) => name)
  return edit.kind === 'inject' ? injectedParts(text, edit, file) : []
}

/** Takes an earlier edit out, but for its `spared` parts, and puts its successor in. */
export function replaceEdit(
  bytes: Uint8Array,
  earlier: Edit & { spared: string[] },
  successor: Edit | undefined,
  file: string,
): Buffer {
  if (earlier.kind === 'merge' && successor?.kind === 'merge') {
    return editText(bytes, file, (text) => {
      const own = mergedParts(text, earlier, file).filter(
        ({ name, isSame }) => isSame && !earlier.spared.includes(name),
      )
      const kept = sharedParts(contentOf(successor), contentOf(earlier)).map(({ name }) => name)
      const rest = unmerge(text, earlier, [...earlier.spared, ...kept], file)
      return merge(
        rest,
        successor,
        file,
        own.map(({ name }) => name),
      )
    })
  }
  const without = editText(bytes, file, (text) => {
    if (earlier.kind === 'merge') return unmerge(text, earlier, earlier.spared, file)
    return earlier.kind === 'inject'
      ? takeOut(text, earlier, successor?.kind === 'inject' ? successor : undefined, file)
      : text
  })
  return successor ? applyEdits(without, [successor], file) : without
}

/** Whether two versions of a file differ only in how they spell what an edit merges. */
export function hasSameData(one: Buffer, other: Buffer, edit: Merge, file: string): boolean {
  const [first, second] = [one, other].map((bytes) =>
    mergedParts(withLf(decodeText(bytes, file).text), edit, file).map(({ name, isSame }) => `${name} ${isSame}`),
  )
  return String(first) === String(second)
}

export function editText(
  bytes: string | Uint8Array | undefined,
  file: string,
  change: (text: string) => string,
): Buffer {
  const original = toBuffer(bytes ?? '')
  const { text, encoding } = decodeText(original, file)
  const changed = hasOnlyCr(text) ? withLineEnds(change(withLf(text)), '\r') : change(text)
  return changed === text ? original : toBuffer(encodeText({ text: changed, encoding }))
}

/** The line end of old Macs, which the edits would not take for one. */
function hasOnlyCr(text: string): boolean {
  return text.includes('\r') && !text.includes('\n')
}

function withLf(text: string): string {
  return hasOnlyCr(text) ? text.replaceAll('\r', '\n') : text
}

/** Merges in a row are made as one, so that the file is parsed once. */
function inBatches(edits: Edit[]): (Edit | [Merge, ...Merge[]])[] {
  const batches: ReturnType<typeof inBatches> = []
  for (const edit of edits) {
    const last = batches.at(-1)
    if (edit.kind !== 'merge') batches.push(edit)
    else if (Array.isArray(last) && last[0].format === edit.format && !last[0].onlyAdds === !edit.onlyAdds)
      last.push(edit)
    else batches.push([edit])
  }
  return batches
}

/** Shorthand's `<<` adds a line on every run, like the shell's `>>`. */
function append(text: string, content: string): string {
  const lineEnd = lineEndOf(text)
  return text + (text === '' || text.endsWith('\n') ? '' : lineEnd) + withLineEnds(content, lineEnd)
}
