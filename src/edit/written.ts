import { isListOf, isObject, isOptional, isText } from '../shared/json.js'

/** Data as someone wrote it: in their order, and with their spelling. */
export type Written = WrittenScalar | WrittenList | WrittenMap

interface Spelling {
  /** Its text in the file's format. Without one, the format chooses. A collection has one only if that is to be kept. */
  text?: string
  /** A YAML tag. */
  tag?: string
  /** The comment lines above it, in the formats that bring those along. */
  comments?: string
}

export interface WrittenScalar extends Spelling {
  kind: 'scalar'
  /** If there is a `text`, this is only for comparing. */
  value: string | number | boolean | null
}

export interface WrittenList extends Spelling {
  kind: 'list'
  items: Written[]
}

export interface WrittenMap extends Spelling {
  kind: 'map'
  entries: WrittenEntry[]
}

export interface WrittenEntry {
  key: string
  /** The key has no quotes, whatever it looks like. */
  isBare?: boolean
  value: Written
}

export type Collection = WrittenList | WrittenMap

const indexes = new WeakMap<WrittenMap, Map<string, Written>>()
const meanings = new WeakMap<Written, unknown>()

/** Of two equal keys, the last counts. */
export function valueAt(map: WrittenMap, key: string): Written | undefined {
  const index = indexes.get(map) ?? new Map(map.entries.map((entry) => [entry.key, entry.value]))
  indexes.set(map, index)
  return index.get(key)
}

export function sizeOf(collection: Collection): number {
  return collection.kind === 'map' ? collection.entries.length : collection.items.length
}

/** Plain data that is equal wherever two spellings mean the same. */
export function meaningOf(written: Written): unknown {
  if (meanings.has(written)) return meanings.get(written)
  const data =
    written.kind === 'scalar'
      ? written.value
      : written.kind === 'list'
        ? written.items.map(meaningOf)
        : Object.fromEntries(written.entries.map(({ key, value }) => [key, meaningOf(value)]))
  // Aliases share what they repeat, which could otherwise be more than the memory holds.
  meanings.set(written, written.tag ? { [written.tag]: data } : data)
  return meanings.get(written)
}

/** The same data with only those spellings that `keeps` lets stand. */
export function respelled(written: Written, keeps: (text: string) => boolean): Written {
  if (written.kind === 'list')
    return { kind: 'list', tag: written.tag, items: written.items.map((item) => respelled(item, keeps)) }
  if (written.kind === 'scalar')
    return written.text === undefined || keeps(written.text) ? written : { ...written, text: undefined }
  const entries = written.entries.map((entry) => ({ ...entry, value: respelled(entry.value, keeps) }))
  return { kind: 'map', tag: written.tag, entries }
}

export function isWritten(data: unknown, depth = 0): data is Written {
  if (!isObject(data) || depth > 500 || ![data.text, data.tag, data.comments].every((one) => isOptional(one, 'string')))
    return false
  if (data.kind === 'list') return isListOf(data.items, (item) => isWritten(item, depth + 1))
  if (data.kind !== 'map') return data.kind === 'scalar' && (data.value === null || /^[snb]/.test(typeof data.value))
  return isListOf(data.entries, (entry) => isObject(entry) && isText(entry.key) && isWritten(entry.value, depth + 1))
}
