import { hasExtension, isKnownFolder } from '../kinds.js'

/** No path is longer, so a comment must have begun by here. */
const LONGEST_PATH = 4096

const COMMENT_START = new RegExp(
  [
    // A description column.
    /\s\s|\t/,
    // A marker after a space.
    /\s(?:#|\/\/|\/\*|<[-=<!]|-+>|=+>|--|\.{3}|[-–:;|*%=~<>/](?:\s|$)|[—―←→⟵⟶⇐⇒⇦◄◀…─·•]|\p{Extended_Pictographic})/u,
    // A marker that no name holds.
    /<-|←|：|:\s|——|(?<=[/\\]|\.[a-z]{1,5})#|(?<=\.[a-z]{1,5})\((?=[^)]{0,100}\)(?:\s|$))|(?<=[!-~])（|(?<=[^\s:/])\/\/|\.{4}|-{4}|--+(?=\s|\p{Script=Han})|(?<=\.[a-z]{1,5})(?=\p{Script=Han}[^.]{0,100}$)/u,
    // Nothing more belongs to a name once it has its slash.
    /(?<=[/\\])\s/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'gu',
)
const REMARK = /\s[([（]/g
const CJK = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/u

/** Splits what follows the connectors into a name and a comment. */
export function splitComment(text: string): [name: string, comment: string] {
  const head = text.slice(0, LONGEST_PATH)
  let end = text.length
  COMMENT_START.lastIndex = 0
  for (let match = COMMENT_START.exec(head); match; match = COMMENT_START.exec(head)) {
    if (match[0] === ' - ' && isDashInName(head, match.index)) continue
    end = match.index
    break
  }
  if (end <= LONGEST_PATH) end = Math.min(remarkStart(text, end), unmarkedStart(text.slice(0, end)))
  return [text.slice(0, end).trimEnd(), text.slice(end)]
}

/** As in `01 - Intro` and `Artist - Title.mp3`. */
function isDashInName(text: string, dash: number): boolean {
  const before = text.slice(0, dash)
  if (/^\d+$/.test(before)) return true
  if (hasExtension(before) || /[/\\]$/.test(before) || !/[\p{Lu}\d]/u.test(text.charAt(dash + 3))) return false
  return (
    text.length < 256 &&
    !/\s\s/.test(text) &&
    (hasExtension(text) || text.endsWith('/')) &&
    !/^[a-z_.]\S*$/.test(before)
  )
}

/** Brackets that end the line or its name hold a remark, but not those of `Film (1998)` or `a (copy).txt`. */
function remarkStart(text: string, end: number): number {
  const name = text.slice(0, end).trimEnd()
  REMARK.lastIndex = 0
  const start = REMARK.exec(name)?.index
  if (start === undefined) return end
  const rest = name.slice(start + 1)
  if (hasExtension(name.slice(0, start))) return /^\(\d+\)\.\w+$/.test(rest) ? end : start
  if (/^[([]\d+[)\]]/.test(rest)) return end
  return /[)\]）]$/.test(rest) || !/[)\]）]/.test(rest) ? start : end
}

/** Words after a file's or a common folder's name, or Chinese, Japanese or Korean after an ASCII name, need no marker. */
function unmarkedStart(name: string): number {
  const space = name.indexOf(' ')
  if (space < 0 || name.endsWith('/')) return name.length
  const [first, rest] = [name.slice(0, space), name.slice(space + 1)]
  if (hasExtension(first) && (!hasExtension(rest) || rest.includes(' '))) return space
  if (isKnownFolder(first) && /^[a-z_.]/.test(first) && /^[^.]+ [^.]+$/.test(rest)) return space
  return /^[!-~]*[a-z][!-~]*$/i.test(first.slice(-64)) && CJK.test(rest) && !hasExtension(rest) ? space : name.length
}
