import type { Injection } from '../../shared/edit-rule.js'
import { HIDDEN } from '../../shared/secrets.js'
import type { Splice } from '../splice.js'

/** The file that is edited. */
export interface Target {
  file: string
  /** Its text before the run's first edit. */
  original?: string
  /** Hears of an edit that is skipped for a reason which the user may not see. */
  onNote?: (note: string) => void
  /** Hears what the file has of each edit, just before the edit is made. */
  onPresent?: (edit: Injection, parts: string[]) => void
}

/** How new content gets into a text. */
export interface Addition {
  splices: Splice[]
  /** Puts sorted additions at one offset in order. */
  rank?: string
}

/** In a list of parts, all of the edit. */
export const WHOLE = ''

/** One way to inject: whole lines, a replacement, or an item of a list. */
export interface Form {
  /** Gives the text back as it is if it has the content already. */
  apply: (text: string, edit: Injection, target: Target) => string
  /** What `apply` does to a text that lacks the content. Nothing if it cannot be one of many additions at once. */
  addition?: (text: string, edit: Injection, file: string) => Addition | undefined
  /** What `swap` does to a text that has the content and lacks `next`. Nothing if it cannot be one of many at once. */
  removal: (text: string, edit: Injection, next: string | undefined, file: string) => Splice[] | undefined
  /** Names what the text has of the content. */
  presentParts: (text: string, edit: Injection, file: string) => string[]
  /** Puts `next` where the content is, or else takes the content out. The `spared` parts stay. */
  swap: (text: string, edit: Injection & { spared: string[] }, next: string | undefined, file: string) => string
}

export function skipNote(file: string, line: number, { content, isSecret }: Injection): string {
  const [first, ...rest] = isSecret ? [HIDDEN] : content.trim().split('\n')
  return `${file} already has "${first?.trim()}${rest.length > 0 ? ' …' : ''}" on line ${line}, so it was not put at its marker`
}
