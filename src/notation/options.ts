import type { Source } from '../shared/errors.js'
import type { Marks } from './marks.js'
import type { ParseOptions } from './tree.js'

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
