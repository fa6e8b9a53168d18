import { escapeRegex } from '../shared/text.js'
import { escapeEta, escapeTags } from '../spec/tags.js'
import { CASE_FORMS } from '../template/helpers.js'
import { codeForVar } from '../template/snippets.js'
import { Findings } from './findings.js'

/** Turns texts into templates by putting a tag in the place of each case form of each value. */
export class Generaliser {
  readonly findings = new Findings()
  private readonly forms = new Map<string, { name: string; code: string }>()
  private readonly pattern: RegExp | undefined

  constructor(values: Map<string, string>) {
    const add = (text: string, name: string, code: string): void => {
      if (text !== '' && !this.forms.has(text)) this.forms.set(text, { name, code })
    }
    // A var of a helper's name hides that helper.
    const helpers = Object.entries(CASE_FORMS).filter(([helper]) => !values.has(helper))
    for (const [name, value] of values) {
      // `UserCard` stands where Pascal case is wanted, whatever form the next value is given in. A plain word might not.
      const isCased = /\p{Lu}/u.test(value.slice(1)) || /[-_]/.test(value)
      if (!isCased) add(value, name, codeForVar(name))
      for (const [helper, form] of helpers) add(form(value), name, `${helper}(${codeForVar(name)})`)
      add(value, name, codeForVar(name))
    }
    const texts = [...this.forms.keys()].sort((one, other) => other.length - one.length)
    this.pattern = texts.length > 0 ? new RegExp(texts.map(asWord).join('|'), 'gu') : undefined
  }

  /** `file` is where the text is from, for the report. */
  content(text: string, file: string): string {
    return this.replace(text, { file, isName: false }, escapeEta, (code) => `<%= ${code} %>`)
  }

  /** Names keep to `${…}`, as Windows forbids `<` and `>` in them. A `$` just before one would make it an escape. */
  name(text: string, file?: string): string {
    return this.replace(
      text,
      file === undefined ? undefined : { file, isName: true },
      (plain, isLast) => escapeTags(plain).replace(/\$+$/, (run) => (isLast ? run : `\${'${run}'}`)),
      (code) => `\${${code}}`,
    )
  }

  private replace(
    text: string,
    place: { file: string; isName: boolean } | undefined,
    protect: (plain: string, isLast: boolean) => string,
    tag: (code: string) => string,
  ): string {
    let result = ''
    let position = 0
    for (const match of this.pattern ? text.matchAll(this.pattern) : []) {
      const { name, code } = this.forms.get(match[0]) as { name: string; code: string }
      if (place) this.findings.add({ name, code, ...place }, text, match.index, match[0])
      result += protect(text.slice(position, match.index), false) + tag(code)
      position = match.index + match[0].length
    }
    return result + protect(text.slice(position), true)
  }
}

/** Matches a form where a word starts and ends, in camel case too: `card` is in `cards` and `cardList`, not in `discard`. */
function asWord(form: string): string {
  const isAllUpper = !/\p{Ll}/u.test(form)
  let before = ''
  if (/^\p{Ll}/u.test(form)) before = String.raw`(?<!(?<!\\)\p{L})`
  else if (/^\p{Lu}/u.test(form) && isAllUpper) before = String.raw`(?<!\p{Lu})`
  else if (/^\d/.test(form)) before = String.raw`(?<!\d)`
  let after = ''
  if (/\d$/.test(form)) after = String.raw`(?!\d)`
  else if (/\p{L}$/u.test(form)) {
    after = isAllUpper ? String.raw`(?=E?S?(?!\p{L})|\p{Lu}\p{Ll})` : String.raw`(?=(?:e?s)?(?!\p{Ll}))`
  }
  return before + escapeRegex(form) + after
}
