import { hunksBetween } from '../diff/hunks.js'
import { otherSide, type Side, type Versions } from '../versions.js'
import { isChanged } from './changes.js'
import type { Row } from './identify.js'
import { isComment, isEntry, type Member } from './layout.js'

/** A side took out the base's members from `start` to `end`, and put others there. */
interface Swap {
  start: number
  end: number
  removed: string[]
  /** Without those that the other side has added too. */
  added: string[]
}

/** The ids of members that only one side may have its way about, one list for each clash. */
export function findRivals(rows: Versions<Row>, isList: boolean): string[][] {
  const swapsOf = (side: Side, sort: (member: Member) => boolean): Swap[] => swaps(rows, side, sort, isList)
  const between = (sort: (member: Member) => boolean, clash: (one: Swap, other: Swap) => boolean): string[][] => {
    const theirs = swapsOf('theirs', sort)
    return swapsOf('ours', sort).flatMap((one) =>
      theirs.filter((other) => clash(one, other)).map((other) => [...one.added, ...other.added]),
    )
  }
  const rivals = between(isComment, replaceOneMember)
  if (!isList) return [...rivals, ...between(isEntry, replaceOneMember)]

  const leagueOf = (id: string): string | undefined => (rows.ours.get(id) ?? rows.theirs.get(id))?.place?.league
  const [ours, theirs] = [swapsOf('ours', isEntry), swapsOf('theirs', isEntry)]
  for (const one of ours) {
    for (const other of theirs) {
      const leagues = new Set([...one.added, ...other.added].map(leagueOf))
      const isOrderFree = leagues.size === 1 && !leagues.has(undefined)
      if (isOrderFree ? replaceOneMember(one, other) : overlapInList(one, other))
        rivals.push([one, other].flatMap(idsOf))
    }
  }
  const replacesEdited = (side: Side, { removed, added }: Swap): boolean =>
    added.length > 0 && removed.some((id) => isChanged(rows.base.get(id), rows[otherSide(side)].get(id)))
  const replaced = [
    ...ours.filter((one) => replacesEdited('ours', one)),
    ...theirs.filter((one) => replacesEdited('theirs', one)),
  ]
  return [...rivals, ...replaced.map(idsOf)]
}

/** Each side has its own successor for the same member. */
function replaceOneMember(one: Swap, other: Swap): boolean {
  return one.added.length > 0 && other.added.length > 0 && one.removed.some((id) => other.removed.includes(id))
}

/** Changes may touch, unless both make the list longer there: then nothing says which new items come first. */
function overlapInList(one: Swap, other: Swap): boolean {
  if (one.added.length + other.added.length === 0) return false
  if (one.start < other.end && other.start < one.end) return true
  const grows = ({ added, removed }: Swap): boolean => added.length > removed.length
  return (one.start === other.end || other.start === one.end) && grows(one) && grows(other)
}

function swaps(rows: Versions<Row>, side: Side, sort: (member: Member) => boolean, isList: boolean): Swap[] {
  // Entries stay in as landmarks between comments.
  const idsIn = (row: Row): string[] => [...row].flatMap(([id, member]) => (member.place || sort(member) ? id : []))
  const [before, after] = [idsIn(rows.base), idsIn(rows[side])]
  const isRemoved = (id: string): boolean => !rows[side].has(id) && sort(rows.base.get(id) as Member)
  const isOwn = (id: string): boolean =>
    !rows.base.has(id) && !rows[otherSide(side)].has(id) && sort(rows[side].get(id) as Member)
  return hunksBetween(before, after).flatMap(({ start, end, newStart, newEnd }) => {
    const swap = (from: number, to: number, added: string[]): Swap => ({
      start: from,
      end: to,
      removed: before.slice(from, to).filter(isRemoved),
      added: added.filter(isOwn),
    })
    const added = after.slice(newStart, newEnd)
    // As many items as before are so many edits, of which each can clash alone.
    const isOneByOne = isList && sort === isEntry && added.length === end - start
    return isOneByOne ? added.map((id, at) => swap(start + at, start + at + 1, [id])) : swap(start, end, added)
  })
}

function idsOf({ removed, added }: Swap): string[] {
  return [...removed, ...added]
}
