import type { Source } from '../shared/errors.js'
import type { Marks } from './marks.js'
import type { ParseOptions } from './tree.js'

/** What the command adds to reading; the library reads plain text and asks nothing. */
export interface ReadOptions extends ParseOptions {
  marks?: Marks
  /** Renders a text before it is read. `dirtt` says that only `{{name}}` is sure to be a placeholder. */
  render?: (source: Source, isDirtt: boolean) => Promise<Source>
  /** Asks whether to fill so many files from a document, where `fill` is not given. */
  offerFill?: (count: number) => Promise<boolean>
  /** Answers shorthand's `?`. */
  ask?: (question: string) => Promise<string>
  /** The user will see every note, so the guesses need no warning. */
  showsNotes?: boolean
  /** Lets dirtt include files from outside its folder. */
  trust?: boolean
}
