import { isTruthy } from '../../python/compare.js'
import { fail } from '../../python/fault.js'
import { reservePieces } from '../../python/memory.js'
import { str } from '../../python/print.js'
import { type Match, Regex } from '../../python/regex/regex.js'
import { needInt, needText, takes } from '../../python/signature.js'
import { type PyValue, Tuple } from '../../python/values.js'
import type { Filter } from '../library.js'

export const REGEX_FILTERS: Record<string, Filter> = {
  regex_replace: takes('pattern? replacement? ignorecase? multiline? count?', (value, ...args) => {
    const [pattern = '', replacement = '', ignoresCase, isMultiline, count = 0] = args
    return compile(pattern, ignoresCase, isMultiline).replace(str(value), needText(replacement), needInt(count))
  }),
  regex_findall: takes('regex multiline? ignorecase?', (value, pattern, isMultiline, ignoresCase) =>
    Array.from(compile(pattern, ignoresCase, isMultiline).matches(needText(value)), findings),
  ),
  regex_search: (value, [pattern = null, ...references], kwargs) => {
    const regex = compile(kwargs.get('regex') ?? pattern, kwargs.get('ignorecase'), kwargs.get('multiline'))
    const [match] = regex.matches(needText(value))
    if (!match) return null
    if (references.length === 0) return match.groups[0] as string
    return references.map((reference) => match.groups[regex.groupNumber(groupIn(reference))] ?? null)
  },
  regex_escape: takes('re_type?', (value, dialect = 'python') => {
    if (dialect !== 'python' && dialect !== 'posix_basic') fail('re_type must be python or posix_basic')
    const special = dialect === 'python' ? /[()[\]{}?*+\-|^$\\.&~#\t-\r ]/g : /[[\].^$*\\]/g
    return reservePieces(str(value)).replace(special, '\\$&')
  }),
}

function compile(pattern: PyValue, ignoresCase: PyValue = false, isMultiline: PyValue = false): Regex {
  return new Regex(needText(pattern), (isTruthy(ignoresCase) ? 'i' : '') + (isTruthy(isMultiline) ? 'm' : ''))
}

/** As `re.findall`: the match, its one group, or a tuple of its groups. */
function findings({ groups }: Match): PyValue {
  const texts = groups.map((group) => group ?? '')
  return texts.length > 2 ? new Tuple(texts.slice(1)) : (texts.at(-1) as string)
}

function groupIn(reference: PyValue): string {
  const [, name, digits = name] = /^\\(?:g<(\S+)>|(\d+))/.exec(needText(reference)) ?? []
  return digits ?? fail('the argument names no group', { hint: "write '\\\\1' or '\\\\g<name>'" })
}
