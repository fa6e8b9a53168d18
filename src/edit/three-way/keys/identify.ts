import { hunksBetween, pairsBetween } from '../diff/hunks.js'
import { mapVersions, SIDES, type Versions } from '../versions.js'
import { fingerprint } from './fingerprint.js'
import { type Entry, isComment, isEntry, type Member } from './layout.js'
import { pairItems } from './pair-items.js'

/** A block's members in their order, by ids that are equal where two versions hold the same member. */
export type Row = Map<string, Member>

type Ids = Map<Member, string>

export function identify(members: Versions<Member[]>, isList: boolean): Versions<Row> {
  const entries = mapVersions(members, (some) => some.filter(isEntry))
  const ids = isList ? itemIds(entries) : keyIds(entries)
  for (const [index, member] of members.base.entries()) if (!member.place) ids.set(member, `note ${index}`)
  for (const side of SIDES) matchNotes(members.base, members[side], ids)
  const old = new Set(members.base.map((member) => ids.get(member)))
  const [ours, theirs] = SIDES.map((side) => new Set(entries[side].map((entry) => ids.get(entry))))
  const isNewOnBoth = (id?: string): boolean => !old.has(id) && Boolean(ours?.has(id) && theirs?.has(id))
  for (const side of SIDES) nameNewNotes(members[side], ids, old, isNewOnBoth)
  return mapVersions(members, (some) => new Map(some.map((member) => [ids.get(member) as string, member])))
}

function keyIds(entries: Versions<Entry[]>): Ids {
  const repeated = new Set<string | undefined>()
  for (const some of Object.values(entries)) {
    const seen = new Set<string | undefined>()
    for (const { place } of some) (seen.has(place.key) ? repeated : seen).add(place.key)
  }
  return new Map(
    Object.values(entries).flatMap((some) => {
      const numbered = numbering()
      return some.map((entry): [Member, string] => {
        const { key, variant, block, value } = entry.place
        const own = repeated.has(key) ? (variant ?? (block ? '' : fingerprint(value))) : ''
        return [entry, numbered(`key ${key} ${own}`)]
      })
    }),
  )
}

/** An item that a side has moved counts as one that it deleted and one that it added. */
function itemIds(entries: Versions<Entry[]>): Ids {
  const ids: Ids = new Map(entries.base.map((entry, index) => [entry, `item ${index}`]))
  const values = mapVersions(entries, (some) => some.map(({ place }) => place.value))
  const prints = mapVersions(values, (some) => some.map(fingerprint))
  for (const side of SIDES) {
    const pairs = pairsBetween(prints.base, prints[side])
    for (const { start, end, newStart, newEnd } of hunksBetween(prints.base, prints[side])) {
      const edited = pairItems(values.base.slice(start, end), values[side].slice(newStart, newEnd))
      for (const [from, to] of edited) pairs.push([start + from, newStart + to])
    }
    const origins = new Map(pairs.map(([from, to]) => [to, `item ${from}`]))
    const numbered = numbering()
    for (const [index, entry] of entries[side].entries()) {
      ids.set(entry, origins.get(index) ?? numbered(`new item ${prints[side][index]}`))
    }
  }
  return ids
}

/** Notes are matched as a diff would. A comment that is left over on both sides has moved. */
function matchNotes(base: Member[], side: Member[], ids: Ids): void {
  const lineOf = (member: Member): string => (member.place ? (ids.get(member) as string) : ` ${member.text.trimEnd()}`)
  const unmatched = new Set(base)
  for (const [from, to] of pairsBetween(base.map(lineOf), side.map(lineOf))) {
    unmatched.delete(base[from] as Member)
    ids.set(side[to] as Member, ids.get(base[from] as Member) as string)
  }
  const moved = new Map([...unmatched].filter(isComment).map((note) => [note.text, ids.get(note) as string]))
  for (const note of side) {
    const id = ids.has(note) ? undefined : moved.get(note.text)
    if (id === undefined) continue
    ids.set(note, id)
    moved.delete(note.text)
  }
}

/** Both sides have added the same comment if its text and spot agree; a blank line, if what is below it does. */
function nameNewNotes(side: Member[], ids: Ids, old: Set<unknown>, isNewOnBoth: (id?: string) => boolean): void {
  let lastOld = ''
  const above = side.map((member) => {
    if (member.place && old.has(ids.get(member))) lastOld = ids.get(member) as string
    return lastOld
  })
  const numbered = numbering()
  let [nextId, nextEntry] = ['', '']
  for (const [index, member] of [...side.entries()].reverse()) {
    const spot = isNewOnBoth(nextEntry) ? nextEntry : above[index]
    const name = member.text === '' ? `blank ${nextId.replace(/^blank /, '')}` : `comment ${member.text} ${spot}`
    nextId = ids.get(member) ?? numbered(name)
    ids.set(member, nextId)
    if (member.place) nextEntry = nextId
  }
}

/** Makes names unique by counting those that repeat. */
function numbering(): (name: string) => string {
  const counts = new Map<string, number>()
  return (name) => `${name} ${counts.set(name, (counts.get(name) ?? 0) + 1).get(name)}`
}
