import type { Spot } from './errors.js'
import { searchFrom } from './search.js'

/** Quotes and indentation shift a text against the source that holds it at `at`, so its lines are looked up there. */
export function spotsIn(text: string, at: Spot): (offset: number) => Spot {
  return (offset) => {
    const lineStart = text.lastIndexOf('\n', offset - 1) + 1
    const found = searchFrom(at.source.text, text.slice(lineStart).split('\n', 1)[0] as string, at.offset)
    return found < 0 ? at : { source: at.source, offset: found + offset - lineStart }
  }
}
