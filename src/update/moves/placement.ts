import { ancestorsOf, parentOf } from '../../render/plan/paths.js'
import { groupBy } from '../../shared/grouping.js'
import { type EditPair, type Pair, ruleOf } from '../pair.js'
import { type BaseEdit, groupPathOf, placedAt } from '../record/base.js'

/** Where a path is after these moves of files and folders. */
export function afterMoves(file: string, moves: Map<string, string>): string {
  for (let above = file; moves.size > 0 && above !== '.'; above = parentOf(above)) {
    const moved = moves.get(above)
    if (moved !== undefined) return moved + file.slice(above.length)
  }
  return file
}

/**
 * Puts what the group now has where the user keeps it, and returns those places by the group's paths. A file that the
 * user moved stays there even if the group moves it too. All else goes with its folder.
 */
export function placePairs(pairs: Pair[]): Map<string, string> {
  const before = new Map(pairs.flatMap(({ old }) => (old?.groupPath ? [[old.groupPath, old.path]] : [])))
  const places = new Map<string, string>()
  const renamedFolders = new Map<string, string>()
  // Parents come first.
  for (const pair of before.size > 0 ? pairs : []) {
    const { old, next } = pair
    if (!next) continue
    const wentAlone = old && old.path !== inFolder(groupPathOf(old), before)
    const path = wentAlone ? afterMoves(old.path, renamedFolders) : inFolder(next.path, places)
    if (old && next.type === 'dir' && old.path !== path) renamedFolders.set(old.path, path)
    if (path !== afterMoves(next.path, places)) places.set(next.path, path)
    pair.next = placedAt(next, path)
  }
  return places
}

/** What the group has moved to one place and the user to another. */
export function overruledMoves(pairs: Pair[]): string[] {
  const overruled = pairs.flatMap(({ old, next, hold }) =>
    !hold && old?.groupPath && next?.groupPath && old.groupPath !== next.groupPath && old.path === next.path
      ? { from: old.groupPath, to: next.groupPath, kept: old.path }
      : [],
  )
  return overruled
    .filter(({ kept }) => !overruled.some((outer) => kept.startsWith(`${outer.kept}/`)))
    .map(
      ({ from, to, kept }) =>
        `the group has moved ${from} to ${to}, but yours stays at ${kept}; check the paths that lead to and from it`,
    )
}

/** Leaves out the group's new folders that would stay empty, because the user keeps their contents elsewhere. */
export function withoutVacantFolders(pairs: Pair[]): Pair[] {
  const placed = pairs.flatMap(({ next }) => next ?? [])
  const left = new Set(placed.flatMap(({ groupPath }) => (groupPath ? ancestorsOf(groupPath) : [])))
  if (left.size === 0) return pairs
  const filled = new Set(placed.flatMap(({ path }) => (left.has(path) ? [] : ancestorsOf(path))))
  return pairs.filter(({ old, next }) => old || !next || !left.has(next.path) || filled.has(next.path))
}

/** `places` is from `placePairs`. `renames` are the files that this update moves, by their old paths. */
export function pairEdits(
  olds: BaseEdit[],
  fresh: (EditPair & { next: BaseEdit })[],
  places: Map<string, string>,
  renames: Map<string, string>,
): EditPair[] {
  const unpaired = new Map(olds.map((old) => [`${old.kind} ${old.id}`, old]))
  const dropped: BaseEdit[] = []
  const take = (key: string | undefined): BaseEdit | undefined => {
    const old = unpaired.get(key ?? '')
    unpaired.delete(key ?? '')
    return old
  }
  // An edit that does just the same is the same, whatever has become of its node.
  const deedOf = (edit: BaseEdit): string => `${groupPathOf(edit)}\0${ruleOf(edit)}`
  const byDeed = groupBy(unpaired, ([, old]) => deedOf(old))
  const unchanged = fresh.map(({ next }) => take(byDeed.get(deedOf(next))?.shift()?.[0]))
  const pairs = fresh.map((pair, index): EditPair => {
    const old = unchanged[index] ?? take(`${pair.next.kind} ${pair.next.id}`)
    const oldNow = old && (renames.get(old.path) ?? old.path)
    const path = old && oldNow && groupPathOf(old) === pair.next.path ? oldNow : afterMoves(pair.next.path, places)
    if (old && oldNow !== path) dropped.push(old)
    const next = placedAt(pair.next, path)
    return { ...pair, old: oldNow === path ? old : undefined, next, real: pair.real && placedAt(pair.real, path) }
  })
  return [...pairs, ...[...dropped, ...unpaired.values()].map((old) => ({ old }))]
}

/** Where a path is if only its folder was moved. */
function inFolder(file: string, moves: Map<string, string>): string {
  const parent = parentOf(file)
  return parent === '.' ? file : afterMoves(parent, moves) + file.slice(parent.length)
}
