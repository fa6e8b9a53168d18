import { locate, type Source, type Spot, TplError } from '../shared/errors.js'
import type { Builder } from './builder.js'
import type { Marks } from './marks.js'
import type { Note, ParseOptions } from './tree.js'

/** One tree's part of a source. Offsets in readers count from the start of the source. */
export interface Block {
  source: Source
  start: number
  end: number
}

export interface Line {
  text: string
  offset: number
}

/** What the command adds to reading; the library reads plain text and asks nothing. */
export interface ReadOptions extends ParseOptions {
  marks?: Marks
  /** Renders a text before it is read. `dirtt` says that only `{{name}}` is sure to be a placeholder. */
  fill?: (source: Source, isDirtt: boolean) => Promise<Source>
  /** Answers shorthand's `?`. */
  ask?: (question: string) => Promise<string>
  /** Lets dirtt include files from outside its folder. */
  trust?: boolean
}

export interface Reading {
  options: ReadOptions
  builder: Builder
  notes: Note[]
}

export type Reader = (block: Block, reading: Reading) => void | Promise<void>

export function textOfBlock({ source, start, end }: Block): string {
  return source.text.slice(start, end)
}

export function linesOf(block: Block): Line[] {
  let offset = block.start
  return textOfBlock(block)
    .split('\n')
    .map((text) => {
      const line = { text: text.endsWith('\r') ? text.slice(0, -1) : text, offset }
      offset += text.length + 1
      return line
    })
}

export function noteDropped({ notes }: Pick<Reading, 'notes'>, at: Spot, text: string): void {
  notes.push({ kind: 'dropped', line: locate(at).line, message: `dropped "${text.trim().slice(0, 80)}"` })
}

export function unreadable(message: string, at: Spot | undefined, hint: string): TplError {
  return new TplError('invalid-tree', message, { at, hint })
}

/** The name in double quotes at the start of a text, with JSON's escapes, and its length there. */
export function readQuoted(text: string, from = 0): { name: string; length: number } | undefined {
  if (text[from] !== '"') return undefined
  let end = from + 1
  while (end < text.length && text[end] !== '"' && text[end] !== '\n') end += text[end] === '\\' ? 2 : 1
  if (text[end] !== '"') return undefined
  const length = end + 1 - from
  try {
    return { name: JSON.parse(text.slice(from, end + 1)), length }
  } catch {
    // A Windows path, say, whose backslashes are no escapes.
    return { name: text.slice(from + 1, end), length }
  }
}
