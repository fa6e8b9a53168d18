/** A line without its indentation and the white space at its end. */
export interface Line {
  text: string
  start: number
  end: number
  indent: number
}

export function linesOf(text: string): Line[] {
  let offset = 0
  return text.split('\n').map((whole) => {
    const indent = whole.search(/[^ \t]|$/)
    const start = offset + indent
    const own = whole.slice(indent, lengthWithoutSpace(whole))
    offset += whole.length + 1
    return { text: own, start, end: start + own.length, indent }
  })
}

export function endOfLine(text: string, offset: number): number {
  const end = text.indexOf('\n', offset)
  return end < 0 ? text.length : end
}

export function columnOf(text: string, offset: number): number {
  return offset - (offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1)
}

/** Where a section ends whose last key ends at `offset`. Comments right below are its own, unless they lead to the next. */
export function endOfSection(text: string, offset: number): number {
  const end = endOfLine(text, offset)
  const comments = /(?:\n[ \t]*[#;][^\n]*)+(?=\n[ \t]*(?:\n|$))/y
  comments.lastIndex = end
  return end + (comments.exec(text)?.[0].length ?? 0)
}

/** `trimEnd` would also cut the last byte of some letters in an 8-bit encoding. */
export function lengthWithoutSpace(text: string): number {
  let length = text.length
  while (length > 0 && ' \t\r'.includes(text.charAt(length - 1))) length--
  return length
}

/** The indentation of the line that an offset is on. */
export function marginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(offset - columnOf(text, offset), offset))?.[0] ?? ''
}

export function isFirstOnLine(text: string, offset: number): boolean {
  return marginAt(text, offset).length === columnOf(text, offset)
}

/** Indents every line that is not empty. */
export function indented(text: string, margin: string): string {
  return text.replace(/(?<=^|\n)(?=[^\r\n])/g, margin)
}

/** The same for a text whose first line is in place already. */
export function hanging(text: string, margin: string): string {
  return text.replace(/\n(?=[^\r\n])/g, `\n${margin}`)
}

/** The comment lines right above the line at `offset`. */
export function commentsAbove(text: string, offset: number): string {
  const end = offset - columnOf(text, offset)
  let start = end
  while (start > 0) {
    const above = start - 1 - columnOf(text, start - 1)
    if (!text.slice(above, start).trimStart().startsWith('#')) break
    start = above
  }
  return text.slice(start, end)
}
