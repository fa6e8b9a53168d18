import { lineEndOf, withLineEnds } from '../shared/text.js'

/** Puts `text` in the place of what is from `start` to `end`. */
export interface Splice {
  start: number
  end: number
  text: string
  /** It must begin a line, though the file's last one may lack its line end. */
  startsLine?: boolean
}

/** Makes splices that do not overlap, in the text's own line ends. Those at one offset keep their order. */
export function spliced(text: string, splices: Splice[]): string {
  const lineEnd = lineEndOf(text)
  let [result, position] = ['', 0]
  for (const splice of splices.toSorted((one, other) => one.start - other.start)) {
    result += text.slice(position, splice.start)
    if (splice.startsLine && splice.start === text.length && result !== '' && !result.endsWith('\n')) result += lineEnd
    result += withLineEnds(splice.text, lineEnd)
    position = splice.end
  }
  return result + text.slice(position)
}

export function insertion(at: number, text: string): Splice {
  return { start: at, end: at, text }
}

export function deletion(start: number, end: number): Splice {
  return { start, end, text: '' }
}

/** Puts whole lines below the one on which something ends at `offset`. */
export function linesBelow(text: string, offset: number, lines: string): Splice {
  return { ...insertion(nextLine(text, offset), `${lines}\n`), startsLine: true }
}

/** The start of the first line that begins at or after `offset`. */
export function nextLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.indexOf('\n', offset - 1) + 1 || text.length
}
