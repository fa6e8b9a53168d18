import path from 'node:path'
import { applyEdits } from '../../edit/apply-edits.js'
import type { Draft } from '../../output/draft.js'
import { bytesOf, hashOfEntry, sizeOf } from '../../render/plan/content.js'
import { parentOf } from '../../render/plan/paths.js'
import { collect } from '../../shared/errors.js'
import { unlessRefused } from '../../shared/system-errors.js'
import { hasTags } from '../../spec/tags.js'
import { type Base, type BaseEdit, type BaseEntry, textOf } from '../record/base.js'
import { hasDisguise } from '../rendering/disguise.js'
import { type Comparable, matchByLikeness } from './likeness.js'
import { listFiles } from './own-files.js'
import { afterMoves } from './placement.js'

export interface UserMoves {
  /** The new paths of files and folders, by their recorded ones. */
  moves: Map<string, string>
  /** Missing files that could have become any of several. */
  doubtful: Map<string, string[]>
}

/** Beyond this, two files cannot share half of their text. */
const MOST_GROWTH = 4

/** Looks among the user's own files for the recorded ones that are missing. */
export async function findUserMoves(
  base: Base,
  project: Draft,
  isIgnored: (file: string) => boolean,
): Promise<UserMoves> {
  const moves = new Map<string, string>()
  const tracked = new Set([...base.entries, ...base.edits].map((one) => one.path))
  const isFindable = (entry: BaseEntry): boolean =>
    !hasSecretName(entry) && !entry.isUnrendered && entry.formatting !== 'removed' && !isIgnored(entry.path)
  const absent = base.entries.filter((entry) => isFindable(entry) && !project.read(entry.path))
  for (const { path: file, groupPath, type } of absent) {
    if (groupPath && !tracked.has(groupPath) && project.read(groupPath)?.type === type) moves.set(file, groupPath)
  }
  const gone = [
    ...new Map(
      absent.filter((one) => one.type === 'file' && !moves.has(one.path)).map((one) => [one.path, one]),
    ).values(),
  ]
  const owned = new Set(base.entries.map((one) => one.path))
  const strayEdits = base.edits.filter(
    ({ path: file, isSecret }) => !isSecret && !owned.has(file) && !isIgnored(file) && !project.read(file),
  )
  if (gone.length + strayEdits.length === 0) return { moves, doubtful: new Map() }

  const mayBeSecret = secretPlaces(base.entries)
  const own = listFiles(project.root).filter((file) => !tracked.has(file) && !isIgnored(file) && !mayBeSecret(file))
  const { matched, doubtful } = matchByLikeness(gone, await readCandidates(own, gone, project), true)
  for (const [from, to] of matched) moves.set(from.path, to.path)
  for (const [from, to] of editedFileMoves(strayEdits, own, project)) moves.set(from, to)
  const folders = folderMoves(absent, moves, tracked)
  const claimed = new Set(moves.values())
  // In a folder that was moved, a name is enough.
  for (const { path: file } of gone.filter((one) => !moves.has(one.path))) {
    const there = afterMoves(file, folders)
    if (claimed.has(there)) moves.set(file, file)
    else if (there !== file && project.read(there)) moves.set(file, there)
  }
  const open = [...doubtful].filter(([from]) => !moves.has(from.path))
  return {
    moves: new Map([...folders, ...moves]),
    doubtful: new Map(open.map(([from, files]) => [afterMoves(from.path, folders), files.map((one) => one.path)])),
  }
}

function hasSecretName({ path: file, isNamedBySecret, isUnrendered }: BaseEntry): boolean {
  return isNamedBySecret === true || hasDisguise(file) || (isUnrendered === true && hasTags(file))
}

/** Tests whether a file lies where one with a secret in its name does. If it is that one, no record may name it. */
function secretPlaces(entries: BaseEntry[]): (file: string) => boolean {
  const named = entries.filter(hasSecretName)
  const secretPaths = new Set(named.map((entry) => entry.path))
  const places = named.flatMap(({ path: file, type, isUnrendered }) => {
    let folder = parentOf(file)
    while (secretPaths.has(folder)) folder = parentOf(folder)
    const depth = isUnrendered ? undefined : file.split('/').length
    return type === 'dir' ? [] : { start: folder === '.' ? '' : `${folder}/`, depth }
  })
  return (file) =>
    places.some(
      ({ start, depth }) => file.startsWith(start) && (depth === undefined || depth === file.split('/').length),
    )
}

/** Of a file that a group only edits, the record knows the name and what was put in. */
function editedFileMoves(edits: BaseEdit[], own: string[], project: Draft): [string, string][] {
  return [...new Set(edits.map((edit) => edit.path))].flatMap((from) => {
    const made = edits.filter((edit) => edit.path === from)
    const [to, rival] = own.filter((file) => {
      const entry = path.posix.basename(file) === path.posix.basename(from) && project.read(file)
      const bytes = entry && unlessRefused(() => bytesOf(entry))
      return bytes && collect([], () => applyEdits(bytes, made, file)) === bytes
    })
    return to && !rival ? [[from, to]] : []
  })
}

/** Reads only what has a missing file's name or extension, and about its size. */
async function readCandidates(files: string[], gone: BaseEntry[], project: Draft): Promise<Comparable[]> {
  const marksOf = (file: string): string[] => [
    `name ${path.posix.parse(file).name}`,
    `kind ${path.posix.extname(file)}`,
  ]
  const marks = new Set(gone.flatMap((one) => marksOf(one.path)))
  const binaryMarks = new Set(gone.filter(({ text }) => text === undefined).flatMap((one) => marksOf(one.path)))
  const largest = gone.reduce((most, { text = '' }) => Math.max(most, text.length), 0) * MOST_GROWTH
  const candidates: Comparable[] = []
  for (const file of files.filter((one) => marksOf(one).some((mark) => marks.has(mark)))) {
    const entry = project.read(file)
    const mayBeBinary = marksOf(file).some((mark) => binaryMarks.has(mark))
    const read = entry && (mayBeBinary || sizeOf(entry) <= largest) && unlessRefused(() => ({ text: textOf(entry) }))
    if (read) candidates.push({ path: file, text: read.text, hash: await hashOfEntry(entry) })
  }
  return candidates
}

/** A folder that is gone was moved to the new one that most of its moved files are in, under their old names. */
function folderMoves(absent: BaseEntry[], moves: Map<string, string>, tracked: Set<string>): Map<string, string> {
  const votes = new Map(absent.filter(({ type }) => type === 'dir').map(({ path: folder }) => [folder, [] as string[]]))
  for (const [from, to] of moves) {
    for (let folder = parentOf(from); folder !== '.'; folder = parentOf(folder)) {
      const rest = from.slice(folder.length)
      if (to.endsWith(rest)) votes.get(folder)?.push(to.slice(0, -rest.length))
    }
  }
  const folders = new Map<string, string>()
  for (const [folder, targets] of votes) {
    const target = targets.toSorted()[targets.length >> 1]
    const hasMajority = targets.filter((one) => one === target).length * 2 > targets.length
    if (target && hasMajority && !tracked.has(target) && afterMoves(folder, folders) !== target)
      folders.set(folder, target)
  }
  return folders
}
