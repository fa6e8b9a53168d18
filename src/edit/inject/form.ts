import type { Injection } from '../../shared/edit-rule.js'
import { HIDDEN } from '../../shared/secrets.js'

/** The file that is edited. */
export interface Target {
  file: string
  /** Its text before the run's first edit. */
  original?: string
  /** Hears of an edit that is skipped for a reason which the user may not see. */
  onNote?: (note: string) => void
}

/** In a list of parts, all of the edit. */
export const WHOLE = ''

/** One way to inject: whole lines, a replacement, or an item of a list. */
export interface Form {
  /** Gives the text back as it is if it has the content already. */
  apply: (text: string, edit: Injection, target: Target) => string
  /** Names what the text has of the content. */
  presentParts: (text: string, edit: Injection, file: string) => string[]
  /** Puts `next` where the content is, or else takes the content out. The `spared` parts stay. */
  swap: (text: string, edit: Injection & { spared: string[] }, next: string | undefined, file: string) => string
}

export function skipNote(file: string, line: number, { content, isSecret }: Injection): string {
  const [first, ...rest] = isSecret ? [HIDDEN] : content.trim().split('\n')
  return `${file} already has "${first?.trim()}${rest.length > 0 ? ' …' : ''}" on line ${line}, so it was not put at its marker`
}
