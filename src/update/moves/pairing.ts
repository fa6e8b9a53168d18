import { parentOf } from '../../render/plan/paths.js'
import type { Pair } from '../pair.js'
import { type BaseEntry, type Content, groupPathOf, withFolders } from '../record/base.js'
import { type Comparable, likeness, matchByLikeness } from './likeness.js'

type Fresh = Pair & { next: BaseEntry }

/**
 * Gives each entry that the group now has its recorded self: by `$was`, by its node wherever a value has put it, by
 * its path, or else by its content. What is left of the record comes last, in pairs of its own.
 */
export function pairUp(olds: BaseEntry[], fresh: Fresh[]): Pair[] {
  const pairs = fresh.map((pair) => ({ ...pair }))
  const unpaired = new Set(olds)
  const pairBy = (keyOf: (entry: BaseEntry) => string): void => {
    const byKey = new Map([...unpaired].map((old) => [`${old.type} ${keyOf(old)}`, old]))
    for (const pair of unpaired.size > 0 ? pairs.filter(({ old }) => !old) : []) {
      const old = byKey.get(`${pair.next.type} ${keyOf(pair.next)}`)
      if (old && unpaired.delete(old)) pair.old = old
    }
  }
  const contested = pairs.some(({ planned }) => planned?.was) ? pairByWas(pairs, unpaired) : []
  pairBy((entry) => `${entry.id}\0${groupPathOf(entry)}`)
  pairBy((entry) => entry.id)
  pairBy(groupPathOf)

  const isMovable = ({ type, formatting }: BaseEntry): boolean => type === 'file' && formatting !== 'added'
  const gone = [...unpaired].filter(isMovable).map((old) => ({ ...comparable(old), old }))
  const come = pairs
    .filter(({ old, next }) => !old && isMovable(next))
    .map((pair) => ({ ...comparable(pair.next), pair }))
  const { matched, doubtful } = matchByLikeness(gone, come, false)
  const isBlocked = blockedBy(gone.filter((one) => !matched.has(one)).map(({ old }) => old))
  for (const [{ old }, { pair }] of matched) if (!isBlocked(pair.next.path) && unpaired.delete(old)) pair.old = old
  pairMovedFolders(pairs, unpaired)
  const candidates = new Map([...doubtful].map(([{ old }, files]) => [old, files.map(({ path }) => path)]))
  for (const [old, heirs] of contested) candidates.set(old, heirs)
  const isUsers = foldersOfMoves(olds)
  return [
    ...pairs,
    ...[...unpaired].filter((old) => !isUsers(old)).map((old) => ({ old, candidates: candidates.get(old) })),
  ]
}

/** An entry as the group rendered it, before any formatter. */
export function rawOf(entry: BaseEntry): Content {
  return entry.raw ?? entry
}

/**
 * `$was` holds only for an entry that the record does not have yet, so it can stay in the spec for good. Returns the
 * recorded entries that several claim, with the paths of those.
 */
function pairByWas(pairs: Fresh[], unpaired: Set<BaseEntry>): [BaseEntry, string[]][] {
  const heirs = new Map<BaseEntry, Fresh[]>()
  const oldAt = new Map([...unpaired].map((old) => [groupPathOf(old), old]))
  const pairAt = new Map(pairs.map((pair) => [pair.next.path, pair]))
  const oldIds = new Set([...unpaired].map(({ id }) => id))
  for (const pair of pairs) {
    const { path, id, type } = pair.next
    if (oldAt.get(path)?.type === type || oldIds.has(id)) continue
    const earlier: string[] = []
    for (let above = path; above !== '.'; above = parentOf(above)) {
      earlier.push(...(pairAt.get(above)?.planned?.was ?? []).map((was) => was + path.slice(above.length)))
    }
    const old = earlier.map((was) => oldAt.get(was)).find((one) => one?.type === type)
    // The group may have put a new file in the old place, or may still have the old one there.
    const rival = old && pairAt.get(groupPathOf(old))?.next
    if (!old || (rival?.type === type && likeness(rawOf(old), rawOf(rival)) >= likeness(rawOf(old), rawOf(pair.next))))
      continue
    heirs.set(old, [...(heirs.get(old) ?? []), pair])
  }
  for (const [old, [pair, rival]] of heirs) if (pair && !rival && unpaired.delete(old)) pair.old = old
  return [...heirs].filter(([old]) => unpaired.has(old)).map(([old, some]) => [old, some.map(({ next }) => next.path)])
}

/** A folder that the user has moved is the same as the new one to which the group has moved all of its files. */
function pairMovedFolders(pairs: Fresh[], unpaired: Set<BaseEntry>): void {
  for (const folder of [...unpaired].filter(({ type, groupPath }) => type === 'dir' && groupPath)) {
    const from = groupPathOf(folder)
    const targets = pairs.flatMap(({ old, next }) => {
      const rest = old && groupPathOf(old).startsWith(`${from}/`) && groupPathOf(old).slice(from.length)
      return rest && next.path.endsWith(rest) ? next.path.slice(0, -rest.length) : []
    })
    const pair = new Set(targets).size === 1 && pairs.find(({ next }) => next.path === targets[0])
    if (pair && !pair.old && unpaired.delete(folder)) pair.old = folder
  }
}

/** A record implies the folders that the user has moved its files into, but they were never the group's. */
function foldersOfMoves(olds: BaseEntry[]): (entry: BaseEntry) => boolean {
  const moved = olds.filter(({ groupPath }) => groupPath)
  const [inProject, inGroup] = [moved, moved.map((old) => ({ ...old, path: groupPathOf(old) }))].map(
    (entries) => new Set(withFolders(entries).map(({ path }) => path)),
  )
  return ({ path, groupPath }) => !groupPath && inProject?.has(path) === true && !inGroup?.has(path)
}

/** A dropped file may have to stay, and then no file can move below it, or to a folder that holds it. */
function blockedBy(dropped: BaseEntry[]): (file: string) => boolean {
  const types = new Map(withFolders(dropped).map(({ path, type }) => [path, type]))
  const isBelowFile = (file: string): boolean =>
    file !== '.' && (types.get(file) === 'file' || isBelowFile(parentOf(file)))
  return (file) => types.has(file) || isBelowFile(file)
}

function comparable(entry: BaseEntry): Comparable {
  const { hash, text } = rawOf(entry)
  return { path: groupPathOf(entry), hash, text }
}
