import { TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import type { TreeNode } from '../spec/model.js'

export const NOTATIONS = [
  'diagram',
  'indent',
  'paths',
  'json',
  'json-flat',
  'json-paths',
  'json-segments',
  'oneline',
  'shorthand',
  'dirtt',
  'spec',
  'markdown',
] as const

export type Notation = (typeof NOTATIONS)[number]

export function requireNotation(name: string): void {
  if (NOTATIONS.includes(name as Notation)) return
  throw new TplError('usage', `there is no notation "${name}"`, { hint: suggest(name, NOTATIONS) })
}

export interface Tree {
  /** What the input was read as. */
  notation: Notation
  children: TreeNode[]
  notes: Note[]
}

/** Something that a reader guessed or dropped. */
export interface Note {
  kind: 'guessed' | 'dropped'
  line: number
  message: string
}

export interface FilterOptions {
  /** Folders only. */
  noFiles?: boolean
  /** Globs. One without a leading `/` matches at any depth. */
  exclude?: string[]
  depth?: number
}

export interface ParseOptions extends FilterOptions {
  /** Default: detected from the text. */
  from?: Notation
  /** The text's file, for errors and as the place of the files that it includes. */
  file?: string
  /** Leave out a single root folder. */
  stripRoot?: boolean
  /** Take every tree of a Markdown document. */
  allTrees?: boolean
  /** Take each file's content from the document's fenced block that names it. */
  fill?: boolean
  /** What a name is when nothing settles it. */
  leaves?: 'file' | 'dir'
  /** Take only this `#[label]` block of a shorthand tree. */
  label?: string
  onWarning?: (warning: string) => void
}
