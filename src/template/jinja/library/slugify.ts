import { normalized } from '../../../shared/unicode.js'
import { lengthOf, pattern, sliceText, strip } from '../python/characters.js'
import { isTruthy } from '../python/compare.js'
import { reservePieces } from '../python/memory.js'
import { entityNamed } from '../python/methods/markup.js'
import { replace } from '../python/methods/string-search.js'
import { Regex } from '../python/regex/regex.js'
import { contains, entriesOf, toList } from '../python/sequences.js'
import { bind, needInt, needText } from '../python/signature.js'
import type { Kwargs, PyValue } from '../python/values.js'
import { transliterate } from './transliterate.js'

const DEFAULTS = {
  entities: true,
  decimal: true,
  hexadecimal: true,
  max_length: 0,
  word_boundary: false,
  separator: '-',
  save_order: false,
  stopwords: null,
  regex_pattern: null,
  lowercase: true,
  replacements: null,
  allow_unicode: false,
}

type Options = Record<keyof typeof DEFAULTS, PyValue>

/** python-slugify, as of its version 8. */
export function slugify(value: PyValue, args: PyValue[], kwargs: Kwargs): string {
  const options = readOptions(args, kwargs)
  const keepsUnicode = isTruthy(options.allow_unicode)
  const form = keepsUnicode ? 'NFKC' : 'NFKD'
  let text = normalized(applyReplacements(needText(value), options).replace(/'+/g, '-'), form)
  text = normalized(decodeEntities(keepsUnicode ? text : transliterate(text), options), form)
  if (isTruthy(options.lowercase)) text = text.toLowerCase()
  // These apostrophes come from transliteration, and stand inside words.
  text = text
    .replaceAll("'", '')
    .replace(keepsUnicode ? pattern('(?<=\\p{Nd}),(?=\\p{Nd})', 'gu') : /(?<=\d),(?=\d)/g, '')
  text = isTruthy(options.regex_pattern)
    ? new Regex(needText(options.regex_pattern)).replace(text, '-')
    : text.replace(keepsUnicode ? pattern('[^\\p{L}\\p{N}]+', 'gu') : /[^a-zA-Z0-9]+/g, '-')
  const words = text.split('-').filter((word) => word !== '' && !isStopword(word, options))
  return replace(shorten(applyReplacements(words.join('-'), options), options), '-', needText(options.separator), -1)
}

function readOptions(args: PyValue[], kwargs: Kwargs): Options {
  const entries = Object.entries(DEFAULTS)
  const given = bind(entries.map(([name]) => `${name}?`).join(' '), args, kwargs)
  const chosen = entries.map(([name, usual], index) => [name, given[index] === undefined ? usual : given[index]])
  return Object.fromEntries(chosen)
}

function applyReplacements(text: string, { replacements }: Options): string {
  return entriesOf(replacements ?? []).reduce(
    (result, [old, by]) => reservePieces(replace(result, needText(old), needText(by), -1)),
    text,
  )
}

function decodeEntities(text: string, { entities, decimal, hexadecimal }: Options): string {
  const decode = (html: string, reference: RegExp, radix: number): string => {
    const codes = Array.from(html.matchAll(reference), ([, digits = '']) => Number.parseInt(digits, radix))
    // One number that is no character leaves them all as they are.
    if (codes.some((code) => code > 0x10ffff)) return html
    return html.replace(reference, (_, digits: string) => String.fromCodePoint(Number.parseInt(digits, radix)))
  }
  // HTML 4, which python-slugify follows, lacks &apos;.
  const named = isTruthy(entities)
    ? text.replace(/&(?!apos;)([a-z]\w+);/gi, (_, name: string) => entityNamed(name))
    : text
  const numbered = isTruthy(decimal) ? decode(named, /&#(\d+);/g, 10) : named
  return isTruthy(hexadecimal) ? decode(numbered, /&#x([\da-fA-F]+);/g, 16) : numbered
}

function isStopword(word: string, { stopwords, lowercase }: Options): boolean {
  if (!isTruthy(stopwords)) return false
  return isTruthy(lowercase)
    ? toList(stopwords).some((one) => needText(one).toLowerCase() === word)
    : contains(stopwords, word)
}

function shorten(slug: string, options: Options): string {
  const most = needInt(options.max_length)
  if (most <= 0) return slug
  const trimmed = strip(slug, 'both', '-')
  let kept = ''
  for (const word of isTruthy(options.word_boundary) ? trimmed.split('-').filter(Boolean) : []) {
    const longer = kept === '' ? word : `${kept}-${word}`
    if (lengthOf(longer) <= most) kept = longer
    else if (isTruthy(options.save_order)) break
  }
  return kept || strip(sliceText(trimmed, 0, most), 'both', '-')
}
