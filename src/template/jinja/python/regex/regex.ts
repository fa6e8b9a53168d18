import { checkPattern } from '../../../../shared/patterns.js'
import { fail } from '../fault.js'
import { reservePieces, reserveText, spend } from '../memory.js'
import { tableOf } from '../signature.js'
import { invalid } from './classes.js'
import { type Translation, translate } from './translate.js'

const CONTROLS = tableOf({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\\': '\\' })

export interface Match {
  start: number
  end: number
  /** The whole match, and then each group, or null for one that took no part. */
  groups: (string | null)[]
}

/** A pattern of Python's `re` module. */
export class Regex {
  private readonly translation: Translation
  private readonly searcher: RegExp
  private nonEmpty?: RegExp

  constructor(
    private readonly pattern: string,
    flags = '',
  ) {
    this.translation = translate(checkPattern(pattern), flags)
    this.searcher = this.compile(checkPattern(this.translation.source), 'g')
  }

  *matches(text: string): Generator<Match, undefined> {
    for (let match = this.run(this.searcher, text, 0); match; match = this.after(match, text)) yield match
  }

  /** Python's `re.sub`. A `count` of zero means all. */
  replace(text: string, template: string, count = 0): string {
    const parts = this.readTemplate(template)
    let result = ''
    let position = 0
    let replaced = 0
    for (const { start, end, groups } of this.matches(text)) {
      result += text.slice(position, start)
      for (const part of parts) result += typeof part === 'string' ? part : (groups[part] ?? '')
      reserveText(result.length)
      position = end
      if (++replaced === count) break
    }
    return result + text.slice(position)
  }

  /** The number of a group, from its digits or its name. */
  groupNumber(reference: string): number {
    const number = /^\d+$/.test(reference) ? Number(reference) : this.translation.groupNumbers.get(reference)
    if (number !== undefined && number <= this.translation.groupCount) return number
    return fail('the regular expression has no such group', { quote: reference })
  }

  /** After an empty match Python first tries for a longer one at the same place, which JavaScript would skip. */
  private after({ start, end }: Match, text: string): Match | undefined {
    if (end > start) return this.run(this.searcher, text, end)
    if (/\||[*+?}]\?/.test(this.pattern)) {
      this.nonEmpty ??= this.compile(`(?=(?<rest>[^]*))(?:${this.translation.source})(?!\\k<rest>)`, 'y')
      const longer = this.run(this.nonEmpty, text, end)
      if (longer) return longer
    }
    return this.run(this.searcher, text, end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1))
  }

  private run(expression: RegExp, text: string, from: number): Match | undefined {
    expression.lastIndex = from
    const found = expression.exec(text)
    if (!found) return undefined
    const { index: start, 0: whole } = found
    // V8 can find an empty match between the two halves of one character.
    if (whole === '' && (text.codePointAt(start - 1) ?? 0) > 0xffff) return this.run(expression, text, start + 1)
    const groups = Array.from(
      { length: this.translation.groupCount },
      (_, index) => found.groups?.[`g${index + 1}`] ?? null,
    )
    spend(groups.length * 32)
    return { start, end: start + whole.length, groups: [whole, ...groups] }
  }

  private readTemplate(template: string): (string | number)[] {
    const pieces = reservePieces(template).matchAll(/\\(?:g<([^>]*)>|(0[0-7]{0,2}|[0-7]{3})|(\d\d?)|(.?))|[^\\]+/gs)
    return Array.from(pieces, ([whole, name, octal, digits = name, other]) => {
      if (digits !== undefined) return this.groupNumber(digits)
      if (octal !== undefined) return String.fromCharCode(Number.parseInt(octal, 8))
      if (other === undefined) return whole
      return (
        CONTROLS.get(other) ?? (/^[a-zA-Z]?$/.test(other) ? invalid('the replacement has an unknown escape') : whole)
      )
    })
  }

  private compile(source: string, mode: string): RegExp {
    try {
      return new RegExp(source, `${mode}u${this.translation.ignoresCase ? 'i' : ''}`)
    } catch (error) {
      // V8's message starts with the whole translated pattern.
      return invalid((error as Error).message.replace(/^.*: /s, '').toLowerCase())
    }
  }
}
