/** File names with spaces, such as `Getting Started.md`. Nothing but marks tells their first words from prose. */

/** People give documents such names, and hardly ever code. */
const DOCUMENT = /\.(?:mdx?|rst|txt|tex|adoc|[ct]sv|html?|svg|ipynb)$/
const CUSTOMARY = /^(?:index|base|layout|requirements\S*|robots|CMakeLists|[A-Z_]+)\.|\//
const WORD = /^[\p{LC}\d][\p{LC}\d/_-]*$/u
const TITLE_WORD = /^(?:[\w-]+\/)*[\p{Lu}\d][\p{LC}\d_-]*$/u
const LEADS_TO_A_NAME =
  /^(?:(?:creat|sav|writ|add|call|nam|updat|replac|edit|open|chang)(?:e|ed|ing)?|the|an?|as|in|into|to|of|for|and|is|new|your|file|example|sample)$/i

/** For a text in backticks. Its last part must start like a title, as `bin/show notes.txt` does not. */
export function isSpacedName(text: string): boolean {
  return DOCUMENT.test(text) && /^(?:[\w-]+\/)*(?:\p{Lu}\p{Ll}+|\d+) [\p{L}\d /_()-]+\.\w+$/u.test(text)
}

/** The longer name that a line may mean, if `name` stands there unmarked after words that could be part of it. */
export function longerName(line: string, name: string, isHeading: boolean): string | undefined {
  const start = line.lastIndexOf(` ${name}`)
  if (start < 0 || !DOCUMENT.test(name) || CUSTOMARY.test(name)) return undefined
  const before = line.slice(Math.max(0, start - 200), start).split(/[\s"“*]/)
  const words = before.slice(
    before.findLastIndex((word) => !(isHeading ? WORD : TITLE_WORD).test(word) || LEADS_TO_A_NAME.test(word)) + 1,
  )
  return words.length > 0 ? [...words, name].join(' ') : undefined
}
