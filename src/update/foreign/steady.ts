import { bytesOf } from '../../render/plan/content.js'
import type { Effects } from '../../render/plan/plan.js'
import { hashOf } from '../../shared/hash.js'
import { splitLines } from '../../shared/text.js'
import type { Pair } from '../pair.js'
import { type BaseEntry, type Content, contentOf, groupPathOf, textOf } from '../record/base.js'

/**
 * A hook that draws a key draws another one each time, and an update must not replace the project's. What is drawn
 * shows in a second run: it differs again, where a checksum or a version does not.
 */

/** Whether the hooks have written something to a file that they did not write last time. */
export function mayHaveDrawn({ old, next }: Pair): boolean {
  if (next?.type !== 'file' || !old || old.hash === next.hash) return false
  if (old.formatting !== next.formatting || !/^(?:changed|added)$/.test(next.formatting ?? '')) return false
  const known = new Set([...linesOf(old), ...linesOf(next.raw)])
  return next.text === undefined || linesOf(next).some((line) => !known.has(line))
}

export function keepDrawn(pairs: Pair[], again: Effects, warnings: string[]): void {
  for (const pair of pairs.filter(mayHaveDrawn)) {
    const { old, next, planned } = pair as Required<Pair>
    const second = again.get(groupPathOf(next))
    if (second?.type !== 'file' || hashOf(bytesOf(second)) === next.hash) continue
    const lines = withOldLines(old, next, splitLines(textOf(second) ?? ''))
    if (!lines && !next.raw) {
      pair.next = { ...next, hash: old.hash, text: old.text }
      continue
    }
    if (!lines) warnings.push(`the hooks have drawn new random values in ${next.path}: look at it before you commit`)
    const text = lines?.join('') ?? next.text
    if (text === undefined) continue
    pair.next = { ...next, ...contentOf(text) }
    pair.planned = { ...planned, content: Buffer.from(text, 'latin1'), copyFrom: undefined }
  }
}

/** The new lines, with the recorded one for each that was drawn. Nothing if the drawn ones cannot be told. */
function withOldLines(old: BaseEntry, next: BaseEntry, second: string[]): string[] | undefined {
  const lines = linesOf(next)
  if (lines.length === 0 || lines.length !== second.length) return undefined
  const staying = new Set([...lines, ...linesOf(old.raw)])
  const spare = linesOf(old).filter((line) => !staying.has(line))
  let isNew = false
  const kept = lines.map((line, index) => {
    if (line === second[index]) return line
    const [lead, tail] = frameOf(line, second[index] as string)
    const place = spare.findIndex((one) => one.startsWith(lead) && one.endsWith(tail))
    isNew ||= place < 0
    return place < 0 ? line : (spare.splice(place, 1)[0] as string)
  })
  // With recorded lines left over, a new key may be an old one under another name.
  return isNew && spare.length > 0 && kept.every((line, index) => line === lines[index]) ? undefined : kept
}

/** What two draws of a line have in common at both ends, short of anything that may be the same by chance. */
function frameOf(one: string, other: string): [lead: string, tail: string] {
  let [start, end] = [0, 0]
  while (one[start] === other[start]) start++
  while (end < one.length - start && one.at(-end - 1) === other.at(-end - 1)) end++
  return [one.slice(0, start).replace(/[^\s"'=]*$/, ''), one.slice(one.length - end).replace(/^[^\s"']*/, '')]
}

function linesOf(content: Content | undefined): string[] {
  return splitLines(content?.text ?? '')
}
