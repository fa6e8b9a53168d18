import type { UndefinedMode } from '../python/values.js'

/** Tags that Jinja2 has only with an extension. */
export type OptionalTag = 'do' | 'loopcontrols' | 'now' | 'yield' | 'i18n'
export type LibraryName = 'cookiecutter' | 'ansible'

/** The settings of a Jinja2 environment. Its patterns are compiled once, so it must not change after use. */
export interface Syntax {
  blockStart: string
  blockEnd: string
  variableStart: string
  variableEnd: string
  commentStart: string
  commentEnd: string
  lineStatementPrefix?: string
  lineCommentPrefix?: string
  trimBlocks: boolean
  lstripBlocks: boolean
  keepTrailingNewline: boolean
  newlineSequence: string
  autoescape: boolean
  undefined: UndefinedMode
  tags: Set<OptionalTag>
  /** Filters and globals beyond Jinja2's own. */
  libraries: LibraryName[]
}

export const DEFAULT_SYNTAX: Syntax = {
  blockStart: '{%',
  blockEnd: '%}',
  variableStart: '{{',
  variableEnd: '}}',
  commentStart: '{#',
  commentEnd: '#}',
  trimBlocks: false,
  lstripBlocks: false,
  keepTrailingNewline: false,
  newlineSequence: '\n',
  autoescape: false,
  undefined: 'lenient',
  tags: new Set(),
  libraries: [],
}
