import { MAX_VALUES, tooMany } from '../../shared/data-limits.js'
import { MEGABYTE } from '../../shared/limits.js'
import { searchFrom } from '../../shared/search.js'

/** An index costs about as much to build as this many scans of its text. */
const SCANS_BEFORE_INDEX = 100
/** The index of a longer text could take more memory than a run may. */
const LONGEST_INDEXED = 8 * MEGABYTE
/** A word at the edge of a sought text may be part of a longer word in the searched one. */
const INNER_WORDS = /(?<=\W)\w+(?=\W)/g

/** Gives every offset at which a text has another. A text that is searched often gets an index of its words. */
export function searcherOf(text: string): (sought: string) => number[] {
  let searches = 0
  let index: Map<string, number[]> | undefined
  return (sought) => {
    if (++searches === SCANS_BEFORE_INDEX && text.length < LONGEST_INDEXED) index = indexOf(text)
    let rarest: { offsets: number[]; shift: number } | undefined
    for (const word of index ? sought.matchAll(INNER_WORDS) : []) {
      const offsets = index?.get(word[0]) ?? []
      if (!rarest || offsets.length < rarest.offsets.length) rarest = { offsets, shift: word.index }
    }
    if (!rarest) return scan(text, sought)
    const { offsets, shift } = rarest
    return offsets.map((offset) => offset - shift).filter((start) => start >= 0 && text.startsWith(sought, start))
  }
}

function scan(text: string, sought: string): number[] {
  const offsets: number[] = []
  for (let at = searchFrom(text, sought, 0); at >= 0; at = searchFrom(text, sought, at + 1)) {
    if (offsets.push(at) > MAX_VALUES) throw tooMany('matches', MAX_VALUES)
  }
  return offsets
}

function indexOf(text: string): Map<string, number[]> {
  const index = new Map<string, number[]>()
  for (const { 0: word, index: offset } of text.matchAll(/\w+/g)) {
    if (!index.get(word)?.push(offset)) index.set(word, [offset])
  }
  return index
}
