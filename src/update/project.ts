import path from 'node:path'
import { Draft } from '../output/draft.js'
import { CRUFT_FILE } from '../shared/answers-files.js'
import { TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { readIgnoreFile } from './ignore-file.js'
import { afterMoves } from './moves/placement.js'
import { findUserMoves, type UserMoves } from './moves/user-moves.js'
import { type Base, type Placed, placedAt, withFolders } from './record/base.js'
import type { Generation } from './record/generation.js'

/** A tracked folder, opened for `status` or `update`. */
export interface Project extends UserMoves {
  root: string
  draft: Draft
  /** Their bases already follow the moves that were found. */
  all: Generation[]
  chosen: Generation[]
  /** Whether `.tpl/ignore` lists a path. A folder's ends in a slash. */
  isIgnored: (file: string) => boolean
  haveRecordsChanged: () => boolean
  /** The files into which any generation or its hooks may have put a secret. No diff may show them. */
  secretFiles: Set<string>
}

/** A project's generations as they were at one moment. */
export interface Records {
  root: string
  haveRecordsChanged: () => boolean
  recorded: Generation[]
}

export async function openProject(
  { root, recorded, haveRecordsChanged }: Records,
  only: string | undefined,
): Promise<Project> {
  const ids = recorded.map(({ id }) => id)
  if (only !== undefined && !ids.includes(only)) {
    throw new TplError('not-found', `there is no generation "${only}"`, { hint: suggest(only, ids) })
  }
  const draft = new Draft(root)
  const isListed = readIgnoreFile(root)
  const hasCruft = recorded.some(({ answers }) => answers?.file === CRUFT_FILE)
  const isSkipped = hasCruft ? (await import('./foreign/cruft-skips.js')).skippedByCruft(root) : undefined
  const isIgnored = (file: string): boolean => isListed(file) || isSkipped?.(file) === true
  const whole = joinBases(recorded.map(({ base }) => base))
  const { moves, doubtful } = await findUserMoves(whole, draft, isIgnored)
  // One generation may know of a move that another, which edits the file, has not met yet.
  const known = new Map(
    whole.entries.flatMap((one) => (one.groupPath && !draft.read(one.groupPath) ? [[one.groupPath, one.path]] : [])),
  )
  const follow = <T extends Placed>(item: T, file = item.path): T => placedAt(item, afterMoves(file, moves))
  const all = recorded.map((generation) => {
    const entries =
      moves.size > 0 ? withFolders(generation.base.entries.map((entry) => follow(entry))) : generation.base.entries
    const edits = generation.base.edits.map((edit) => follow(edit, known.get(edit.path)))
    return { ...generation, base: { entries, edits } }
  })
  const chosen = all.filter(({ id }) => only === undefined || id === only)
  const secrets = all.flatMap(({ base }) => [
    ...base.entries.filter(({ isSecret, isRewritten }) => isSecret || isRewritten),
    ...base.edits.filter(({ isSecret }) => isSecret),
  ])
  const secretFiles = new Set(secrets.map((one) => one.path))
  return { root, draft, all, chosen, secretFiles, moves, doubtful, isIgnored, haveRecordsChanged }
}

/** `--source` and `--ref` are about one group. */
export function refuseMixed(generations: Generation[], { source, ref }: { source?: string; ref?: string }): void {
  const names = new Set(generations.map(({ group }) => group.name))
  // The address may differ, as for a mirror, but two folders of one name are two groups.
  const folders = new Set(generations.flatMap(({ group }) => (group.origin ? [group.origin.folder] : [])))
  if ((source ?? ref) === undefined || (names.size < 2 && folders.size < 2)) return
  throw meantForSeveral(source === undefined ? '--ref' : '--source', generations)
}

export function meantForSeveral(what: string, generations: Generation[]): TplError {
  const hint = `choose one with --only: ${[...new Set(generations.map(({ id }) => id))].join(', ')}`
  return new TplError('usage', `${what} could be meant for several generations`, { hint })
}

export function joinBases(bases: Base[]): Base {
  return { entries: bases.flatMap(({ entries }) => entries), edits: bases.flatMap(({ edits }) => edits) }
}

/** The files and folders of a generation that this run found moved; for a folder, not also all that is in it. */
export function movesOf({ base }: Generation, { moves }: Project): { path: string; from: string }[] {
  const own = new Set([...base.entries, ...base.edits].map((one) => one.path))
  const wentAlone = ([from, to]: [string, string]): boolean =>
    to !== path.posix.join(afterMoves(path.posix.dirname(from), moves), path.posix.basename(from))
  return [...moves]
    .filter((move) => own.has(move[1]) && move[0] !== move[1] && wentAlone(move))
    .map(([from, to]) => ({ path: to, from }))
}
