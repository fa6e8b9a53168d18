import { gunzipSync } from 'node:zlib'
import { isListOf, isObject, isText, parseOrNothing } from '../../shared/json.js'
import { MEGABYTE } from '../../shared/limits.js'
import { unlessRefused } from '../../shared/system-errors.js'
import type { Values } from '../../spec/value.js'
import type { Base } from './base.js'
import type { Generation, SavedVar } from './generation.js'
import { hasMoment, isEdit, isEntry, isGroupRef } from './validate.js'

const LARGEST_BASE = 500 * MEGABYTE

/** Format 1 is one file, with its base gzipped inside. Nothing if it is damaged. */
export function readFormat1(id: string, data: Record<string, unknown>): Generation | undefined {
  const { group, values, defaulted, base: packed } = data
  const hash = isObject(group) && group.hash
  if (!isGroupRef(group) || !isText(hash) || !hasMoment(data) || !isText(packed)) return undefined
  if (!isObject(values) || !Array.isArray(defaulted) || !defaulted.every(isText)) return undefined
  const json = unlessRefused(() => gunzipSync(Buffer.from(packed, 'base64'), { maxOutputLength: LARGEST_BASE }))
  const base = parseOrNothing(json?.toString() ?? '')
  if (!isObject(base) || !isListOf(base.entries, isEntry) || !isListOf(base.edits, isEdit)) return undefined
  const vars = Object.entries(values as Values).map(([name, value]): [string, SavedVar] => [
    name,
    { state: defaulted.includes(name) ? 'default' : 'given', value },
  ])
  return {
    id,
    group: { name: group.name, source: group.source },
    uses: [],
    vars: new Map(vars),
    clock: data.clock,
    seed: data.seed,
    hashes: [hash],
    base: base as unknown as Base,
    open: [],
    isFormat1: true,
  }
}
