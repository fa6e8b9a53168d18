import type { Spot } from '../shared/errors.js'
import type { Chance } from '../shared/moment.js'
import type { Value } from './value.js'
import type { YamlNode } from './yaml/node.js'

/**
 * Where a spec has an expression or a template, a group of another tool has a function from foreign/, which follows
 * that tool's rules. It runs under the same limits, and like a step it may be run twice.
 */
export type Code<T> = (setting: Setting) => T

/** All that such a function can reach. */
export interface Setting {
  /** The values so far. It is one object for all of a group's run, so state can hang on it. */
  values: Map<string, Value | undefined>
  secrets: Set<string>
  site: Site
  release?: Release
  chance: Chance
  maxLength: number
  /** To be called whenever a var in `secrets` is read. */
  onSecret: () => void
  hasReadSecret: () => boolean
  /** To be called with each template file that is read. */
  onFile: (file: string) => void
  /** Says how to find the place to blame if time runs out. */
  watch: (suspect: () => Spot | undefined) => void
}

export type Occasion = 'generate' | 'update'

/** Where and how a group is run. */
export interface Site {
  /** The absolute path of the folder that its tree goes into. */
  dir: string
  /** The same folder as the user named it. */
  namedDir: string
  occasion: Occasion
  /** `dir` is the project folder itself, for a group that would make one inside it. */
  isInProject?: boolean
  /** Another group has it in `$use`. */
  isUsed?: boolean
  withHooks: boolean
  given: Map<string, Answer>
  /** In an update: the name of the version that the project has. */
  updatesFrom?: string
  /** What the record has for a fact of this machine, such as a path. */
  recall: (key: string) => Value | undefined
  /** Has the record keep a fact that went into a file, so that a teammate's update does not change it. */
  keep: (key: string, value: Value) => void
}

/** For a run that goes nowhere, such as a check. */
export function detachedSite(): Site {
  return {
    dir: '/sample',
    namedDir: 'sample',
    occasion: 'generate',
    withHooks: true,
    given: new Map(),
    recall: () => undefined,
    keep() {},
  }
}

/** A value as it came in, before its var's type is applied. */
export interface Answer {
  node: YamlNode
  at?: Spot
  /** It was not typed for this run, so choices that hang on the project's folders do not bind it in an update. */
  isSettled?: boolean
}

/** What a template is told of where it came from. */
export interface Release {
  url: string
  commit?: string
  /** As `git describe` names the commit. */
  name?: string
  /** The ref that was asked for. */
  ref?: string
}

/** When a hook of another tool runs: around the questions, the writing, or a whole update. */
export type Stage = 'prompt' | 'before' | 'after' | 'before update' | 'after update'

export interface ForeignHook {
  stage: Stage
  /** An argument vector, or a line for the shell. */
  run: string[] | string
  /** Is saved to a file, whose path is the last argument. */
  script?: { suffix: string; text: string }
  env?: Record<string, string>
  /** Where it runs, and the project folder around that; both are relative to the tree's top. */
  folder: string
  project: string
  shown: string
}

/** Whether it is one of those that make a template's files what they are. */
export function isShaping({ stage }: ForeignHook): boolean {
  return stage === 'before' || stage === 'after'
}

/** In an update a hook may run in a copy, so its code has this for the project folder until it starts. */
export const PROJECT_MARK = '/TPL_PROJECT_FOLDER'

/** The facts of a record that a template of another tool reads besides paths. */
export const ANSWERS_FILE = 'answers file'
export const EARLIER_VALUES = 'earlier values'
