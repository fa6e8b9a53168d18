import type { TplError } from '../../shared/errors.js'
import type { Splice } from '../splice.js'
import type { Collection, Written, WrittenScalar } from '../written.js'

export type KeyPath = (string | number)[]
export type Fail = (problem: string, offset: number) => TplError

/** One kind of file. The three-way merge needs only its outline. */
export interface Format {
  name: string
  /** Where each key and item stands. Nothing if the text is not valid; a key that is there twice may be listed twice. */
  outline: (text: string) => Outline | undefined
}

/** A format that `$merge` can name. */
export interface EditableFormat extends Format {
  /** Throws what `fail` makes if the text is not valid. */
  open: (text: string, fail: Fail) => Document
  /** Whether a value that a spec spells like this can be written the same way here. */
  takesSpelling: (yaml: string) => boolean
  /** Whether some readers of the format would take a text for another type. */
  isMisread?: (value: WrittenScalar) => boolean
}

/** A text that is parsed once, and changed in many places. A change that it cannot make in place has no splices. */
export interface Document {
  /** Nothing for an empty document whose kind is open. */
  root?: Written
  /** Replaces the value of a key, or with no keys fills an empty document. */
  set: (keys: KeyPath, value: Written) => Splice[]
  /** Adds keys to a mapping, or items at the end of a list. */
  add: (keys: KeyPath, members: Collection) => Splice[]
  /** `added` is what was put there. A value that has gained a comment stays, since someone wrote that. */
  remove: (keys: KeyPath, added: Written) => Splice[]
}

export interface Outline {
  /** Spans the text, less its last line end. */
  root: Block
  /** What the text means to a program that reads it. */
  data: unknown
}

/** The inside of a mapping, list or section. Between its places are only commas, comments and white space. */
export interface Block {
  /** A set is like a map, but its keys may repeat without harm. In a list the order has a meaning. */
  kind: 'map' | 'set' | 'list'
  /** Just after the bracket, colon or header that opens it. */
  start: number
  /** At the closing bracket, or else at the end of its last line. */
  end: number
  hasCommas?: boolean
  places: Place[]
}

/** One key with its value, or one item. */
export interface Place {
  key?: string
  /** Tells apart places that may share a key, as an environment marker does for a requirement. */
  variant?: string
  /** A section takes in the keys that follow it, so no key may be put after one. */
  isSection?: boolean
  /** Only a wrapper, such as a YAML document: its key is no part of a key path. */
  isWrapper?: boolean
  /** Items of a list that have the same `league` mean the same in any order. */
  league?: string
  start: number
  valueStart: number
  end: number
  /** For comparing: it is the same wherever two places surely mean the same. */
  value: unknown
  block?: Block
}

/** The league of items that have a `key`, which should be in their list only once. */
export const SETTING = 'setting'

/** The place of a key in a text's first document. Of two equal keys, this is the first. */
export function findPlace({ root }: Outline, keys: KeyPath): Place | undefined {
  const [first] = root.places
  let place = first?.isWrapper ? first : ({ block: root } as Place | undefined)
  for (const key of keys) {
    const places = place?.block?.places ?? []
    place = typeof key === 'number' ? places[key] : places.find((one) => one.key === key)
  }
  return place
}

export function dataOfBlock({ kind, places }: Block): unknown {
  if (kind === 'list') return places.map(({ value }) => value)
  return Object.fromEntries(places.map(({ key, variant, value }) => [variant ? `${key} ${variant}` : key, value]))
}

export function rootBlock(text: string, kind: Block['kind'], places: Place[]): Block {
  return { kind, start: 0, end: text.endsWith('\n') ? text.length - 1 : text.length, places }
}
