import { IS_WINDOWS } from '../../shared/disk.js'
import { lineEndOf, withLineEnds } from '../../shared/text.js'
import type { EditPair, Pair } from '../pair.js'
import { type BaseEntry, type Content, contentOf } from '../record/base.js'

/** Some things make a rendering differ from the record though the group is the same. These take them out again. */

/** For a group that git has checked out with other line ends: each text gets those that it was recorded with. */
export function restoreLineEnds(pairs: Pair[], isCrlf: boolean): void {
  const converted = <T extends Content>(content: T, like: Content | undefined): T =>
    content.text === undefined
      ? content
      : { ...content, ...contentOf(withLineEndsOf(like?.text, content.text, isCrlf)) }
  for (const pair of pairs) {
    const { old, next, planned } = pair
    if (!next) continue
    const raw = next.raw && converted(next.raw, old?.raw ?? old)
    pair.next = { ...converted(next, next.raw || !old?.raw ? old : old.raw), raw }
    if (old && planned && !next.isSecret && pair.next.text !== next.text) {
      pair.planned = { ...planned, content: Buffer.from(pair.next.text ?? '', 'latin1'), copyFrom: undefined }
    }
  }
}

export function restoreEditLineEnds(edits: EditPair[]): void {
  for (const pair of edits) {
    const { old, next } = pair
    if (old && next) pair.next = { ...next, content: withLineEndsOf(old.content, next.content, false) }
  }
}

/** For Windows, whose disks have no run bits: each file keeps the one that it was recorded with, but for a `$mode`. */
export function restoreRunBits(pairs: Pair[]): void {
  for (const pair of pairs) {
    const { old, next } = pair
    if (!old || next?.type !== 'file' || old.mode !== undefined || next.mode !== undefined) continue
    const raw = next.raw && { ...next.raw, executable: (old.raw ?? old).executable }
    pair.next = { ...next, executable: old.executable, raw }
  }
}

/** For a run without `hooks.format`: what the group renders as it did before is as the formatters left it then. */
export function restoreFormatting(pairs: Pair[]): void {
  for (const pair of pairs) {
    const { old, next } = pair
    if (old?.formatting === 'added' && !next) pair.next = old
    if (!old?.formatting || old.formatting === 'added' || !next || !isSameRaw(old, next)) continue
    const { hash, text, executable, formatting, raw } = old
    pair.next = { ...next, hash, text, executable, formatting, raw }
    if (pair.planned && !next.isSecret && text !== undefined) {
      pair.planned = { ...pair.planned, content: Buffer.from(text, 'latin1'), copyFrom: undefined }
    }
  }
}

function isSameRaw(old: BaseEntry, next: BaseEntry): boolean {
  const raw = old.raw ?? old
  return raw.hash === next.hash && (IS_WINDOWS || raw.executable === next.executable)
}

function withLineEndsOf(like: string | undefined, text: string, isCrlf: boolean): string {
  if (like !== undefined && withLineEnds(text, '\n') === withLineEnds(like, '\n')) return like
  if (like?.includes('\n')) return withLineEnds(text, lineEndOf(like))
  return withLineEnds(text, isCrlf ? '\r\n' : '\n')
}
