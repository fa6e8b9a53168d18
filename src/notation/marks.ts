/** Unicode noncharacters, which no real text has and no reader treats as syntax. */
export const MARK = /\ufdd0(\d+)\ufdd1/g

/**
 * Values are kept out of the text while it is parsed, with a mark in the place of each. So a value can never be
 * read as an operator, a comment or a line break.
 */
export class Marks {
  private readonly indexes = new Map<string, number>()
  private readonly values: string[] = []

  mark(value: string): string {
    if (!this.indexes.has(value)) this.indexes.set(value, this.values.push(value) - 1)
    return `\ufdd0${this.indexes.get(value)}\ufdd1`
  }

  /** Puts the values back. `convert` can put something else in their place. */
  expand(text: string, convert = (value: string, _offset: number): string => value): string {
    if (!text.includes('\ufdd0')) return text
    return text.replace(MARK, (_, index: string, offset: number) => convert(this.values[Number(index)] ?? '', offset))
  }
}
