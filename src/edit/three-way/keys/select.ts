import { otherSide, SIDES, type Side, type Versions } from '../versions.js'
import { isChanged } from './changes.js'
import { fingerprint } from './fingerprint.js'
import type { Row } from './identify.js'
import { isComment, isEntry, type Member } from './layout.js'
import { areAlike } from './pair-items.js'
import { findRivals } from './rivals.js'

/** The ids of the members that stay if `winner` wins each clash over whether a member is there at all. */
export function selectMembers(
  rows: Versions<Row>,
  isList: boolean,
  winner: Side,
): { kept: Set<string>; clashes: number } {
  const disputes = [
    ...findRivals(rows, isList),
    ...renamedByBoth(rows),
    ...SIDES.flatMap((side) => deletedButChanged(rows, side)),
  ]
  const disputed = new Set<string>()
  let clashes = 0
  for (const ids of disputes) {
    if (!ids.some((id) => disputed.has(id))) clashes++
    for (const id of ids) disputed.add(id)
  }
  for (const side of SIDES) {
    for (const [id, notes] of notesAbove(rows[side])) {
      if (disputed.has(id)) for (const note of notes) disputed.add(note)
    }
  }
  const stays = (id: string): boolean =>
    disputed.has(id) ? rows[winner].has(id) : !rows.base.has(id) || (rows.ours.has(id) && rows.theirs.has(id))
  return { kept: new Set([...rows.ours.keys(), ...rows.theirs.keys()].filter(stays)), clashes }
}

/** Whether a side has moved an item of a list that the other side has moved, changed or deleted. */
export function isMoveDisputed(rows: Versions<Row>): boolean {
  const printOf = ({ place }: Member): string => fingerprint(place?.value)
  return SIDES.some((side) => {
    const other = rows[otherSide(side)]
    const added = new Set([...rows[side]].flatMap(([id, one]) => (one.place && !rows.base.has(id) ? printOf(one) : [])))
    return [...rows.base].some(([id, old]) => {
      const isMoved = isEntry(old) && !rows[side].has(id) && added.has(printOf(old))
      return isMoved && (!other.has(id) || isChanged(old, other.get(id)))
    })
  })
}

/** Entries that `side` has changed or written a comment above, and that the other side has deleted. */
function deletedButChanged(rows: Versions<Row>, side: Side): string[][] {
  const other = rows[otherSide(side)]
  const isNewComment = (id: string): boolean =>
    !rows.base.has(id) && !other.has(id) && isComment(rows[side].get(id) as Member)
  return [...notesAbove(rows[side])].flatMap(([id, notes]) => {
    if (!rows.base.has(id) || other.has(id)) return []
    const attached = notes.slice(notes.findLastIndex((note) => rows[side].get(note)?.text === '') + 1)
    return isChanged(rows.base.get(id), rows[side].get(id)) || attached.some(isNewComment)
      ? [[id, ...newNamesOf(id, rows, otherSide(side))]]
      : []
  })
}

/** Mappings that each side has under a new key of its own. */
function renamedByBoth(rows: Versions<Row>): string[][] {
  return [...rows.base.keys()]
    .filter((id) => !rows.ours.has(id) && !rows.theirs.has(id))
    .map((id) => SIDES.map((side) => newNamesOf(id, rows, side)))
    .flatMap((names) => (names.every((some) => some.length > 0) ? [names.flat()] : []))
}

/** The new keys under which a side has a mapping that it took out. They share its clash, or settling that would leave both. */
function newNamesOf(id: string, rows: Versions<Row>, side: Side): string[] {
  const old = rows.base.get(id)?.place
  if (!old?.block) return []
  const isOwn = (one: string): boolean => !rows.base.has(one) && !rows[otherSide(side)].has(one)
  return [...rows[side]].flatMap(([one, { place }]) =>
    isOwn(one) && place?.key && areAlike(old.value, place.value) ? one : [],
  )
}

/** For each entry, the comments right above it and the blank lines above those. */
function notesAbove(row: Row): Map<string, string[]> {
  const above = new Map<string, string[]>()
  let notes: string[] = []
  for (const [id, member] of row) {
    if (isEntry(member)) {
      above.set(id, notes)
      notes = []
    } else if (!isComment(member) && notes.length > 0 && row.get(notes.at(-1) as string)?.text) notes = [id]
    else notes.push(id)
  }
  return above
}
