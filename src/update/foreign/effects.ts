import { isSameContent, runs } from '../../render/plan/content.js'
import { parentOf } from '../../render/plan/paths.js'
import type { Effects, PlanEntry, PlanOrigin } from '../../render/plan/plan.js'
import { hideSecrets } from '../../shared/secrets.js'
import { textsIn } from '../../spec/value.js'
import { ALIKE, likeness } from '../moves/likeness.js'
import { type BaseEntry, plainFolder } from '../record/base.js'
import { isTrackable } from '../record/trackable.js'
import { hasDisguise } from '../rendering/disguise.js'
import { inOrder, type Rendering, toBaseEntry } from '../rendering/rendering.js'
import type { Renders } from '../rendering/renders.js'

/** Ends the id of a file that a hook has renamed. What comes before is the id that it had. */
export const RENAMED = ' renamed'

/** Notes in each entry what the hooks did to it, in the terms that formatters have. */
export async function withEffects(raw: Rendering, effects: Effects, { plan }: Renders): Promise<Rendering> {
  const secrets = [...(plan.origin as PlanOrigin).secrets.values()].flatMap(textsIn).filter(Boolean)
  // Hooks put fresh keys into files that git ignores, and a record is committed.
  const isPrivate = (left: { isIgnored?: boolean }, { path, text }: BaseEntry): boolean =>
    left.isIgnored === true ||
    hasDisguise(text) ||
    hideSecrets(text ?? '') !== (text ?? '') ||
    secrets.some((one) => `${path} ${text}`.includes(Buffer.from(one).toString('latin1')))
  const files: Rendering['files'] = []
  for (const pair of raw.files) {
    const { next, planned } = pair
    const file = planned?.path ?? next.path
    const left = effects.get(file)
    if (!effects.has(file) || (left?.type === 'dir' && next.type === 'dir')) files.push(pair)
    else if (!left) files.push({ ...pair, planned: undefined, next: { ...next, formatting: 'removed' } })
    else if (planned && runs(left) === runs(planned) && (await isSameContent(left, planned))) files.push(pair)
    else {
      const made = asPlanned(left, planned)
      const { type, target, hash, text, executable } = await toBaseEntry(made)
      const changed = { ...next, type, target, hash, text, executable }
      const { hash: rawHash, text: rawText, executable: rawRuns } = next.raw ?? next
      const before = { hash: rawHash, text: rawText, executable: rawRuns }
      const isHidden = next.isSecret || isPrivate(left, changed)
      files.push({
        ...pair,
        planned: made,
        next: isHidden ? { ...next, isRewritten: true } : { ...changed, formatting: 'changed', raw: before },
      })
    }
  }
  const known = new Set([...plan.entries, ...raw.files.map(({ next }) => next)].map(({ path }) => path))
  const removed = new Set(
    files.flatMap(({ next }) => (next.formatting === 'removed' && next.type === 'file' ? next : [])),
  )
  for (const [file, left] of effects) {
    if (!left || left.isIgnored || known.has(file) || !isTrackable(file)) continue
    const planned = asPlanned(left)
    const next = left.type === 'dir' ? plainFolder(file) : await toBaseEntry(planned)
    const source = next.type === 'file' ? sourceOf(next, removed) : undefined
    if (!isPrivate(left, next))
      files.push({ planned, next: { ...next, id: source ? source.id + RENAMED : next.id, formatting: 'added' } })
  }
  return { files: inOrder(withKeptFolders(files)), edits: raw.edits }
}

function asPlanned({ path, type, target, content, copyFrom, mode }: PlanEntry, planned?: PlanEntry): PlanEntry {
  const executable = type === 'file' && runs({ mode })
  return { ...planned, path, type, target, content, copyFrom, executable, mode: undefined }
}

/** The removed file that an added one is, if it is plainly one of them. */
function sourceOf(added: BaseEntry, removed: Set<BaseEntry>): BaseEntry | undefined {
  const nameOf = ({ path }: BaseEntry): string => path.slice(path.lastIndexOf('/') + 1)
  const tests = [
    (one: BaseEntry): boolean => one.hash === added.hash && nameOf(one) === nameOf(added),
    (one: BaseEntry): boolean => one.hash === added.hash && one.text !== '',
    (one: BaseEntry): boolean => nameOf(one) === nameOf(added) && likeness(one, added) >= ALIKE,
  ]
  const [source, rival] = tests.map((test) => [...removed].filter(test)).find(({ length }) => length > 0) ?? []
  return source && !rival && removed.delete(source) ? source : undefined
}

/** A folder is not gone if anything is still to be in it. */
function withKeptFolders(files: Rendering['files']): Rendering['files'] {
  const filled = new Set(files.flatMap(({ next }) => (next.formatting === 'removed' ? [] : parentOf(next.path))))
  return files.map((pair) =>
    filled.has(pair.next.path) && pair.next.formatting === 'removed' ? { next: plainFolder(pair.next.path) } : pair,
  )
}
