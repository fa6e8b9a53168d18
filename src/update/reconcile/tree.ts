import { hasBytes } from '../../render/plan/content.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import { TplError } from '../../shared/errors.js'
import type { Pair } from '../pair.js'
import { type BaseEntry, groupPathOf, isUnedited } from '../record/base.js'
import { reconcileContent, reconcileMode } from './one-file.js'
import { noteRespellings } from './respelling.js'
import type { Workspace } from './workspace.js'

/** Brings a generation's own files from their old base to the new one. A pair that cannot be merged gets a `hold`. */
export async function reconcileTree(pairs: Pair[], workspace: Workspace): Promise<void> {
  const { draft, remarks, others } = workspace
  refuseTwins(pairs)
  const spared = new Set(others.entries.map(({ path }) => path))
  const gone = pairs.flatMap(({ old, next }) => (old && !next && !spared.has(old.path) ? old : []))

  // Everything leaves before anything arrives, so that two files can swap their names.
  for (const old of gone.filter(({ type }) => type !== 'dir')) {
    const current = draft.read(old.path)
    // A secret may be kept nowhere else.
    if (current && !old.isSecret && (await isUnedited(current, old))) draft.remove(old.path)
    else if (current) remarks.push({ path: old.path, kind: 'dropped' })
  }
  const carried = new Map<Pair, PlanEntry | undefined>()
  for (const pair of pairs) {
    const { old, next } = pair
    if (!old || !next || old.path === next.path) continue
    const current = draft.read(old.path)
    if (old.type !== 'dir' && current?.type === 'dir') continue
    carried.set(pair, current)
    if (spared.has(old.path)) continue
    if (old.type === 'dir') gone.push(old)
    else if (current) draft.remove(old.path, next.isSecret)
  }
  removeFolders(gone, pairs, workspace)
  noteRespellings(pairs, gone, workspace)
  for (const pair of pairs) await reconcilePair(pair, carried.get(pair), workspace)
}

/** The user may have moved a file to where the group now puts another. */
function refuseTwins(pairs: Pair[]): void {
  const byPath = new Map<string, BaseEntry>()
  for (const { next } of pairs) {
    const twin = next && byPath.get(next.path)
    if (next) byPath.set(next.path, next)
    if (!twin || (twin.type === 'dir' && next.type === 'dir')) continue
    const moved = groupPathOf(twin.groupPath ? twin : next)
    throw new TplError('conflict', `the group now has a ${next.path} of its own, where you moved ${moved}`, {
      hint: 'nothing was changed; give yours another name, or list the path in .tpl/ignore',
    })
  }
}

function removeFolders(gone: BaseEntry[], pairs: Pair[], { draft, remarks, others }: Workspace): void {
  const staying = new Set(pairs.flatMap(({ next }) => (next?.type === 'dir' ? next.path : [])))
  const folders = gone.filter(({ type, path }) => type === 'dir' && !staying.has(path))
  const left: string[] = []
  for (const { path } of folders.sort((one, other) => other.path.length - one.path.length)) {
    if (draft.read(path)?.type === 'dir' && !draft.remove(path)) left.push(path)
  }
  const told = new Set([...remarks, ...others.entries].map(({ path }) => path))
  for (const path of left.filter((folder) => !left.some((outer) => folder.startsWith(`${outer}/`)))) {
    const files = draft.contentsOf(path).filter((file) => !told.has(file))
    if (files.length > 0) remarks.push({ path, kind: 'dropped', files })
  }
}

/** `carried` is what the user has at the old path, if the entry has moved from there. */
async function reconcilePair(pair: Pair, carried: PlanEntry | undefined, workspace: Workspace): Promise<void> {
  const { draft, remarks, restore, prefer } = workspace
  const { old, next } = pair
  if (!next || !pair.planned) return
  const { path } = next
  const planned = { ...pair.planned, path }
  const put = (entry: PlanEntry): void => draft.put({ ...entry, secret: next.isSecret })
  const isRenamed = carried !== undefined && next.type !== 'dir'
  if (isRenamed && (draft.read(path) || !draft.hasRoomFor(path))) {
    const hint = 'nothing was changed; move that away and update again'
    throw new TplError('conflict', `${carried.path} is to become ${path}, but something is in the way`, { hint })
  }
  if (isRenamed) remarks.push({ path, kind: 'renamed', from: carried.path })
  if (old?.isSeed && !hasBytes(planned)) next.isSeed = true

  const current = isRenamed ? { ...carried, path } : draft.read(path)
  if (current) {
    const outcome = await reconcileContent({ current, old, next, planned }, workspace)
    if (typeof outcome === 'string') pair.hold = outcome
    const mode = pair.hold ? current.mode : reconcileMode({ current, old, next })
    const result = typeof outcome === 'object' ? outcome : current
    if (result !== current || isRenamed || mode !== current.mode) {
      put({ ...result, mode: result.type === current.type ? mode : result.mode, isModeCopied: undefined })
    }
  } else if (old && !carried && !restore) {
    // git carries no empty folders, so a missing one is not worth a word.
    if (next.type !== 'dir') remarks.push({ path, kind: 'deleted', isNamedBySecret: old.isNamedBySecret })
  } else if (draft.hasRoomFor(path)) put(planned)
  else if (prefer !== 'ours') pair.hold = 'clash'
}
