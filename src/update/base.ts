import { bytesOf, hasBytes, hashOfEntry, runs, sizeOf } from '../render/plan/content.js'
import { foldEdits } from '../render/plan/fold-edits.js'
import type { Plan, PlanEntry } from '../render/plan/plan.js'
import type { Edit } from '../shared/edit-rule.js'
import { hashOf } from '../shared/hash.js'
import { MEGABYTE } from '../shared/limits.js'
import { isBinary, withLineEnds } from '../shared/text.js'
import { isTrackable } from './trackable.js'

/** What a group rendered, before anyone edited it: the base of the three-way merge. */
export interface Base {
  entries: BaseEntry[]
  /** What it put into files that are not its own. */
  edits: BaseEdit[]
}

export interface BaseEntry {
  path: string
  id: string
  type: 'file' | 'dir' | 'link'
  mode?: number
  executable?: boolean
  target?: string
  hash?: string
  /** The bytes, one character each. Binary and very large files have only their hash. */
  text?: string
  /** The group only gives this file a start, so what the user makes of it is no drift. */
  isSeed?: boolean
}

/** `spared` names the parts that were in the file before, which are the user's. */
export type BaseEdit = Edit & { path: string; id: string; spared: string[] }

/** A plan in the terms of a record. */
export interface Rendering {
  base: Base
  /** The entry behind each one of `base.entries`, by path. */
  planned: Map<string, PlanEntry>
  /** Entries that a secret went into. No record holds them. */
  secret: PlanEntry[]
}

const LARGEST_TEXT = 8 * MEGABYTE

export async function renderingOf(plan: Plan): Promise<Rendering> {
  const rendering: Rendering = { base: { entries: [], edits: [] }, planned: new Map(), secret: [] }
  for (const given of plan.entries.filter((entry) => isTrackable(entry.path))) {
    if (given.secret) {
      rendering.secret.push(given)
      continue
    }
    const { edits = [], ...entry } = await foldEdits(given)
    for (const { at: _at, id = '', ...edit } of edits) {
      rendering.base.edits.push({ ...edit, path: entry.path, id, spared: [] })
    }
    if (entry.onlyEdits) continue
    rendering.planned.set(entry.path, entry)
    rendering.base.entries.push(await toBaseEntry(entry, edits.length > 0))
  }
  return rendering
}

async function toBaseEntry(entry: PlanEntry, hasEdits: boolean): Promise<BaseEntry> {
  const { path, id = path, type, target, mode, isModeCopied } = entry
  const base: BaseEntry = { path, id, type, target, mode: isModeCopied ? undefined : mode }
  if (type !== 'file') return base
  const isSeed = entry.exists === 'keep' || (!hasBytes(entry) && hasEdits)
  return {
    ...base,
    executable: runs(entry) || undefined,
    hash: await hashOfEntry(entry),
    text: textOf(entry),
    isSeed: isSeed || undefined,
  }
}

/** A file as a string of its bytes, which merges rightly in any 8-bit encoding. Nothing if it is not fit to merge. */
export function textOf(entry: PlanEntry): string | undefined {
  if (entry.type !== 'file' || sizeOf(entry) > LARGEST_TEXT) return undefined
  const bytes = bytesOf(entry)
  return isBinary(bytes) ? undefined : bytes.toString('latin1')
}

/** Whether an entry is as it was generated, to the byte. */
export async function isUntouched(current: PlanEntry, base: BaseEntry): Promise<boolean> {
  if (current.type !== base.type || current.target !== base.target) return false
  return base.type !== 'file' || (await hashOfEntry(current)) === base.hash
}

/** The same, but line ends do not count, since git converts them on checkout. */
export async function isUnedited(current: PlanEntry, base: BaseEntry): Promise<boolean> {
  if (await isUntouched(current, base)) return true
  if (base.type !== 'file') return false
  const text = base.text === undefined ? undefined : textOf(current)
  return text !== undefined && withLineEnds(text, '\n') === withLineEnds(base.text ?? '', '\n')
}

/** A base entry as something to show in a diff. */
export function asPlanEntry({ path, type, target, text }: BaseEntry): PlanEntry {
  return { path, type, target, content: Buffer.from(text ?? '\0', 'latin1') }
}

/** Sums up a base without the parts that depend on the project's own files. */
export function fingerprint({ entries, edits }: Base): string {
  return hashOf(
    JSON.stringify([entries.map(({ isSeed: _, ...entry }) => entry), edits.map(({ spared: _, ...edit }) => edit)]),
  )
}
