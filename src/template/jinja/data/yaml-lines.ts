import { lengthOf } from '../python/characters.js'
import { reserveText, spend } from '../python/memory.js'

/** YAML text as it is written, with what the next piece must know about the current line. */
export class YamlLines {
  text = ''
  column = 0
  /** The last thing written needs no space after it. */
  isSpaced = true
  /** The line holds only indentation, which includes "- ". */
  isBlank = true

  constructor(
    readonly width: number,
    readonly allowsUnicode: boolean,
  ) {}

  get isOverWidth(): boolean {
    return this.column > this.width
  }

  write(text: string): void {
    reserveText(this.text.length + text.length)
    spend(text.length)
    this.text += text
    this.column += lengthOf(text)
    this.isSpaced = false
    this.isBlank = false
  }

  /** Writes after a space, unless there is one. */
  word(text: string): void {
    this.write(this.isSpaced ? text : ` ${text}`)
  }

  /** Writes "-", "?" or ":", after which a nested block may start on the same line. */
  bullet(text: string): void {
    this.word(text)
    this.isBlank = true
  }

  breakLine(character = '\n'): void {
    this.write(character)
    this.column = 0
    this.isSpaced = true
    this.isBlank = true
  }

  /** Goes to this column, on a new line unless the current one has nothing but indentation before it. */
  indentTo(column: number): void {
    if (!this.isBlank || this.column > column || (this.column === column && !this.isSpaced)) this.breakLine()
    this.write(' '.repeat(column - this.column))
    this.isSpaced = true
    this.isBlank = true
  }
}
