import { isAscii, lengthOf, pattern, SPACES, splitLines, strip } from '../characters.js'
import { isTruthy } from '../compare.js'
import { fail } from '../fault.js'
import { characterOf, pad } from '../format/spec.js'
import { joinTexts, repeatText, reserveText } from '../memory.js'
import { Bytes, encode } from '../objects/bytes.js'
import { readEntries, readKey } from '../running.js'
import { toList } from '../sequences.js'
import { type Method, needInt, needText, tableOf, takes, wrongType } from '../signature.js'
import { Dict, type PyValue, textOf } from '../values.js'
import { capitalize, caseFold, isLower, isTitle, isUpper, swapCase, title } from './letter-case.js'
import { count, find, hasAffix, partition, replace, split } from './string-search.js'

const SEARCH = 'sub start? end?'
/** Superscripts, circled digits and the like, which `isdigit` accepts and JavaScript has no class for. */
const OTHER_DIGITS =
  '²³¹፩-፱᧚⁰⁴-⁹₀-₉①-⑨⑴-⑼⒈-⒐⓪⓵-⓽⓿❶-❾➀-➈➊-➒\\u{10a40}-\\u{10a43}\\u{10e60}-\\u{10e68}\\u{11052}-\\u{1105a}\\u{1f100}-\\u{1f10a}'

export const STRING_METHODS = tableOf<Method<string>>({
  lower: takes('', (text) => text.toLowerCase()),
  upper: takes('', (text) => text.toUpperCase()),
  capitalize: takes('', capitalize),
  title: takes('', title),
  swapcase: takes('', swapCase),
  casefold: takes('', caseFold),

  strip: stripping('both'),
  lstrip: stripping('start'),
  rstrip: stripping('end'),
  removeprefix: takes('prefix', (text, prefix) =>
    text.startsWith(needText(prefix)) ? text.slice(needText(prefix).length) : text,
  ),
  removesuffix: takes('suffix', (text, suffix) =>
    text.endsWith(needText(suffix)) ? text.slice(0, text.length - needText(suffix).length) : text,
  ),
  replace: takes('old new count?', (text, old, by, most = -1) =>
    replace(text, needText(old), needText(by), needInt(most)),
  ),
  translate: takes('table', translate),
  maketrans: takes('x y? z?', (_, from, to = null, dropped = '') => translationTable(from, to, dropped)),
  encode: takes('encoding? errors?', (text, encoding, errors) => new Bytes(encode(text, encoding, errors))),

  split: takes('sep? maxsplit?', (text, separator = null, most = -1) => split(text, 'start', separator, needInt(most))),
  rsplit: takes('sep? maxsplit?', (text, separator = null, most = -1) => split(text, 'end', separator, needInt(most))),
  splitlines: takes('keepends?', (text, keepsEnds = false) => splitLines(text, isTruthy(keepsEnds))),
  partition: takes('sep', (text, separator) => partition(text, 'start', separator)),
  rpartition: takes('sep', (text, separator) => partition(text, 'end', separator)),
  join: takes('iterable', (text, items) => joinTexts(toList(items).map(needText), text)),

  find: takes(SEARCH, (text, ...args) => find(text, 'start', args)),
  rfind: takes(SEARCH, (text, ...args) => find(text, 'end', args)),
  index: takes(SEARCH, (text, ...args) => found(find(text, 'start', args))),
  rindex: takes(SEARCH, (text, ...args) => found(find(text, 'end', args))),
  count: takes(SEARCH, (text, ...args) => count(text, args)),
  startswith: takes(SEARCH, (text, ...args) => hasAffix(text, 'start', args)),
  endswith: takes(SEARCH, (text, ...args) => hasAffix(text, 'end', args)),

  ljust: takes('width fillchar?', (text, width, fill = ' ') => pad(text, needInt(width), '<', needCharacter(fill))),
  rjust: takes('width fillchar?', (text, width, fill = ' ') => pad(text, needInt(width), '>', needCharacter(fill))),
  center: takes('width fillchar?', (text, width, fill = ' ') => center(text, needInt(width), needCharacter(fill))),
  zfill: takes('width', (text, width) =>
    text.replace(/^[+-]?/, (sign) => sign + repeatText('0', needInt(width) - lengthOf(text))),
  ),
  expandtabs: takes('tabsize?', (text, size = 8) => expandTabs(text, needInt(size))),

  islower: takes('', isLower),
  isupper: takes('', isUpper),
  istitle: takes('', isTitle),
  isascii: takes('', isAscii),
  isalpha: consistsOf('\\p{L}'),
  isalnum: consistsOf('\\p{L}\\p{N}'),
  isdecimal: consistsOf('\\p{Nd}'),
  isdigit: consistsOf(`\\p{Nd}${OTHER_DIGITS}`),
  isnumeric: consistsOf('\\p{N}零一二三四五六七八九十廿卅百千万萬億亿兆壹贰貳叁參肆伍陆陸柒捌玖拾佰仟'),
  isspace: consistsOf(SPACES),
  isprintable: takes('', (text) => !pattern('(?! )[\\p{C}\\p{Z}]').test(text)),
  isidentifier: takes('', (text) => pattern('^[\\p{XID_Start}_]\\p{XID_Continue}*$').test(text)),
})

/** Odd room goes to the left if the width is odd, and else to the right. */
export function center(text: string, width: number, fill: string): string {
  const room = Math.max(0, width - lengthOf(text))
  const before = Math.floor(room / 2) + (room % 2) * (width % 2)
  return repeatText(fill, before) + text + repeatText(fill, room - before)
}

function stripping(sides: 'start' | 'end' | 'both'): Method<string> {
  return takes('chars?', (text, chars = null) => strip(text, sides, chars === null ? undefined : needText(chars)))
}

function consistsOf(characters: string): Method<string> {
  return takes('', (text) => text !== '' && !pattern(`[^${characters}]`).test(text))
}

function found(index: number): number {
  return index === -1 ? fail('the text was not found', { hint: 'test with "in" first, or use find()' }) : index
}

function needCharacter(value: PyValue): string {
  return lengthOf(needText(value)) === 1 ? needText(value) : fail('expected exactly one character')
}

function expandTabs(text: string, size: number): string {
  let result = ''
  let column = 0
  for (const character of text) {
    const width = size > 0 ? size - (column % size) : 0
    result += character === '\t' ? repeatText(' ', width) : character
    reserveText(result.length)
    column = /[\r\n]/.test(character) ? 0 : column + (character === '\t' ? width : 1)
  }
  return result
}

function translate(text: string, table: PyValue): string {
  if (!(table instanceof Dict)) return wrongType('a dict', table, "make one with ''.maketrans(…)")
  const translated = Array.from(text, (character) => {
    const to = readKey(table, character.codePointAt(0) as number)
    if (to === undefined) return character
    return to === null ? '' : (textOf(to) ?? characterOf(needInt(to)))
  })
  return joinTexts(translated, '')
}

function translationTable(from: PyValue, to: PyValue, dropped: PyValue): Dict {
  const codeOf = (key: PyValue): number =>
    typeof key === 'number' ? key : (needCharacter(key).codePointAt(0) as number)
  if (from instanceof Dict && to === null)
    return new Dict(readEntries(from).map(([key, value]) => [codeOf(key), value]))
  const [sources, targets] = [[...needText(from)], [...needText(to)]]
  if (sources.length !== targets.length) fail('the two texts must have the same length')
  const table = new Dict(sources.map((source, index) => [codeOf(source), codeOf(targets[index] as string)]))
  for (const character of needText(dropped)) table.set(codeOf(character), null)
  return table
}
