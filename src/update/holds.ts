import { isIgnoredByGit } from '../shared/gitignore.js'
import { type EditPair, isChanged, isEditChanged, type Pair, pathOf } from './pair.js'
import type { Project } from './project.js'
import { type Base, type BaseEntry, isUnedited, withFolders } from './record/base.js'
import type { Generation, Open } from './record/generation.js'
import type { Renders } from './rendering/renders.js'

/** Which of the group's changes an update leaves unapplied. For those, the record keeps what it had. */

interface HoldOptions {
  /** Neither the group nor a value has changed. */
  isAsRecorded: boolean
  restore?: boolean
  settles?: boolean
}

export async function holdFiles(
  pairs: Pair[],
  generation: Generation,
  project: Project,
  options: HoldOptions,
): Promise<void> {
  const isUnknown = madeByUnrendered(pairs)
  for (const pair of pairs) {
    // Format 1 left out the files that read a secret.
    if (generation.isFormat1 && options.isAsRecorded && pair.next?.isSecret) pair.old ??= pair.next
    const { old, next } = pair
    const isIgnored = [old, next].some(
      (one) => one && project.isIgnored(one.type === 'dir' ? `${one.path}/` : one.path),
    )
    const isToRestore =
      options.restore && old && !old.isNamedBySecret && !old.isUnrendered && !project.draft.read(old.path)
    if (isIgnored || isLeftAlone(pair, project)) pair.hold = 'ignored'
    else if (old && !next && isUnknown(old.id)) pair.hold = 'unknown'
    else if (pair.isSealed && next?.type !== 'dir' && !pair.isUnrecorded && (isChanged(pair) || isToRestore))
      pair.hold = 'secret'
    else if (old && next && !options.settles && !options.restore && isAbsent(old, pair, project)) pair.hold = 'absent'
    else if (old && isChanged(pair) && !options.settles) {
      const recorded = generation.open.find(({ path }) => path === old.path)?.candidates
      const candidates = next ? !options.restore && project.doubtful.get(old.path) : (pair.candidates ?? recorded)
      const current = candidates && project.draft.read(old.path)
      // With no edits to follow it, it does not matter what became of a file that the group dropped.
      const matters = candidates && (next || (current && !(await isUnedited(current, old))))
      if (matters) Object.assign(pair, { hold: 'ambiguous', candidates })
    }
  }
  const staying = withFolders(
    pairs.flatMap(({ old, next, hold }) => (hold ? old : next?.groupPath ? next : undefined) ?? []),
  )
  const neededFolders = new Set(staying.filter(({ type }) => type === 'dir').map(({ path }) => path))
  for (const pair of pairs)
    if (!pair.next && pair.old?.type === 'dir' && neededFolders.has(pair.old.path)) pair.hold ??= 'unknown'
}

/** What copier does not update: a file that is excluded from updates, or is to be skipped if it exists. */
function isLeftAlone({ planned, next }: Pair, { draft }: Project): boolean {
  return (
    planned?.isOnce === true ||
    (planned?.replaces === true && planned.exists === 'keep' && !!draft.read(next?.path ?? ''))
  )
}

/** A clone never has what git ignores. If its record went on, the checkouts that have the file would miss the change. */
function isAbsent({ type, path }: BaseEntry, pair: Pair, { draft, root }: Project): boolean {
  return type === 'file' && isChanged(pair) && !draft.read(path) && isIgnoredByGit(root, path)
}

export function holdEdits(edits: EditPair[], pairs: Pair[], project: Project, adoptsSecrets: boolean): void {
  const isUnknown = madeByUnrendered(pairs)
  for (const pair of edits) {
    if (adoptsSecrets && pair.next?.isSecret) pair.old ??= pair.next
    if (project.isIgnored(pathOf(pair))) pair.hold = 'ignored'
    else if (pair.old && !pair.next && isUnknown(pair.old.id)) pair.hold = 'unknown'
    else if (pair.isSealed && isEditChanged(pair)) pair.hold = 'secret'
  }
}

/** The base that the record will have. */
export function baseAfter(pairs: Pair[], edits: EditPair[]): Base {
  const entries = pairs.flatMap(
    ({ old, next, hold, isUnrecorded }) => (hold ? old : isUnrecorded ? undefined : next) ?? [],
  )
  return { entries: withFolders(entries), edits: edits.flatMap(({ old, next, hold }) => (hold ? old : next) ?? []) }
}

export function openIn({ pairs, edits, renders }: { pairs: Pair[]; edits: EditPair[]; renders: Renders }): Open[] {
  const open = new Map<string, Open>()
  for (const pair of [...pairs, ...edits]) {
    const { hold, old } = pair
    if (!hold || hold === 'ignored' || hold === 'unknown') continue
    const path = hold === 'ambiguous' && old ? old.path : pathOf(pair)
    open.set(path, {
      path,
      reason: hold,
      candidates: hold === 'ambiguous' && 'candidates' in pair ? pair.candidates : undefined,
      needs: hold === 'secret' ? renders.unknown : undefined,
    })
  }
  return [...open.values()]
}

/** A node's id starts with those of the nodes above it. */
function madeByUnrendered(pairs: Pair[]): (id: string) => boolean {
  const ids = pairs.flatMap(({ next }) => (next?.isUnrendered ? next.id : []))
  return (id) => ids.some((above) => id.startsWith(above) && /^(?:$|[/[])/.test(id.slice(above.length)))
}
