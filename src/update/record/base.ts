import { bytesOf, hashOfEntry, sizeOf } from '../../render/plan/content.js'
import { parentOf } from '../../render/plan/paths.js'
import type { PlanEntry } from '../../render/plan/plan.js'
import type { Edit } from '../../shared/edit-rule.js'
import { hashOf } from '../../shared/hash.js'
import { MEGABYTE } from '../../shared/limits.js'
import { isBinary, withLineEnds } from '../../shared/text.js'

/** What a group rendered, before anyone edited it: the base of the three-way merge. */
export interface Base {
  entries: BaseEntry[]
  /** What it put into files that are not its own. */
  edits: BaseEdit[]
}

export interface Content {
  hash?: string
  /** The bytes, one character each. Binary and very large files have only their hash. */
  text?: string
}

/** What entries and edits have in common. */
export interface Placed {
  /** Where it is in the project. */
  path: string
  /** Where the group puts it, if the user has moved it from there. */
  groupPath?: string
  /** Its node in the spec. */
  id: string
  /** The random numbers that went into it. */
  draws?: string[]
  /** It reads a secret, and was rendered with a disguise in that secret's place. */
  isSecret?: boolean
}

export interface BaseEntry extends Placed, Content {
  type: 'file' | 'dir' | 'link'
  mode?: number
  executable?: boolean
  target?: string
  /** The group only gives this file a start, so what the user makes of it is no drift. */
  isSeed?: boolean
  /** A secret went into its path, so the project has it under another name. */
  isNamedBySecret?: boolean
  /** The hash of a secret file's template, which may change on a branch that the disguise does not take. */
  recipe?: string
  /** The node cannot be rendered without the real secret, and this stands for all that it makes. */
  isUnrendered?: boolean
  /** What `hooks.format` or another tool's hooks did to it, and for a change what it was before. */
  formatting?: 'changed' | 'added' | 'removed'
  raw?: Content & { executable?: boolean }
  /** A hook changed it, and may have put a secret in. So this is the text from before, and the change is no drift. */
  isRewritten?: boolean
}

/** `spared` names the parts that were in the file before, which are the user's. A record has each file's edits in `order`. */
export type BaseEdit = Edit & Placed & { spared: string[]; order?: number }

const LARGEST_TEXT = 8 * MEGABYTE

export function groupPathOf({ path, groupPath }: Placed): string {
  return groupPath ?? path
}

/** The same thing at another place in the project. */
export function placedAt<T extends Placed>(item: T, path: string): T {
  const groupPath = groupPathOf(item)
  return { ...item, path, groupPath: path === groupPath ? undefined : groupPath }
}

/** A folder with nothing special about it. Its contents imply it, so it need not be stored. */
export function plainFolder(path: string): BaseEntry {
  return { path, id: `folder ${path}`, type: 'dir' }
}

/** Adds the folders that the entries imply, and puts parents first. */
export function withFolders(entries: BaseEntry[]): BaseEntry[] {
  const folders = new Set(entries.filter(({ type }) => type === 'dir').map(({ path }) => path))
  const all = [...entries]
  for (const { path } of entries.filter(({ isUnrendered }) => !isUnrendered)) {
    for (let folder = parentOf(path); folder !== '.' && !folders.has(folder); folder = parentOf(folder)) {
      folders.add(folder)
      all.push(plainFolder(folder))
    }
  }
  return all.sort((one, other) => Number(one.path > other.path) - Number(one.path < other.path))
}

export function contentOf(text: string): Required<Content> {
  return { hash: hashOf(Buffer.from(text, 'latin1')), text }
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
