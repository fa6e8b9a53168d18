import type { Plan } from '../../render/plan/plan.js'
import { splitLines } from '../../shared/text.js'
import type { Pair } from '../pair.js'
import { type BaseEntry, contentOf } from '../record/base.js'

/** A difference that is shorter, or has a space in it, is not taken for a random one. */
const SHORTEST_TOKEN = 12

/**
 * A hook that draws a key draws another one each time, and an update must not replace the project's.
 */
export function keepDrawnTokens(pairs: Pair[], { foreign, origin }: Plan): void {
  // What stands in the hooks' own code or in a value was not drawn.
  const known = JSON.stringify([foreign?.hooks, origin?.values])
  for (const pair of pairs) {
    const { old, next, planned } = pair
    if (!planned || !next?.formatting || old?.formatting !== next.formatting) continue
    if (old.text === undefined || next.text === undefined || old.text === next.text) continue
    const text = (next.raw ? inPlaceholders : inWholeFile)(old, next, known)
    pair.next = { ...next, ...contentOf(text) }
    pair.planned = { ...planned, content: Buffer.from(text, 'latin1'), copyFrom: undefined }
  }
}

/** In a file of the template, only a line that took the place of one of its own can hold a key. */
function inPlaceholders(old: BaseEntry, next: BaseEntry, known: string): string {
  const [olds, oldRaws, nexts, nextRaws] = [old, old.raw, next, next.raw].map(
    (one) => new Set(splitLines(one?.text ?? '')),
  ) as [Set<string>, Set<string>, Set<string>, Set<string>]
  const spare = new Set([...olds].filter((line) => !oldRaws.has(line) && !nexts.has(line)))
  const replaced = [...nextRaws].filter((line) => !nexts.has(line))
  const kept = new Map<string, string>()
  for (const line of [...nexts].filter((one) => !olds.has(one) && !nextRaws.has(one))) {
    const earlier = [...spare].find((one) => {
      const lead = leadOfToken(one, line, known)
      return lead !== undefined && replaced.some((raw) => raw.startsWith(lead) && raw.length !== line.length)
    })
    if (earlier !== undefined && spare.delete(earlier)) kept.set(line, earlier)
  }
  return splitLines(next.text ?? '')
    .map((line) => kept.get(line) ?? line)
    .join('')
}

/** A file that the hook wrote is the same one if nothing but tokens differs. In a lock file, versions would too. */
function inWholeFile({ text: before = '' }: BaseEntry, { text: after = '' }: BaseEntry, known: string): string {
  const [olds, nexts] = [splitLines(before), splitLines(after)]
  const isAlike = (line: string, index: number): boolean =>
    line === nexts[index] || leadOfToken(line, nexts[index] ?? '', known) !== undefined
  return olds.length === nexts.length && olds.every(isAlike) ? before : after
}

/** What stands before the one token in which two lines differ; nothing if they differ in another way. */
function leadOfToken(old: string, next: string, known: string): string | undefined {
  if (old.length !== next.length) return undefined
  let [start, end] = [0, next.length]
  while (start < end && old[start] === next[start]) start++
  while (end > start && old[end - 1] === next[end - 1]) end--
  const [was, token] = [old.slice(start, end), next.slice(start, end)]
  const isDrawn = token.length >= SHORTEST_TOKEN && !/\s/.test(was + token) && !known.includes(token)
  return isDrawn ? next.slice(0, start).replace(/[A-Za-z0-9]+$/, '') : undefined
}
