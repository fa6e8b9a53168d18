import type { Edit } from '../shared/edit-rule.js'
import { TplError } from '../shared/errors.js'
import { lineEndOf, splitLines, withLineEnds } from '../shared/text.js'

type Injection = Edit & { kind: 'inject' }

/** Puts whole lines into a text, unless it has them already. */
export function inject(text: string, edit: Injection, file: string): string {
  if (isInjected(text, edit)) return text
  const lines = splitLines(text)
  const previous = edit.follows ? findBlock(lines, { ...edit, content: edit.follows }, (line) => line.trim()) : -1
  const line = previous < 0 ? insertionLine(lines, edit) : previous + splitLines(edit.follows ?? '').length
  if (line >= 0) return spliceLines(lines, line, 0, edit.content)
  const hint = 'add that text to the file where the new lines belong; the match is literal'
  throw new TplError('edit-failed', `${file} has no line with the marker "${edit.marker}"`, { at: edit.at, hint })
}

/** Indentation is ignored here, as the user's formatter may have changed it. */
export function isInjected(text: string, edit: Injection): boolean {
  return edit.content === '' || findBlock(splitLines(text), edit, (line) => line.trim()) >= 0
}

/** Puts `next` where the injected lines are. Only an exact match is taken out, as a similar line may be the user's. */
export function swapInjected(text: string, edit: Injection, next: string): string {
  const lines = splitLines(text)
  const start = edit.content === '' ? -1 : findBlock(lines, edit, (line) => line.trimEnd())
  if (start < 0 || edit.content === next) return text
  const count = splitLines(edit.content).length
  const rest = spliceLines(lines, start, count, '')
  return isInjected(rest, { ...edit, content: next }) ? rest : spliceLines(lines, start, count, next)
}

/** Shorthand's `<<` adds a line on every run, like the shell's `>>`. */
export function append(text: string, content: string): string {
  const lineEnd = lineEndOf(text)
  return text + (text === '' || text.endsWith('\n') ? '' : lineEnd) + withLineEnds(content, lineEnd)
}

/** -1 if the marker is missing. */
function insertionLine(lines: string[], { where, marker = '' }: Injection): number {
  if (where === 'start') return 0
  if (where === 'end') return lines.length
  const wanted = withLineEnds(marker, '\n').replace(/\n$/, '')
  const text = withLineEnds(lines.join(''), '\n')
  const found = text.indexOf(wanted)
  if (found < 0) return -1
  return (
    text.slice(0, where === 'before' ? found : found + wanted.length).split('\n').length - (where === 'before' ? 1 : 0)
  )
}

/** A file with no final line end stays without one. */
function spliceLines(lines: string[], start: number, count: number, content: string): string {
  const text = lines.join('')
  const lineEnd = lineEndOf(text)
  const isOpen = text !== '' && !text.endsWith('\n')
  const closed = isOpen ? lines.with(-1, `${lines.at(-1)}${lineEnd}`) : lines
  const block = withLineEnds(content === '' || content.endsWith('\n') ? content : `${content}\n`, lineEnd)
  const result = closed.toSpliced(start, count, block).join('')
  return isOpen ? result.slice(0, -lineEnd.length) : result
}

/** The first line of the edit's block: the copy nearest to its marker, on the side where it is put. */
function findBlock(lines: string[], edit: Injection, normalise: (line: string) => string): number {
  const flatten = (some: string[]): string => `\n${some.map((line) => `${normalise(line)}\n`).join('')}`
  // Content that holds the marker becomes the first match for it, so then the marker says nothing.
  const anchor = edit.marker && edit.content.includes(edit.marker) ? -1 : insertionLine(lines, edit)
  const looksUp = anchor >= 0 && (edit.where === 'before' || edit.where === 'end')
  const first = looksUp ? 0 : Math.max(anchor, 0)
  const text = flatten(looksUp ? lines.slice(0, anchor) : lines.slice(first))
  const block = flatten(splitLines(edit.content))
  const found = looksUp ? text.lastIndexOf(block) : text.indexOf(block)
  return found < 0 ? -1 : first + text.slice(0, found).split('\n').length - 1
}
