import { codePoints, lengthOf, pattern, sliceText, strip, WORD } from '../../python/characters.js'
import { fail } from '../../python/fault.js'

interface Rules {
  width: number
  breaksLongWords: boolean
  breaksOnHyphens: boolean
}

const LETTER = '[\\p{L}\\p{Nl}\\p{No}_]'
const AFTER_WORD = `(?<=[${WORD}!"'&.,?])`
const HYPHEN_IN_WORD = `(?<=${LETTER}{2}|${LETTER}-${LETTER})-(?=${LETTER}-?${LETTER})`
const DASH = `-{2,}(?=[${WORD}])`
/** Blanks, a dash between words, or a word up to a hyphen, a blank or a dash. */
const HYPHENATED_CHUNK = `[\\t ]+|${AFTER_WORD}${DASH}|[^\\t ]+?(?:${HYPHEN_IN_WORD}|(?![^\\t ])|${AFTER_WORD}(?=${DASH}))`

/** Breaks one line where Python's `textwrap` does. */
export function wrapLine(text: string, rules: Rules): string[] {
  const { width } = rules
  if (width <= 0) fail('the width must be above zero')
  const chunks = text.match(pattern(rules.breaksOnHyphens ? HYPHENATED_CHUNK : '[\\t ]+|[^\\t ]+', 'gu')) ?? []
  const lines: string[] = []
  let next = 0
  while (next < chunks.length) {
    if (lines.length > 0 && strip(chunks[next] as string) === '') next++
    const line: string[] = []
    let room = width
    for (; next < chunks.length && lengthOf(chunks[next] as string) <= room; next++) {
      line.push(chunks[next] as string)
      room -= lengthOf(chunks[next] as string)
    }
    const chunk = chunks[next] ?? ''
    if (lengthOf(chunk) > width && rules.breaksLongWords) {
      const cut = cutPoint(chunk, room, rules)
      line.push(sliceText(chunk, 0, cut))
      chunks[next] = sliceText(chunk, cut)
    } else if (lengthOf(chunk) > width && line.length === 0) line.push(chunks[next++] as string)
    if (strip(line.at(-1) ?? '') === '') line.pop()
    if (line.length > 0) lines.push(line.join(''))
  }
  return lines
}

/** After the last hyphen that fits, unless only hyphens are before it. */
function cutPoint(word: string, room: number, { breaksOnHyphens }: Rules): number {
  const fitting = [...codePoints(word).slice(0, room)]
  const hyphen = breaksOnHyphens ? fitting.lastIndexOf('-') : -1
  return hyphen > 0 && fitting.slice(0, hyphen).some((character) => character !== '-') ? hyphen + 1 : room
}
