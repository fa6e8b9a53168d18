import { remember } from '../remember.js'
import { isCloser, isOpener, isPair, isProgram, type Token, tokensOf } from './code-tokens.js'

/** A pair of brackets, a comment or a string, with the lines on which it starts and ends. */
export interface Enclosure {
  opener: Token
  first: number
  /** Only for brackets. */
  last?: number
}

/**
 * For each line of a program, the innermost enclosure in which it starts. Other files have none, and nor has one that
 * is not understood, as when the text in JSX holds a bracket.
 */
export function enclosuresOf(lines: string[], file: string): (Enclosure | undefined)[] {
  return isProgram(file) ? remember(lines, `enclosures ${file}`, () => readEnclosures(lines, file)) : []
}

function readEnclosures(lines: string[], file: string): (Enclosure | undefined)[] {
  const enclosures: (Enclosure | undefined)[] = []
  const open: Enclosure[] = []
  let lineStart = 0
  const passTo = (offset: number, enclosure: Enclosure | undefined): void => {
    while (enclosures.length < lines.length && lineStart <= offset) {
      lineStart += (lines[enclosures.length] as string).length
      enclosures.push(enclosure)
    }
  }
  const text = lines.join('')
  for (const token of tokensOf(text, file)) {
    passTo(token.start, open.at(-1))
    const line = enclosures.length - 1
    if (token.text.startsWith('/*') && /[\w/.*]/.test(text.charAt(token.start - 1))) return []
    if (token.kind !== 'code') passTo(token.end - 1, { opener: token, first: line })
    else if (isOpener(token)) open.push({ opener: token, first: line })
    else if (isCloser(token)) {
      const closed = open.pop()
      if (!closed || !isPair(closed.opener, token)) return []
      closed.last = line
    }
  }
  return open.length === 0 ? enclosures : []
}
