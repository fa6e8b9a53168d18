import { type Source, type Spot, TplError } from '../shared/errors.js'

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
