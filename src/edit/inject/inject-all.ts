import { type Injection, placeOf } from '../../shared/edit-rule.js'
import { collect } from '../../shared/errors.js'
import { groupBy } from '../../shared/grouping.js'
import { splitLines } from '../../shared/text.js'
import { spliced } from '../splice.js'
import { wordsOf } from './find-lines.js'
import type { Addition, Target } from './form.js'
import { formOf, holdsOtherMarker, inject, injectedParts } from './inject.js'
import { holdsMarker } from './marker.js'

/** So many injections are made one by one, before those that follow may be made at once. */
export const SAMPLE_SIZE = 16

/** An edit that the text has already adds nothing. */
type Planned = Addition & { edit: Injection }

/**
 * Makes injections in order. One by one, each would read the whole file again. So if a sample gives the same text
 * at once as it does one by one, the injections of the same kinds that follow it are made at once too.
 */
export function injectAll(original: string, edits: Injection[], target: Target): string {
  const { file, onPresent } = target
  let text = original
  for (let done = 0; done < edits.length; ) {
    const [before, sample] = [text, edits.slice(done, done + SAMPLE_SIZE)]
    for (const edit of sample) {
      onPresent?.(edit, injectedParts(text, edit, file))
      text = inject(text, edit, target)
    }
    done += sample.length
    const trial = done < edits.length && text !== before ? planned(before, sample, file, () => true) : []
    if (trial.length < sample.length) continue
    // Content that holds its own marker may come out last first.
    const isReversed = withAll(before, trial) !== text
    if (isReversed && withAll(before, trial, true) !== text) continue
    const tried = groupBy(
      trial.filter(({ splices }) => splices.length > 0),
      ({ edit }) => kindOf(edit),
    )
    const batch = planned(text, edits.slice(done), file, (edit) => (tried.get(kindOf(edit))?.length ?? 0) > 2)
    for (const { edit } of batch) onPresent?.(edit, injectedParts(text, edit, file))
    text = withAll(text, batch, isReversed)
    done += batch.length
  }
  return text
}

/** What each edit does to one text, up to the first edit that an earlier one could affect. */
function planned(text: string, edits: Injection[], file: string, mayAdd: (edit: Injection) => boolean): Planned[] {
  const batch: Planned[] = []
  const lastAt = new Map<string, { content: string; follows?: string }>()
  const slots = new Set<string>()
  const hasNewLine = newLineTest()
  let contents = ''
  for (const edit of edits) {
    const { content, unless } = edit
    const mayRuleOut = unless && (unless.match(/\w+/g) ?? []).every((word) => contents.includes(word))
    if (mayRuleOut || !hasNewLine(edit) || !standsAlone(edit)) break
    // An edit that follows one of this batch goes to the same offset of the text.
    const last = lastAt.get(placeOf(edit))
    const followsLast = last !== undefined && last.content === edit.follows
    const follows = followsLast ? last.follows : edit.follows
    const addition = collect([], () => additionOf(text, { ...edit, follows }, file))
    if (!addition) break
    if (addition.splices.length > 0) {
      // At one offset, the order is sure only for different ranks, or for edits that follow each other.
      const slot = `${placeOf(edit)} ${addition.splices[0]?.start} ${addition.rank}`
      if ((slots.has(slot) && (edit.sorted || (edit.follows && !followsLast))) || !mayAdd(edit)) break
      lastAt.set(placeOf(edit), { content, follows })
      slots.add(slot)
      contents += `\n${content}`
    }
    batch.push({ ...addition, edit })
  }
  return batch
}

/** Whether an edit leaves the places of the others as they are, which one with their marker or an open bracket does not. */
export function standsAlone(edit: Injection): boolean {
  const brackets = edit.content.replace(/[^()[\]{}]/g, '')
  let depth = 0
  for (const bracket of brackets) {
    depth += '([{'.includes(bracket) ? 1 : -1
    if (depth < 0) return false
  }
  return depth === 0 && !holdsOtherMarker(edit)
}

/** Tests whether an edit has a line that none of those tested before it has, so that it cannot be taken for them. */
export function newLineTest(): (edit: Injection) => boolean {
  const seen = new Set([''])
  return ({ content }) => {
    const { size } = seen
    for (const line of splitLines(content)) seen.add(wordsOf(line))
    return seen.size > size
  }
}

function additionOf(text: string, edit: Injection, file: string): Addition | undefined {
  if (injectedParts(text, edit, file).length === 0) return formOf(edit).addition?.(text, edit, file)
  // A note names a line, which the batch would move.
  let hasNote = false
  const result = inject(text, edit, { file, onNote: () => (hasNote = true) })
  return result === text && !hasNote && formOf(edit).addition ? { splices: [] } : undefined
}

function withAll(text: string, batch: Planned[], isReversed = false): string {
  const inOrder = (isReversed ? batch.toReversed() : batch).toSorted(
    ({ rank: one = '' }, { rank: other = '' }) => Number(one > other) - Number(one < other),
  )
  return spliced(
    text,
    inOrder.flatMap(({ splices }) => splices),
  )
}

/** Edits of one kind have one place and one layout, and differ only in their names. */
function kindOf(edit: Injection): string {
  const layout = edit.content.replace(/[\p{L}\w]+(?:[-./ ][\p{L}\w]+)*/gu, 'x')
  return `${placeOf(edit)} ${!edit.sorted} ${!edit.indent} ${holdsMarker(edit.content, edit)} ${layout}`
}
