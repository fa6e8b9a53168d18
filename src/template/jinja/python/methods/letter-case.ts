import { pattern } from '../characters.js'

export function capitalize(text: string): string {
  const [first = ''] = text
  // The whole text is lowered, since a Greek sigma depends on what is before it.
  return titleCase(first) + text.toLowerCase().slice(first.toLowerCase().length)
}

/** Python's `str.title`: a word is a run of letters that have case. */
export function title(text: string): string {
  return text.replace(pattern('\\p{Cased}+', 'gu'), capitalize)
}

export function swapCase(text: string): string {
  return text.replace(pattern('(\\p{Uppercase})|\\p{Lowercase}', 'gu'), (letter, upper: string, index: number) => {
    if (!upper) return letter.toUpperCase()
    return letter === 'Σ' ? text.toLowerCase().charAt(text.slice(0, index).toLowerCase().length) : letter.toLowerCase()
  })
}

export function caseFold(text: string): string {
  const fold = (letter: string): string => {
    // Cherokee folds to its capitals, and the dotless i to itself.
    if (/[\u13a0-\u13fd\uab70-\uabbf]/.test(letter)) return letter.toUpperCase()
    return letter === 'ı' ? letter : letter.toLowerCase().toUpperCase().toLowerCase()
  }
  return Array.from(text, fold).join('')
}

export function isLower(text: string): boolean {
  return pattern('\\p{Lowercase}').test(text) && !pattern('[\\p{Uppercase}\\p{Lt}]').test(text)
}

export function isUpper(text: string): boolean {
  return pattern('\\p{Uppercase}').test(text) && !pattern('[\\p{Lowercase}\\p{Lt}]').test(text)
}

export function isTitle(text: string): boolean {
  const words = text.match(pattern('\\p{Cased}+', 'gu'))
  return words?.every((word) => pattern('^[\\p{Uppercase}\\p{Lt}]\\p{Lowercase}*$').test(word)) ?? false
}

/** JavaScript has no title case. It differs from upper case for digraphs, ligatures, Georgian and some Greek. */
function titleCase(letter: string): string {
  if (letter < '\x80') return letter.toUpperCase()
  const digraph = [...'ǅǈǋǲ'].find((one) => one.toLowerCase() === letter.toLowerCase())
  if (digraph) return digraph
  if (/[\u10d0-\u10ff]/.test(letter)) return letter
  const [base = '', ...marks] = letter.normalize('NFD')
  if (marks.at(-1) === '\u0345') {
    const composed = (base.toUpperCase() + marks.join('')).normalize()
    return composed.length === 1 ? composed : `${letter.toUpperCase().slice(0, -1)}\u0345`
  }
  const [first = '', ...rest] = letter.toUpperCase()
  return letter === 'ŉ' ? letter.toUpperCase() : first + rest.join('').toLowerCase()
}
