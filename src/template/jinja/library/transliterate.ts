import { requireOwn } from '../../../shared/package-files.js'
import { pattern } from '../python/characters.js'
import { refuse } from '../python/fault.js'

/** Where npm's unidecode has the same text for every character as Python's text-unidecode. */
const SHARED = [
  '\\xa0-\\xa3\\xa5-\\u018e\\u0190-\\u01dc\\u01de-\\u0258\\u025b-\\u0297\\u0299-\\u02ca\\u0300-\\u034e\\u1e00-\\u1ef9', // Latin
  '\\u0374-\\u03f5\\u0400-\\u04d7\\u04da-\\u04f9\\u0531-\\u058a\\u10a0-\\u10fb', // Greek, Cyrillic, Armenian, Georgian
  '\\u05b1-\\u05f4\\u0600-\\u0628\\u062a-\\u06c2\\u06c4-\\u06dc\\u06f0-\\u06fe', // Hebrew, Arabic
  '\\u0901-\\u09fa\\u0a01-\\u0aef\\u0b01-\\u0bf2\\u0c01-\\u0cef\\u0d02-\\u0df4\\u0e01-\\u0edd\\u1200-\\u137b', // India, Thai, Lao, Ethiopic
  '\\u1100-\\u11f9\\u3000-\\u300d\\u3041-\\u30fe\\u4e00-\\u9fa5', // Korean, Japanese, Chinese
  '\\u2000-\\u2027\\u202a-\\u20e3\\u2100-\\u2195\\u2200-\\u22f1\\u2600-\\u26fe\\u2700-\\u27bf\\ufe00-\\ufe0f\\ufeff', // punctuation, symbols
].join('')

let unidecode: ((text: string) => string) | undefined

/** Spells a decomposed text in ASCII, as python-slugify does. */
export function transliterate(text: string): string {
  return text.replace(/[\u0080-\u{10ffff}]/gu, (character) => {
    // Python's table ends at U+FFFF, so most emoji are dropped.
    if (character.length > 1) return ''
    if (!pattern(`[${SHARED}]`).test(character)) {
      refuse('a slug of a text with this rare character', 'spell it in ASCII, or pass allow_unicode=True')
    }
    unidecode ??= requireOwn('unidecode') as (text: string) => string
    return unidecode(character)
  })
}
