import type { Source } from '../../shared/errors.js'
import { type Block, type Line, linesOf, textOfBlock } from '../source-block.js'

/** A fenced block. As a `Block` it is what lies between the fences. */
export interface Fence extends Block {
  opener: Line
  /** What stands before the opening fence: the indentation of a list, or the marks of a quote. */
  margin: string
  /** What stands after it. */
  info: string
  /** Where the line after the closing fence starts. */
  after: number
  /** `open` has no closing fence, and `tangled` holds a fence of its own length that is never closed. */
  flaw?: 'open' | 'tangled'
}

interface Marks {
  margin: string
  marks: string
  info: string
}

const FENCE = /^([\s>]*(?:(?:[-*]|\d{1,3}[.)]) {1,4})?)(`{3,}(?=[^`]*$)|~{3,}(?!~))(.*)$/s

export function fencesOf(source: Source): Fence[] {
  const lines = linesOf({ source, start: 0, end: source.text.length })
  const offsetOf = (index: number): number => lines[index]?.offset ?? source.text.length
  const fences: Fence[] = []
  let nests = true
  for (let index = 0; index < lines.length; index++) {
    const opener = lines[index] as Line
    const opening = marksOf(opener)
    if (!opening) continue
    const nested: number | undefined = nests ? closerOf(lines, index, opening, true) : undefined
    const closer = nested ?? closerOf(lines, index, opening, false)
    const flaw = closer === undefined ? 'open' : nests && nested === undefined ? 'tangled' : undefined
    // To search to the end for each fence would be quadratic.
    nests &&= nested !== undefined
    const [start, end] = [offsetOf(index + 1), offsetOf(closer ?? lines.length)]
    index = closer ?? lines.length
    const { margin, info } = opening
    fences.push({ source, start, end, opener, margin, info, after: offsetOf(index + 1), flaw })
  }
  return fences
}

/** Its text without the margin. If the fence itself ends in CRLF, that is the document's doing and not the file's. */
export function bodyOf(fence: Fence): string {
  const { source, start, margin } = fence
  const text = source.text[start - 2] === '\r' ? textOfBlock(fence).replaceAll('\r\n', '\n') : textOfBlock(fence)
  // Some chats indent only the fences.
  if (margin === '' || !/^.*[^\s>]/m.exec(text)?.[0].startsWith(margin)) return text
  return text.replace(/(?<=^|\n)[ \t>]+/g, (found) => {
    let length = 0
    while (length < margin.length && found[length] === margin[length]) length++
    return found.slice(length)
  })
}

/** An answer may come wrapped in one more fence. Its lines are emptied, so that each line keeps its number. */
export function unwrapped(source: Source): Source {
  const { text } = source
  const [outer] = /^\s*`{4,}(?:md|markdown)?\s/.test(text) ? fencesOf(source) : []
  if (!outer || text.slice(outer.after).trim() !== '' || !textOfBlock(outer).includes('```')) return source
  return { ...source, text: text.slice(0, outer.start).replace(/[^\n]/g, '') + textOfBlock(outer) }
}

export function languageOf({ info }: Fence): string {
  return /^\{?\.?([\w+#-]+)(?![\w+#=./-])/.exec(info.slice(0, 100))?.[1]?.toLowerCase() ?? ''
}

/** A `key=value` of the opening fence. A value in double quotes has JSON's escapes. */
export function attributeOf({ info }: Fence, key: string): string | undefined {
  const pattern = /([\w-]{1,20})=("(?:\\.|[^"\\]){0,5000}"|'[^']{0,5000}'|[^\s}]+)/g
  const value = [...info.slice(0, 20_000).matchAll(pattern)].find((match) => match[1] === key)?.[2]
  if (!value || !/^["']/.test(value)) return value
  try {
    return JSON.parse(value)
  } catch {
    return value.slice(1, -1)
  }
}

function marksOf({ text }: Line): Marks | undefined {
  const [, margin = '', marks, info = ''] = FENCE.exec(text) ?? []
  return marks ? { margin: margin.replace('\ufeff', '').replace(/[^\s>]/g, ' '), marks, info: info.trim() } : undefined
}

/** Chats put a README's own fences inside a fence of the same length, which Markdown would end at the first of them. */
function closerOf(lines: Line[], from: number, outer: Marks, nests: boolean): number | undefined {
  const isMarkdown = /^(?:md|mdx|markdown)\b/i.test(outer.info)
  let isInside = false
  for (let index = from + 1; index < lines.length; index++) {
    const inner = marksOf(lines[index] as Line)
    if (!inner?.marks.startsWith(outer.marks)) continue
    if (nests && !isInside && inner.margin.length >= outer.margin.length + 4) continue
    if (inner.info) {
      if (nests && isInside) return undefined
      isInside = nests
    } else if (isInside) isInside = false
    else if (nests && isMarkdown && opensBlock(lines, index)) isInside = true
    else return index
  }
  return undefined
}

/** A bare fence opens a block if it follows a gap, a heading or a colon, and text follows it at once. */
function opensBlock(lines: Line[], index: number): boolean {
  const [above = '', below = ''] = [lines[index - 1]?.text.trim(), lines[index + 1]?.text.trim()]
  return below !== '' && (above === '' || above.startsWith('#') || above.endsWith(':'))
}
