import { locate, type Spot } from '../../shared/errors.js'
import type { Builder } from '../builder.js'
import type { Doubts } from '../doubts.js'
import type { ReadOptions } from '../options.js'
import type { Block } from '../source-block.js'
import type { Note } from '../tree.js'

/** What each reader is given, and adds its nodes and notes to. */
export interface Reading {
  options: ReadOptions
  builder: Builder
  notes: Note[]
  doubts: Doubts
}

export type Reader = (block: Block, reading: Reading) => void | Promise<void>

export function noteDropped({ notes }: Pick<Reading, 'notes'>, at: Spot, text: string): void {
  notes.push({ kind: 'dropped', line: locate(at).line, message: `dropped "${text.trim().slice(0, 80)}"` })
}
