import { SETTING } from '../../formats/format.js'
import { mapVersions, userFirst, type Versions } from '../versions.js'
import { identify } from './identify.js'
import { type Entry, isEntry, type Layout, layoutOf, type Member } from './layout.js'
import {
  type Entries,
  type MemberText,
  type Merging,
  mergeComment,
  mergeValue,
  settleClash,
  tailsOf,
} from './merge-value.js'
import { isReordered, orderMembers } from './order.js'
import { isMoveDisputed, selectMembers } from './select.js'
import { marginOf, ownSpace, type Printed, printMembers, shifted, spacingOf } from './spacing.js'

/** The text of a merged block. Nothing if its members cannot be merged one by one. */
export function mergeBlock(layouts: Versions<Layout>, merging: Merging): string | undefined {
  const isList = Object.values(layouts).some(
    ({ block }) => block.kind === 'list' && !block.places.every(({ league }) => league === SETTING),
  )
  const rows = identify(
    mapVersions(layouts, ({ members }) => members),
    isList,
  )
  if (isList && (isMoveDisputed(rows) || isReordered(rows.ours, rows.theirs))) return undefined
  const { kept, clashes } = selectMembers(rows, isList, merging.winner)
  merging.clashes.push(...Array.from({ length: clashes }, () => ({ keys: merging.keys })))

  const style = layouts.ours.block.places.length > 0 ? layouts.ours : layouts.theirs
  const spacing = spacingOf(style)
  const haveOneMargin = spacingOf(layouts.theirs).margin === spacing.margin
  const members = orderMembers(rows, kept, style.block.kind !== 'list').map((id, index): Printed => {
    const { text, tail } = mergeMember(
      mapVersions(rows, (row) => row.get(id)),
      style,
      spacing.margin,
      merging,
    )
    const member = (rows.ours.get(id) ?? rows.theirs.get(id)) as Member
    const own = ownSpace(rows[style === layouts.ours ? 'ours' : 'theirs'].get(id), style, index)
    // A comment may be indented unlike the keys around it.
    const before = own ?? (haveOneMargin && !isEntry(member) ? member.before : undefined)
    return { text, tail, before, isEntry: isEntry(member) }
  })
  const opening = mergeComment(
    mapVersions(layouts, (layout) => layout.opening),
    merging,
  )
  return printMembers(members, style, spacing, opening)
}

function mergeMember(
  members: Versions<Member | undefined>,
  style: Layout,
  margin: string,
  merging: Merging,
): MemberText {
  const { ours, base, theirs } = members
  if (!theirs || !isEntry(theirs)) return (ours ?? theirs) as Member
  const { hasCommas } = style.block
  const moved = (entry: Entry, to: string): Entry => ({
    ...entry,
    text: shifted(entry.text, marginOf(entry, hasCommas), to),
  })
  if (!ours || !isEntry(ours)) return moved(theirs, margin)
  const own = marginOf(ours, hasCommas)
  const { key, isWrapper } = ours.place
  const keys = key === undefined || isWrapper ? merging.keys : [...merging.keys, key]
  return mergeEntry({ ours, base: base && moved(base as Entry, own), theirs: moved(theirs, own) }, { ...merging, keys })
}

function mergeEntry(entries: Entries, merging: Merging): MemberText {
  const { ours, base, theirs } = entries
  const withTail = (text: string): MemberText => ({ text, tail: mergeComment(tailsOf(entries), merging) })
  if (theirs.text === base?.text || theirs.text === ours.text) return withTail(ours.text)
  if (ours.text === base?.text) return withTail(theirs.text)
  const text = mergeInside(entries, merging) ?? mergeValue(entries, merging)
  return text === undefined ? settleClash(entries, merging) : withTail(text)
}

/** Merges two mappings or two lists. Two mappings that are both new merge as if the base had an empty one. */
function mergeInside({ ours, base, theirs }: Entries, merging: Merging): string | undefined {
  const [own, old, other] = [ours, base, theirs].map(
    (entry) => entry?.place.block && layoutOf(entry.source, entry.place.block),
  )
  if (!own || !other || own.block.kind !== other.block.kind || own.block.hasCommas !== other.block.hasCommas)
    return undefined
  const isNew = (base?.place.value ?? null) === null
  if (isNew ? own.block.kind === 'list' : old?.block.kind !== own.block.kind) return undefined
  // The key, with any anchor or tag, and the opening bracket.
  const headOf = ({ source, place }: Entry): string => source.slice(place.start, place.block?.start)
  const heads = { ours: headOf(ours), base: headOf(old && base ? base : theirs), theirs: headOf(theirs) }
  if (new Set(Object.values(heads).map((head) => head.replace(/[\s"']/g, ''))).size === 3) return undefined
  const inside = mergeBlock({ ours: own, base: old ?? { ...own, opening: '', members: [] }, theirs: other }, merging)
  return inside === undefined ? undefined : userFirst(heads) + inside + ours.source.slice(own.block.end, ours.place.end)
}
