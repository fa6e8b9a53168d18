import { withLineEnds } from '../../shared/text.js'
import { deletion, linesBelow, nextLine, type Splice } from '../splice.js'
import type { Written } from '../written.js'
import type { EditableFormat } from './format.js'
import { ignoreFormat } from './ignore.js'
import { columnOf, commentsAbove, linesOf } from './lines.js'

/** Any file as a set of lines. A comment is no line of its own, and comes with the line below it. */
export const lineSetFormat: EditableFormat = {
  name: 'list of lines',
  outline: ignoreFormat.outline,
  takesSpelling: (yaml) => !/^["'|>]/.test(yaml),
  open(text, fail) {
    const seen = new Set<string>()
    const lines = linesOf(text).filter(
      (line) => !/^(?:#|$)/.test(line.text) && !seen.has(line.text) && seen.add(line.text),
    )
    const items = lines.map(
      ({ text: value, start, end, indent }): Written => ({
        kind: 'scalar',
        value,
        text: text.slice(start - indent, end),
        comments: commentsAbove(text, start),
      }),
    )
    const print = (item: Written): string => {
      if (item.kind !== 'scalar') throw fail('each item must be text', 0)
      return (item.comments ?? '') + (item.text ?? item.value)
    }
    return {
      root: { kind: 'list', items },
      set: () => [],
      add: (_, members) =>
        members.kind === 'list' ? [linesBelow(text, text.length, members.items.map(print).join('\n'))] : [],
      remove([index], added) {
        const line = lines[Number(index)]
        return line ? linesRemoved(text, line, added) : []
      },
    }
  },
}

/** Takes out the lines of one entry, and the comments that came with it. */
export function linesRemoved(
  text: string,
  { start, end }: { start: number; end: number },
  { comments = '' }: Written,
): Splice[] {
  if (text.slice(end, nextLine(text, end)).includes('#')) return []
  const above = commentsAbove(text, start)
  const own = withLineEnds(comments, above.endsWith('\r\n') ? '\r\n' : '\n')
  return [deletion(start - columnOf(text, start) - (above.endsWith(own) ? own.length : 0), nextLine(text, end))]
}
