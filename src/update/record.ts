import path from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import type { PlanEntry } from '../render/plan/plan.js'
import { foldersUpFrom, inspect, isInside, namesIn, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { MEGABYTE } from '../shared/limits.js'
import { CLOCK_FORMAT, type Moment } from '../shared/moment.js'
import { quoteForShell } from '../shared/shell.js'
import {
  damaged,
  formatStored,
  isListOf,
  isObject,
  isOptional,
  isText,
  parseOrNothing,
  readStored,
  type StoredFormat,
} from '../shared/stored.js'
import { suggest } from '../shared/suggest.js'
import { unlessRefused } from '../shared/system-errors.js'
import type { Values } from '../spec/value.js'
import type { Base } from './base.js'
import { isTrackable, RECORD_FOLDER } from './trackable.js'

/** One tracked run of a group. Each has a file of its own, so that two of them never clash in git. */
export interface Generation extends Moment {
  /** The name of its file. */
  id: string
  group: { name: string; source: string; hash: string }
  values: Values
  /** The values that nobody gave. */
  defaulted: string[]
  base: Base
}

type Stored = Omit<Generation, 'id' | 'base'> & { base: string }

const LARGEST_BASE = 500 * MEGABYTE

const FORMAT: StoredFormat<Stored> = {
  name: 'tracking record',
  version: 1,
  hint: 'nothing was changed; restore it from version control, or remove it and generate again with --track --skip-existing',
  isValid: (data): data is typeof data & Stored =>
    isObject(data.group) &&
    [data.group.name, data.group.source, data.group.hash, data.seed, data.base].every(isText) &&
    isText(data.clock) &&
    CLOCK_FORMAT.test(data.clock) &&
    isObject(data.values) &&
    isListOf(data.defaulted, isText),
}

/** All the generations of a project, oldest first. `root` is a real path. */
export function readGenerations(root: string): Generation[] {
  const folder = path.join(root, RECORD_FOLDER)
  const generations = namesIn(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => readGeneration(path.join(folder, name), root))
  return generations.sort(
    (one, other) => Date.parse(one.clock) - Date.parse(other.clock) || one.id.length - other.id.length,
  )
}

export function chooseGenerations(all: Generation[], root: string, only: string | undefined): Generation[] {
  if (all.length === 0) {
    const above = foldersUpFrom(root)
      .slice(1)
      .find((folder) => inspect(path.join(folder, RECORD_FOLDER)))
    const hint = above
      ? `a folder above has one: add -d ${quoteForShell(above)}`
      : 'name the project with -d; to start tracking one, generate it again with --track --skip-existing'
    throw new TplError('not-found', `${root} has no tracking record in ${RECORD_FOLDER}`, { hint })
  }
  const chosen = all.filter(({ id }) => only === undefined || id === only)
  if (chosen.length > 0) return chosen
  throw new TplError('not-found', `there is no generation "${only}"`, {
    hint: suggest(
      only ?? '',
      all.map(({ id }) => id),
    ),
  })
}

/** The record's file, or nothing if it would say the same as before: zlib versions differ in their bytes. */
export function recordEntry(generation: Generation, earlier?: Generation): PlanEntry | undefined {
  const plain = ({ group, values, defaulted, clock, seed }: Generation): Omit<Stored, 'base'> => ({
    group,
    values,
    defaulted,
    clock,
    seed,
  })
  const base = JSON.stringify(generation.base)
  const isSame =
    earlier &&
    JSON.stringify(plain(earlier)) === JSON.stringify(plain(generation)) &&
    JSON.stringify(earlier.base) === base
  if (isSame) return undefined
  const content = formatStored({ ...plain(generation), base: gzipSync(base).toString('base64') }, FORMAT)
  // A new record must not replace one that another run has just written under the same name.
  return { path: `${RECORD_FOLDER}/${generation.id}.json`, type: 'file', content, exists: earlier && 'replace' }
}

/** A record comes with a cloned project, so nothing in it is taken on trust. */
function readGeneration(file: string, root: string): Generation {
  const stored = inspect(file)?.isFile() && isInside(root, realPathOf(file)) ? readStored(file, FORMAT) : undefined
  if (!stored) throw damaged(file, FORMAT)
  const json = unlessRefused(() =>
    gunzipSync(Buffer.from(stored.base, 'base64'), { maxOutputLength: LARGEST_BASE }).toString(),
  )
  const base = parseOrNothing(json ?? '')
  if (!isBase(base)) throw damaged(file, FORMAT)
  const stray = [...base.entries, ...base.edits].find((one) => !isTrackable(one.path))
  if (stray) {
    throw new TplError('unsafe-path', `the record names "${stray.path}", which is no part of the project`, {
      file,
      hint: FORMAT.hint,
    })
  }
  const { group, values, defaulted, clock, seed } = stored
  return { id: path.basename(file, '.json'), group, values, defaulted, clock, seed, base }
}

function isBase(base: unknown): base is Base {
  const isEntry = (entry: unknown): boolean =>
    isObject(entry) &&
    [entry.path, entry.id].every(isText) &&
    ['file', 'dir', 'link'].includes(String(entry.type)) &&
    [entry.hash, entry.text, entry.target].every((text) => isOptional(text, 'string')) &&
    isOptional(entry.mode, 'number')
  const isEdit = (edit: unknown): boolean =>
    isObject(edit) &&
    [edit.path, edit.id, edit.content].every(isText) &&
    isListOf(edit.spared, isText) &&
    [edit.marker, edit.follows].every((text) => isOptional(text, 'string')) &&
    (edit.kind === 'merge'
      ? ['json', 'yaml'].includes(String(edit.format))
      : edit.kind === 'inject' && isText(edit.where))
  return isObject(base) && isListOf(base.entries, isEntry) && isListOf(base.edits, isEdit)
}
