import { bounded, checkText } from '../shared/data-limits.js'
import { type Edit, type Injection, type Merge, withPeers } from '../shared/edit-rule.js'
import { TplError } from '../shared/errors.js'
import { rowsOf } from '../shared/grouping.js'
import { MAX_INPUT_BYTES, overLimit } from '../shared/limits.js'
import { type Decoded, decodeText, encodeText, lineEndOf, toBuffer, withLineEnds } from '../shared/text.js'
import type { Target } from './inject/form.js'
import { injectedParts, takeOut } from './inject/inject.js'
import { injectAll } from './inject/inject-all.js'
import { type Swap, swapAll } from './inject/swap-all.js'
import { sharedParts } from './merge/compare.js'
import { contentOf, joined } from './merge/content.js'
import { merge, mergedParts, unmerge } from './merge/merge.js'
import { remember } from './remember.js'

/** A file's bytes after its edits. `bytes` is missing if there is no such file yet. */
export function applyEdits(
  bytes: string | Uint8Array | undefined,
  edits: Edit[],
  file: string,
  onNote?: Target['onNote'],
  onPresent?: Target['onPresent'],
): Buffer {
  const [first] = edits
  if (bytes === undefined && first?.kind === 'inject') {
    throw new TplError('edit-failed', `cannot inject into ${file}: it does not exist`, {
      at: first.at,
      hint: 'run tpl on the folder that has it (-d); a group can add an empty node "./name:" to create it',
    })
  }
  const change = (original: string): string =>
    inBatches(first?.peers ? edits : withPeers(edits)).reduce((text, batch) => {
      const { kind } = batch[0]
      if (kind === 'merge') return merge(text, joined(batch as [Merge, ...Merge[]]), file)
      if (kind === 'inject') return injectAll(text, batch as Injection[], { file, original, onNote, onPresent })
      return batch.reduce((appended, { content }) => append(appended, content), text)
    }, original)
  // Appending reads nothing, so it has no limits.
  return edits.every(({ kind }) => kind === 'append')
    ? changeText(bytes, file, change)
    : editText(bytes, file, change, edits)
}

/** The parts of an edit that a file already has. They are the user's, so taking the edit back must spare them. */
export function alreadyPresent(bytes: Uint8Array, edit: Edit, file: string): string[] {
  if (edit.kind === 'append') return []
  return boundedEdit(toBuffer(bytes), file, [edit], () => {
    const text = withLf(decoded(toBuffer(bytes), file).text)
    return edit.kind === 'merge'
      ? mergedParts(text, edit, file).map(({ name }) => name)
      : injectedParts(text, edit, file)
  })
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

/** Replaces the first `count` of many edits, as `replaceEdit` would one by one. The count may be 0. */
export function replaceEdits(
  bytes: Buffer,
  swaps: Swap[],
  staying: Edit[],
  file: string,
): { content: Buffer; count: number } {
  let count = 0
  const content = editText(bytes, file, (text) => {
    const swapped = swapAll(text, swaps, staying, file)
    count = swapped?.count ?? 0
    return swapped?.text ?? text
  })
  return { content, count }
}

/** Whether two versions of a file differ only in how they spell what an edit merges. */
export function hasSameData(one: Buffer, other: Buffer, edit: Merge, file: string): boolean {
  const [first, second] = [one, other].map((bytes) =>
    mergedParts(withLf(decoded(bytes, file).text), edit, file).map(({ name, isSame }) => `${name} ${isSame}`),
  )
  return String(first) === String(second)
}

export function editText(
  bytes: string | Uint8Array | undefined,
  file: string,
  change: (text: string) => string,
  edits: Edit[] = [],
): Buffer {
  const original = toBuffer(bytes ?? '')
  return boundedEdit(original, file, edits, () => changeText(original, file, change))
}

function boundedEdit<T>(bytes: Buffer, file: string, edits: Edit[], task: () => T): T {
  if (bytes.length > MAX_INPUT_BYTES) throw overLimit('size', { file })
  remember(bytes, 'lines', () => checkText(decoded(bytes, file).text, file))
  for (const { content } of edits) checkText(content, file)
  const length = edits.reduce((sum, { content }) => sum + content.length, bytes.length)
  return bounded({ file }, length, task)
}

function changeText(bytes: string | Uint8Array | undefined, file: string, change: (text: string) => string): Buffer {
  const original = toBuffer(bytes ?? '')
  const { text, encoding } = decoded(original, file)
  const changed = hasOnlyCr(text) ? withLineEnds(change(withLf(text)), '\r') : change(text)
  return changed === text ? original : toBuffer(encodeText({ text: changed, encoding }))
}

function decoded(bytes: Buffer, file: string): Decoded {
  return remember(bytes, 'text', () => decodeText(bytes, file))
}

/** The line end of old Macs, which the edits would not take for one. */
function hasOnlyCr(text: string): boolean {
  return !text.includes('\n') && text.includes('\r')
}

function withLf(text: string): string {
  return hasOnlyCr(text) ? text.replaceAll('\r', '\n') : text
}

/** Edits of one kind in a row are made together, so that the file is not read again for each. */
function inBatches(edits: Edit[]): [Edit, ...Edit[]][] {
  return rowsOf(edits, (edit) => (edit.kind === 'merge' ? `${edit.format} ${!edit.onlyAdds}` : edit.kind))
}

/** Shorthand's `<<` adds a line on every run, like the shell's `>>`. */
function append(text: string, content: string): string {
  const lineEnd = lineEndOf(text)
  return text + (text === '' || text.endsWith('\n') ? '' : lineEnd) + withLineEnds(content, lineEnd)
}
