import { type Edit, haveOnePlace, type Injection } from '../../shared/edit-rule.js'
import { collect } from '../../shared/errors.js'
import { splitLines } from '../../shared/text.js'
import { type Splice, spliced } from '../splice.js'
import { depthOf } from './anchor.js'
import { formOf, injectedParts } from './inject.js'
import { injectAll, newLineTest, SAMPLE_SIZE, standsAlone } from './inject-all.js'
import { holdsMarker, occurrences } from './marker.js'

/** An edit that is taken out, and the one that gets its place. */
export interface Swap<Kind extends Edit = Edit> {
  old?: Kind & { spared: string[] }
  next?: Kind
}

type PlainSwap = Swap<Injection> & { old: Injection }

/**
 * Makes as many of the first swaps at once as leave each other and the `staying` edits alone. Gives nothing if those
 * are few, since one by one is then quick enough.
 */
export function swapAll(
  text: string,
  swaps: Swap[],
  staying: Edit[],
  file: string,
): { text: string; count: number } | undefined {
  const hasNewLine = newLineTest()
  const partsIn = (some: string, edit: Edit): number =>
    (edit.kind === 'inject' && collect([], () => injectedParts(some, edit, file))?.length) || 0
  const isNew = (next: Injection): boolean =>
    hasNewLine(next) &&
    (!next.sorted || !!collect([], () => formOf(next).addition?.(text, next, file))) &&
    partsIn(text, { ...next, unless: undefined }) === 0
  const [first] = swaps
  if (swaps.length <= SAMPLE_SIZE || !first || !isPlain(first)) return undefined
  const firstSplices = splicesOf(text, first, file)
  if (!firstSplices) return undefined
  // New content may hide the lines beyond it from their edits, as the header of a section does.
  const afterFirst = spliced(text, firstSplices)
  const isClear = (swap: Swap): boolean =>
    isPlain(swap) &&
    (haveOnePlace(swap.old, first.old) || !swap.next || lineCount(swap.next) === lineCount(swap.old)) &&
    (swap === first || splicesOf(afterFirst, swap, file) !== undefined) &&
    (!swap.next || (isNew(swap.next) && !isRuledOut(text, swap.next, swap.old)))
  // The last one is left out, because it may empty a list, which changes the list's layout.
  const count = swaps.findIndex((swap, index) => index === swaps.length - 1 || !isClear(swap))
  if (count <= SAMPLE_SIZE) return undefined
  const run = swaps.slice(0, count) as PlainSwap[]
  const successors = run.flatMap(({ next }) => next ?? [])
  const sorted = successors.flatMap((next) => (next.sorted ? { ...next, unless: undefined } : []))
  const result = collect([], () => inRounds(injectAll(text, sorted, { file }), run, file))
  const isSound =
    result !== undefined &&
    successors.every(
      (next) => partsIn(result, { ...next, unless: undefined }) > 0 && !isRuledOut(result, next, next),
    ) &&
    staying.every((edit) => partsIn(result, edit) >= partsIn(text, edit))
  return isSound ? { text: result, count } : undefined
}

function isPlain(swap: Swap): swap is PlainSwap {
  const { old, next } = swap
  // A copy of a plain marker in the content moves the place of the edits that follow.
  const movesMarker = (edit: Injection): boolean =>
    !edit.regex && edit.where !== 'replace' && holdsMarker(edit.content, edit)
  const isApart = (edit: Edit): edit is Injection =>
    edit.kind === 'inject' && edit.content.trim() !== '' && !edit.isSecret && standsAlone(edit) && !movesMarker(edit)
  if (!old || !isApart(old) || old.spared.length > 0) return false
  // Sorting ends at a blank line, so each removal changes what the next one finds.
  if (old.sorted && /\n\s*\n/.test(old.content)) return false
  return (
    !next ||
    (isApart(next) &&
      haveOnePlace(old, next) &&
      !old.indent === !next.indent &&
      depthOf(old.content) === depthOf(next.content) &&
      !old.sorted === !next.sorted)
  )
}

function lineCount({ content }: Injection): number {
  return splitLines(content).length
}

/** Whether the text has an edit's `unless` anywhere but in the content of `owner`. */
function isRuledOut(text: string, { unless }: Injection, owner: Injection): boolean {
  return !!unless && occurrences(text, unless).length > occurrences(owner.content, unless).length
}

/** A sorted successor has a place of its own. */
function splicesOf(text: string, { old, next }: PlainSwap, file: string): Splice[] | undefined {
  return collect([], () => formOf(old).removal(text, old, old.sorted ? undefined : next?.content, file))
}

/** Neighbours may share a comma or a line end, so one of them waits for the next round. */
function inRounds(text: string, swaps: PlainSwap[], file: string): string {
  const taken = new Uint8Array(text.length)
  const [splices, waiting]: [Splice[], PlainSwap[]] = [[], []]
  for (const swap of swaps) {
    const own = splicesOf(text, swap, file) ?? []
    if (own.some(({ start, end }) => taken.subarray(start, end).includes(1))) waiting.push(swap)
    else {
      for (const { start, end } of own) taken.fill(1, start, end)
      splices.push(...own)
    }
  }
  return waiting.length > 0 ? inRounds(spliced(text, splices), waiting, file) : spliced(text, splices)
}
