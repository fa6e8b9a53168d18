import type { TplError } from '../../shared/errors.js'

export type KeyPath = (string | number)[]

/** One kind of file. `$merge` takes the formats that have every method; the three-way merge needs only `outline`. */
export interface Format {
  name: string
  /** Where each key and item stands. Nothing if the text is not valid; a key that is there twice may be listed twice. */
  outline: (text: string) => Outline | undefined
  /** The data, in which keys are found; nothing for an empty document. Throws what `fail` makes. */
  parse?: (text: string, fail: (problem: string, offset: number) => TplError) => unknown
  /** Replaces a value, adds a key to a mapping, or adds an item at the end of a list. Leaves every other byte alone. */
  set?: (text: string, keys: KeyPath, value: unknown) => string
  /** Leaves a value that has a comment, since someone wrote that. */
  remove?: (text: string, keys: KeyPath) => string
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
