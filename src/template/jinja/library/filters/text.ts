import { lengthOf, pattern, SPACES, splitLines, strip, WORD } from '../../python/characters.js'
import { isTruthy } from '../../python/compare.js'
import { fail } from '../../python/fault.js'
import { joinTexts, repeatText, reservePieces, reserveText } from '../../python/memory.js'
import { capitalize } from '../../python/methods/letter-case.js'
import { center } from '../../python/methods/string.js'
import { replace, split } from '../../python/methods/string-search.js'
import { calculate } from '../../python/operators.js'
import { escapeHtml, likeOriginal, str } from '../../python/print.js'
import { len, slice } from '../../python/sequences.js'
import { needInt, needText, takes } from '../../python/signature.js'
import { Dict, Markup, type PyValue, Tuple, textOf, Undefined } from '../../python/values.js'
import { type Filter, inEnvironment } from '../library.js'
import { prettyPrint } from './pretty-print.js'
import { wrapLine } from './word-wrap.js'

const withDefault: Filter = takes('default_value? boolean?', (value, fallback = '', replacesFalse = false) =>
  value instanceof Undefined || (isTruthy(replacesFalse) && !isTruthy(value)) ? fallback : value,
)

export const TEXT_FILTERS: Record<string, Filter> = {
  default: withDefault,
  d: withDefault,
  string: takes('', (value) => likeOriginal(value, str(value))),
  pprint: takes('', prettyPrint),
  lower: onText('', (text) => text.toLowerCase()),
  upper: onText('', (text) => text.toUpperCase()),
  capitalize: onText('', capitalize),
  center: onText('width?', (text, width = 80) => center(text, needInt(width), ' ')),
  trim: onText('chars?', (text, chars = null) => strip(text, 'both', chars === null ? undefined : needText(chars))),
  title: takes('', (value) =>
    reservePieces(str(value)).replace(pattern(`([^-({[<${SPACES}])([^-({[<${SPACES}]*)`, 'gu'), titleWord),
  ),
  wordcount: takes('', (value) => reservePieces(str(value)).match(pattern(`[${WORD}]+`, 'gu'))?.length ?? 0),
  indent: takes('width? first? blank?', indent),
  truncate: takes('length? killwords? end? leeway?', truncate),
  format: (value, args, kwargs) => {
    if (args.length > 0 && kwargs.size > 0) fail('format takes plain arguments or named ones, not both')
    return calculate('%', likeOriginal(value, str(value)), kwargs.size > 0 ? new Dict(kwargs) : new Tuple(args))
  },
  replace: inEnvironment(({ autoescape }) =>
    takes('old new count?', (value, old, by, count = null) => {
      const most = count === null ? -1 : needInt(count)
      const isHtml = autoescape && [value, old, by].some((one) => one instanceof Markup)
      if (!isHtml) return replace(str(value), str(old), str(by), most)
      return new Markup(replace(escapeHtml(value).text, str(old), escapeHtml(by).text, most))
    }),
  ),
  wordwrap: inEnvironment(({ syntax }) =>
    takes(
      'width? break_long_words? wrapstring? break_on_hyphens?',
      (value, width = 79, long = true, end = null, hyphens = true) => {
        const rules = { width: needInt(width), breaksLongWords: isTruthy(long), breaksOnHyphens: isTruthy(hyphens) }
        const newline = end === null ? syntax.newlineSequence : needText(end)
        const paragraphs = splitLines(needText(value)).map((line) => joinTexts(wrapLine(line, rules), newline))
        return joinTexts(paragraphs, newline)
      },
    ),
  ),
}

/** A filter that prints its value first, and keeps Markup as Markup. */
function onText(parameters: string, change: (text: string, ...args: PyValue[]) => string): Filter {
  return takes(parameters, (value, ...args) => likeOriginal(value, change(str(value), ...args)))
}

function titleWord(_: string, first: string, rest: string): string {
  return first.toUpperCase() + rest.toLowerCase()
}

function indent(value: PyValue, width: PyValue = 4, first: PyValue = false, blank: PyValue = false): PyValue {
  const margin = textOf(width) ?? repeatText(' ', needInt(width))
  const text = needText(value)
  const indentsFirst = isTruthy(first)
  const indentsBlank = isTruthy(blank)
  const lines = splitLines(`${text}\n`)
  reserveText(text.length + lines.length * margin.length)
  const indented = lines.map((line, index) =>
    (index === 0 ? indentsFirst : indentsBlank || line) ? margin + line : line,
  )
  return likeOriginal(value, indented.join('\n'))
}

function truncate(value: PyValue, ...args: PyValue[]): PyValue {
  const [length = 255, cutsWords = false, end = '...', leeway = null] = args
  const room = needInt(length) - lengthOf(needText(end))
  const slack = needInt(leeway ?? 5)
  if (room < 0 || slack < 0) fail('the length must hold the end, and the leeway cannot be negative')
  if (len(value) <= needInt(length) + slack) return value
  const cut = needText(slice(value, null, room, null))
  return calculate('+', likeOriginal(value, isTruthy(cutsWords) ? cut : (split(cut, 'end', ' ', 1)[0] as string)), end)
}
