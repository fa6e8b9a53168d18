import type { TplError } from '../../shared/errors.js'

export type KeyPath = (string | number)[]

/** Edits one value of a document and leaves every other byte alone. */
export interface Format {
  name: string
  /** The data, in which keys are found; nothing for an empty document. Throws what `fail` makes. */
  parse: (text: string, fail: (problem: string, offset: number) => TplError) => unknown
  /** Replaces a value, adds a key to a mapping, or adds an item at the end of a list. */
  set: (text: string, keys: KeyPath, value: unknown) => string
  /** Leaves a value that has a comment, since someone wrote that. */
  remove: (text: string, keys: KeyPath) => string
}
