import { hunksBetween } from '../diff/hunks.js'
import { otherSide, type Side, type Versions } from '../versions.js'
import type { Row } from './identify.js'
import type { Member } from './layout.js'

/** A member that only one side has. `rank` is where in the base that side has put it. */
interface Loner {
  id: string
  member: Member
  rank: number
}

/** Loners that follow each other in one side: entries, each with the notes above it, and then any notes. */
interface Run {
  entries: Loner[][]
  notes: Loner[]
}

/**
 * The kept members in the user's order, or in the group's if only the group has reordered them. What only the other
 * side has goes after the member that it follows there, except that last notes stay with the member below them.
 */
export function orderMembers(rows: Versions<Row>, kept: Set<string>, maySort: boolean): string[] {
  const lead: Side = isReordered(rows.base, rows.theirs) && !isReordered(rows.base, rows.ours) ? 'theirs' : 'ours'
  const areInStep = !isReordered(rows[lead], rows[otherSide(lead)])
  const shared = [...rows[lead].keys()].filter((id) => rows[otherSide(lead)].has(id))
  // Where the orders differ, a blank line is a poor landmark.
  const landmarks = new Set(shared.filter((id) => areInStep || rows.ours.get(id)?.text !== ''))
  const runsOf = (side: Side): Runs => {
    const isOwn = (id: string): boolean => kept.has(id) && (side === lead || !rows[lead].has(id))
    return splitIntoRuns(rows.base, rows[side], landmarks, isOwn)
  }
  const [ours, theirs] = [runsOf('ours'), runsOf('theirs')]
  const isSorted = maySort && hasSortedKeys(rows.base, 3) && hasSortedKeys(rows.ours) && hasSortedKeys(rows.theirs)
  const marks = ['', ...landmarks, '']
  return marks.slice(1).flatMap((below, index) => {
    const above = marks[index] as string
    const entries = interleave(
      ours.after.get(above)?.entries ?? [],
      theirs.after.get(above)?.entries ?? [],
      (one, other) => comesFirst(one.at(-1) as Loner, other.at(-1) as Loner, isSorted),
    ).flat()
    const notes = interleave(
      ours.before.get(below)?.notes ?? [],
      theirs.before.get(below)?.notes ?? [],
      (one, other) => one.rank < other.rank,
    )
    // A heading at the very top, set off by a blank line or a `---`, stays at the top.
    const heading =
      index === 0 ? notes.splice(0, notes.findLastIndex(({ member }) => /^(?:---|$)/.test(member.text)) + 1) : []
    const isTop = heading.some(({ member }) => member.text !== '')
    const loners = isTop ? [...heading, ...entries, ...notes] : [...entries, ...heading, ...notes]
    return [...loners.map(({ id }) => id), ...(below ? [below] : [])]
  })
}

/** Whether the entries that both rows have are in different orders. */
export function isReordered(one: Row, other: Row): boolean {
  const common = (row: Row): string[] =>
    [...row].flatMap(([id, { place }]) => (place && one.has(id) && other.has(id) ? id : []))
  const order = common(other)
  return common(one).some((id, index) => id !== order[index])
}

/** The runs by the landmarks that they come after and before; '' stands for the block's start and end. */
type Runs = Record<'after' | 'before', Map<string, Run>>

function splitIntoRuns(base: Row, row: Row, landmarks: Set<string>, isOwn: (id: string) => boolean): Runs {
  const ranks = ranksOf([...base.keys()], [...row.keys()])
  let run: Run = { entries: [], notes: [] }
  const runs: Runs = { after: new Map([['', run]]), before: new Map() }
  let followsBlank = false
  const close = (below: string): void => {
    // A new paragraph that has lost the blank line above it takes the one below it instead.
    if (followsBlank && run.notes[0]?.member.text === '') run.entries[0]?.unshift(run.notes.shift() as Loner)
    runs.before.set(below, run)
    followsBlank = false
  }
  for (const [id, member] of row) {
    if (landmarks.has(id)) {
      close(id)
      run = { entries: [], notes: [] }
      runs.after.set(id, run)
    } else if (isOwn(id)) {
      run.notes.push({ id, member, rank: ranks.get(id) ?? 0 })
      if (member.place) run.entries.push(run.notes.splice(0))
    } else if (member.text === '' && run.entries.length + run.notes.length === 0) followsBlank = true
  }
  close('')
  return runs
}

function ranksOf(base: string[], side: string[]): Map<string, number> {
  const ranks = new Map(base.map((id, index) => [id, index]))
  for (const { start, end, newStart, newEnd } of hunksBetween(base, side)) {
    const isOneByOne = end - start === newEnd - newStart
    for (const [at, id] of side.slice(newStart, newEnd).entries()) {
      ranks.set(id, end === start ? start - 0.5 : start + (isOneByOne ? at : 0))
    }
  }
  return ranks
}

/** Whether the group's entry goes before the user's. */
function comesFirst(theirs: Loner, ours: Loner, isSorted: boolean): boolean {
  const [one, other] = [theirs.member.place, ours.member.place]
  if (one?.isSection !== other?.isSection) return !one?.isSection
  return isSorted ? sortKey(theirs.member) < sortKey(ours.member) : theirs.rank < ours.rank
}

function hasSortedKeys(row: Row, atLeast = 0): boolean {
  const keys = [...row.values()].filter(({ place }) => place).map(sortKey)
  return keys.length >= atLeast && keys.every((key, index) => key >= (keys[index - 1] ?? ''))
}

function sortKey({ place }: Member): string {
  return place?.key?.toLowerCase() ?? ''
}

/** Keeps the order within each list. The user's come first unless `isBefore` says so of the group's. */
function interleave<T>(ours: T[], theirs: T[], isBefore: (theirs: T, ours: T) => boolean): T[] {
  const result: T[] = []
  let next = 0
  for (const own of ours) {
    while (next < theirs.length && isBefore(theirs[next] as T, own)) result.push(theirs[next++] as T)
    result.push(own)
  }
  return [...result, ...theirs.slice(next)]
}
