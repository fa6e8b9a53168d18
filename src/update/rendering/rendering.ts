import { hasBytes, hashOfEntry, runs } from '../../render/plan/content.js'
import { foldEdits } from '../../render/plan/fold-edits.js'
import type { Plan, PlanEntry, PlanOrigin } from '../../render/plan/plan.js'
import { withPeers } from '../../shared/edit-rule.js'
import { hashOf } from '../../shared/hash.js'
import { hasTags } from '../../spec/tags.js'
import { textsIn } from '../../spec/value.js'
import type { EditPair, Pair } from '../pair.js'
import { type BaseEdit, type BaseEntry, contentOf, plainFolder, textOf, withFolders } from '../record/base.js'
import { isTrackable } from '../record/trackable.js'
import { hashSourceFile } from '../source/hash.js'
import { hasDisguise } from './disguise.js'
import type { Renders } from './renders.js'

/** Starts with braces, or with the brackets that many copier templates use. */
const USUAL_JINJA_TAG = /[{[][{[%]/

/** A plan in the terms of a record. The pairs have no old side yet, and parents come first. */
export interface Rendering {
  files: (Pair & { next: BaseEntry })[]
  edits: (EditPair & { next: BaseEdit })[]
}

/** A shorter secret turns up in any text by chance. */
const SHORTEST_SOUGHT = 6

export async function renderingOf({ plan, masked, sealed, lacking }: Renders): Promise<Rendering> {
  const real = await partsOf(plan)
  const recorded = masked === plan ? real : await partsOf(masked)
  const { secrets, values, unrendered } = plan.origin as PlanOrigin
  const sought = [...secrets.values()]
    .flatMap(textsIn)
    .filter((one) => one.length >= SHORTEST_SOUGHT && !hasDisguise(one))
  const isSealed = (id: string): boolean => sealed.has(id) || unrendered.some((one) => one.id === id)
  const flags = (id: string): Pick<Pair, 'isSealed' | 'lacksValue'> => ({
    isSealed: isSealed(id),
    lacksValue: lacking.has(id),
  })

  const unmatched = new Map(real.files.map((one) => [one.next.id, one]))
  const files: Rendering['files'] = []
  for (const { next, planned: own } of recorded.files) {
    const { planned, next: written } = (masked === plan ? { planned: own, next } : unmatched.get(next.id)) ?? {}
    unmatched.delete(next.id)
    // A secret can reach a file that was not seen to read one, as when a formatter copies it there.
    const differs = !masked.isFormatted && written !== undefined && written.hash !== next.hash
    const isSpread = !next.isSecret && (differs || ((masked.isFormatted || secrets.size > 0) && hasDisguise(next.text)))
    const pair = { next: isSpread ? { ...next, isSecret: true } : next, planned, ...flags(own.id ?? next.id) }
    // Whatever else is known, a disguise is never written.
    if (pair.next.isSecret && hasDisguise(`${written?.path} ${written?.text}`)) pair.isSealed = true
    // A template may spell out what the user then chose for a secret.
    if (pair.next.isSecret && sought.some((secret) => next.text?.includes(secret)))
      pair.next = { ...pair.next, text: undefined }
    if (planned || next.isSecret) files.push(pair)
  }
  for (const entry of (masked.origin as PlanOrigin).unrendered.filter(
    ({ path }) => path === '.' || isTrackable(path),
  )) {
    const { path, id = path } = entry
    const recipe = hashOf(JSON.stringify([await recipeOf(entry), values]))
    const next: BaseEntry = { path, id, type: 'file', isSecret: true, isUnrendered: true, recipe }
    files.push({ next, planned: unmatched.get(id)?.planned, ...flags(id) })
    unmatched.delete(id)
  }
  for (const pair of unmatched.values()) {
    const isUnrecorded = pair.next.isSecret || (masked.isFormatted && !pair.planned.id)
    files.push({ ...pair, isUnrecorded, isSealed: isUnrecorded && sealed.size > 0 })
  }
  const realEdits = new Map(real.edits.map((edit) => [edit.id, edit]))
  const maskedIds = new Set(recorded.edits.map(({ id }) => id))
  const edits = [...recorded.edits, ...real.edits.filter(({ id, isSecret }) => !isSecret && !maskedIds.has(id))]
  return {
    files: inOrder(files),
    edits: edits.map((next) => ({ next, real: realEdits.get(next.id), ...flags(next.id) })),
  }
}

/** Notes in each entry what the formatters did to it, and brings back those that they removed. */
export function withFormatting(formatted: Rendering, raw: Rendering): Rendering {
  const unmet = new Map(raw.files.map(({ next }) => [`${next.type} ${next.path}`, next]))
  const files = formatted.files.map((pair): Rendering['files'][number] => {
    const { next } = pair
    const before = unmet.get(`${next.type} ${next.path}`)
    unmet.delete(`${next.type} ${next.path}`)
    if (!before) return { ...pair, next: { ...next, formatting: 'added' } }
    const { hash, text, executable, draws } = before
    if (hash === next.hash && executable === next.executable) return pair
    return { ...pair, next: { ...next, draws, formatting: 'changed', raw: { hash, text, executable } } }
  })
  for (const next of unmet.values()) files.push({ next: { ...next, formatting: 'removed' } })
  return { files: inOrder(files), edits: formatted.edits }
}

export async function toBaseEntry(entry: PlanEntry, hasEdits = false): Promise<BaseEntry> {
  const { path, id = path, type, target, mode, isModeCopied } = entry
  const base: BaseEntry = { path, id, type, target, mode: isModeCopied ? undefined : mode }
  // Only a folder that a value can rename needs to be known by its node.
  if (type === 'dir' && !hasTags(id) && !USUAL_JINJA_TAG.test(id)) base.id = plainFolder(path).id
  if (type !== 'file') return base
  const text = textOf(entry)
  return Object.assign(base, text === undefined ? { hash: await hashOfEntry(entry) } : contentOf(text), {
    executable: runs(entry) || undefined,
    isSeed: entry.exists === 'keep' || (!hasBytes(entry) && hasEdits) || undefined,
  })
}

async function partsOf(plan: Plan): Promise<{ files: { next: BaseEntry; planned: PlanEntry }[]; edits: BaseEdit[] }> {
  const { draws } = plan.origin as PlanOrigin
  const files: { next: BaseEntry; planned: PlanEntry }[] = []
  const edits: BaseEdit[] = []
  for (const given of plan.entries.filter(({ path }) => isTrackable(path) && path !== plan.foreign?.answersFile)) {
    const { edits: own = [], ...planned } = await foldEdits(given)
    const isSecret = given.secret || undefined
    for (const { at: _at, id = '', ...edit } of withPeers(own)) {
      edits.push({ ...edit, path: planned.path, id, spared: [], isSecret, draws: draws.get(id) })
    }
    if (planned.onlyEdits) continue
    const streams = new Set([given, ...(own.length > 0 ? [] : (given.edits ?? []))].map(({ id = '' }) => id))
    const drawn = [...streams].flatMap((id) => draws.get(id) ?? [])
    const next = await toBaseEntry(planned, own.length > 0)
    if (drawn.length > 0) next.draws = drawn
    if (isSecret)
      Object.assign(next, {
        isSecret,
        isNamedBySecret: planned.isNamedBySecret,
        recipe: planned.body && (await recipeOf(planned)),
      })
    files.push({ next, planned })
  }
  return { files, edits }
}

/** Sums up the code that an entry is rendered from. Where that is not known, its whole spec stands for it. */
async function recipeOf({ body, at }: PlanEntry): Promise<string> {
  if (body?.kind === 'template') return hashSourceFile(body.template.file)
  if (body?.kind === 'copy') return hashSourceFile(body.file)
  return hashOf(body?.kind === 'inline' ? body.snippet.text : (at?.source.text.replaceAll('\r', '') ?? ''))
}

export function inOrder(files: Rendering['files']): Rendering['files'] {
  const pairOf = new Map(files.map((pair) => [pair.next, pair]))
  const entries = withFolders(files.filter(({ isUnrecorded }) => !isUnrecorded).map(({ next }) => next))
  return [...entries.map((next) => pairOf.get(next) ?? { next }), ...files.filter(({ isUnrecorded }) => isUnrecorded)]
}
