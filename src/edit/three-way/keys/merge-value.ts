import { mergeLines, outcomeOf, type Region } from '../merge-lines.js'
import { mapVersions, type Side, type Versions } from '../versions.js'
import { haveOneValue, isChanged } from './changes.js'
import { commentsOf, type Entry, type Member } from './layout.js'

/** One pass over a file, in which `winner` has its way wherever the sides clash. */
export interface Merging {
  winner: Side
  /** The keys that lead to what is being merged. */
  keys: string[]
  clashes: Clash[]
}

export interface Clash {
  keys: string[]
  /** Known if the clash is over the value of one key. */
  entries?: Entries
}

/** The versions of one entry, all with the user's indentation. It has no base if both sides added it. */
export type Entries = Record<Side, Entry> & { base?: Entry }

export type MemberText = Pick<Member, 'text' | 'tail'>

/** The text of an entry that both sides have touched, taken as a whole. Nothing if they clash. */
export function mergeValue(entries: Entries, merging: Merging): string | undefined {
  const [ours, theirs] = [withoutTail(entries.ours), withoutTail(entries.theirs)]
  const base = entries.base && withoutTail(entries.base)
  if (haveOneValue(ours, theirs) && !isChanged(ours, theirs)) return ours.text
  if (!base) return haveOneValue(ours, theirs) && commentsOf(ours).length === 0 ? theirs.text : undefined
  if (!isChanged(base, theirs)) return withGroupsExport({ ours, base, theirs })
  if (!isChanged(base, ours)) return withUsersKey({ ours, base, theirs })
  const isScript = ({ place, text }: Entry): boolean => typeof place.value === 'string' && text.includes('\n')
  if (![ours, base, theirs].every(isScript)) return undefined
  return mergeByLine(
    mapVersions({ ours, base, theirs }, ({ text }) => text),
    merging,
  )
}

/** The winner's entry. The user's comment stays beside it unless the group wins and has a new one. */
export function settleClash(entries: Entries, { winner, keys, clashes }: Merging): MemberText {
  clashes.push({ keys, entries })
  const tails = tailsOf(entries)
  const { text } = entries[winner]
  const isUsers = !text.includes('\n') && tails.theirs.trim() === tails.base.trim()
  return { text, tail: tails[isUsers ? 'ours' : winner] }
}

/** Merges what stands after an entry or an opening bracket. Two new wordings of a comment are a clash. */
export function mergeComment(comments: Versions, merging: Merging): string {
  const { ours, base, theirs } = mapVersions(comments, (comment) => comment.trim())
  if (theirs === base || theirs === ours) return comments.ours
  if (ours === base) return comments.theirs
  return mergeByLine(comments, merging, joinCommentLines)
}

export function tailsOf({ ours, base, theirs }: Entries): Versions {
  return { ours: ours.tail, base: base?.tail ?? '', theirs: theirs.tail }
}

function mergeByLine(texts: Versions, merging: Merging, resolve?: (region: Region) => string[] | undefined): string {
  const outcome = outcomeOf(
    mergeLines(
      mapVersions(texts, (text) => `${text}\n`),
      resolve,
    ),
  )
  merging.clashes.push(...Array.from({ length: outcome.clashes }, () => ({ keys: merging.keys })))
  return outcome[merging.winner].slice(0, -1)
}

/** Comment lines may be added beside any change, since no program reads them. */
function joinCommentLines({ edits }: Region): string[] | undefined {
  const sorted = edits.toSorted((one, other) => one.start - other.start || one.end - other.end)
  const areApart = sorted.every(({ start }, index) => index === 0 || start === sorted[index - 1]?.end)
  return areApart ? [...new Set(sorted.flatMap(({ lines }) => lines))] : undefined
}

/** The group's value after the key as the user spells it, such as with `export` or other spaces, and in their quotes. */
function withUsersKey(entries: Versions<Entry>): string {
  const heads = mapVersions(entries, ({ text, place }) => text.slice(0, place.valueStart - place.start))
  const isSimple = ({ text, place }: Entry): boolean => !text.includes('\n') && place.valueStart < place.end
  const canSwap = heads.theirs === heads.base && Object.values(entries).every(isSimple)
  if (!canSwap) return entries.theirs.text
  const values = mapVersions(entries, ({ text, place }) => text.slice(place.valueStart - place.start))
  const quotes = mapVersions(values, (value) => /^["']/.exec(value)?.[0] ?? '')
  const { value } = entries.theirs.place
  const isWord = typeof value === 'string' && /^[\w.,:/@+^~-]*$/.test(value) && values.theirs.includes(value)
  const keepsQuotes = isWord && quotes.ours !== '' && quotes.ours !== quotes.base
  return heads.ours + (keepsQuotes ? quotes.ours + value + quotes.ours : values.theirs)
}

/** The user's entry. Of all the ways to spell a key, only `export` has an effect. */
function withGroupsExport(entries: Versions<Entry>): string {
  const { ours, base, theirs } = mapVersions(entries, ({ text }) => /^export[ \t]+(?=\w+=)/.exec(text)?.[0] ?? '')
  return ours === base ? theirs + entries.ours.text.slice(ours.length) : entries.ours.text
}

function withoutTail(entry: Entry): Entry {
  return { ...entry, tail: '' }
}
