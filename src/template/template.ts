import type { Source, Spot } from '../shared/errors.js'
import type { Chance } from '../shared/moment.js'
import type { Value, Values } from '../spec/value.js'
import type { Scope } from './scope.js'

/** A template language. Each has a folder of its own here, and a line in languages.ts. */
export interface Language {
  /** Throws syntax errors that show without running anything. */
  parse: (source: Source) => Template
  /** Drops any state that a template may have left half done when the time limit stopped it. */
  recover?: () => void
}

export interface Template {
  /** The file that relative includes start from. */
  readonly file?: string
  render: (context: Context) => string
  /** Throws the syntax errors that parsing left open, and runs nothing. */
  check: (context: Context) => void
  mentions: () => Mentions
  /** The place to blame if it runs over a limit. */
  suspect: () => Spot | undefined
}

/** Code in a spec whose result keeps its type, such as an `$if`. */
export interface Expression extends Template {
  evaluate: (context: Context) => Value | undefined
}

/** All that a running template can reach. */
export interface Context {
  scope: Scope
  /** The most characters that it may give. The time limit is kept from outside, by `runSteps`. */
  maxLength: number
  /** Renders another template of the group, with more values. */
  include: (name: string, values: Values) => string
  /** To be called whenever a var in `scope.secrets` is read. */
  onSecret: () => void
  /** After that, an error must not quote what the template was working on. */
  hasReadSecret: () => boolean
  chance: Chance
  /** Stands in for each printed value, for a caller that must tell values from the template's text. */
  mark?: (value: string) => string
  /** False makes a language take its general way, so that a test can hold its shortcuts to the same bytes. */
  allowsShortcuts: boolean
}

/** What a template's code names, as far as its text shows. */
export interface Mentions {
  names: string[]
  /** It takes all vars at once. */
  readsAll: boolean
  /** Vars that it reads in a way that gives no error if they do not exist. */
  optional: { name: string; at?: Spot }[]
  includes: string[]
  /** It includes a template whose name is computed. */
  includesByValue: boolean
}
