import { TplError } from '../../shared/errors.js'
import { lineEndOf, splitLines, withLineEnds } from '../../shared/text.js'
import type { Edit } from '../plan.js'

/** Puts whole lines into a text, unless it has them already. */
export function inject(text: string, edit: Edit & { kind: 'inject' }, file: string): string {
  if (isInjected(text, edit.content)) return text
  const lines = splitLines(text)
  return spliceLines(lines, insertionLine(lines, edit, file), 0, edit.content)
}

export function isInjected(text: string, content: string): boolean {
  return content === '' || findBlock(splitLines(text), content) >= 0
}

/** Puts `next` where the lines of `content` are, if they are there. */
export function swapInjected(text: string, content: string, next: string): string {
  const lines = splitLines(text)
  const start = content === '' ? -1 : findBlock(lines, content)
  if (start < 0 || content === next) return text
  return spliceLines(lines, start, splitLines(content).length, isInjected(text, next) ? '' : next)
}

/** Shorthand's `<<` adds a line on every run, like the shell's `>>`. */
export function append(text: string, content: string): string {
  const lineEnd = lineEndOf(text)
  return text + (text === '' || text.endsWith('\n') ? '' : lineEnd) + withLineEnds(content, lineEnd)
}

function insertionLine(lines: string[], { where, marker = '', at }: Edit & { kind: 'inject' }, file: string): number {
  if (where === 'start') return 0
  if (where === 'end') return lines.length
  const wanted = withLineEnds(marker, '\n').replace(/\n$/, '')
  const text = withLineEnds(lines.join(''), '\n')
  const found = text.indexOf(wanted)
  if (found < 0) {
    const hint = 'add that text to the file where the new lines belong; the match is literal'
    throw new TplError('edit-failed', `${file} has no line with the marker "${wanted}"`, { at, hint })
  }
  const upTo = text.slice(0, where === 'before' ? found : found + wanted.length)
  return upTo.split('\n').length - (where === 'before' ? 1 : 0)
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

/** The first line of the block. Indentation is ignored, as the user's formatter may have changed it. */
function findBlock(lines: string[], content: string): number {
  const flatten = (some: string[]): string => `\n${some.map((line) => line.trim()).join('\n')}\n`
  const text = flatten(lines)
  const found = lines.length === 0 ? -1 : text.indexOf(flatten(splitLines(content)))
  return found < 0 ? -1 : text.slice(0, found).split('\n').length - 1
}
