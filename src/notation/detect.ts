import { kindOfName } from './kinds.js'
import { withoutColumns } from './readers/columns.js'
import { isListing } from './readers/listing.js'
import { habitsOf, readPrefix } from './readers/prefix.js'
import { parseStatement, type Statement } from './readers/shorthand.js'
import type { Notation } from './tree.js'

const JSON_START = /^(?:\{\s*(?:["}]|\/\/)|\[\s*(?:["\]]|\{\s*"|\[\s*["\]]))/
/** Enough to tell by. It keeps detection quick for huge inputs. */
const LINES_SAMPLED = 5000

/** Notations that announce themselves in their first characters or keys. */
export function detectStructured(text: string): Notation | undefined {
  const start = text.trimStart()
  if (JSON_START.test(start.slice(0, 5000).replace(/^(?:\/\/.*\r?\n\s*)+/, ''))) return 'json'
  if (/^<(?:\?xml|!DOCTYPE|dirtt\b)/.test(start) || (start.startsWith('<!--') && /^<dirtt\b/m.test(start))) {
    return 'dirtt'
  }
  const isSpec = /^tree:(?:\s|$)/m.test(text) && !/^(?![\w$-]+:(?:\s|$)|[\s#-]|$)/m.test(text)
  return isSpec && !/^tree:[^\n]*\n[ \t]*- /m.test(text) ? 'spec' : undefined
}

export function detectNotation(text: string): Notation {
  const structured = detectStructured(text)
  if (structured) return structured
  const sample = text.split('\n', LINES_SAMPLED)
  if (isListing(sample)) return 'paths'
  const all = sample.map((line) => withoutColumns(line).trimEnd())
  const lines = all.filter((line) => line !== '' && !line.trimStart().startsWith('#'))
  const habits = habitsOf(lines)
  const prefixes = lines.map((line) => readPrefix(line, habits))
  const isFlat = prefixes.every(({ column }) => column === prefixes[0]?.column)
  const hasBullets = prefixes.some(({ connector }) => connector !== undefined)
  const unquoted = lines.map((line) => line.replace(/"(?:\\.|[^"\\]){0,1000}"/g, 'name'))

  if (prefixes.some(({ isDrawn, glyphs }) => isDrawn && glyphs) || (lines.length === 0 && /[├└]/.test(text))) {
    return 'diagram'
  }
  const hasSpacedBullets = prefixes.some(
    ({ glyphs, length }, index) => glyphs && /\s/.test(lines[index]?.charAt(length - 1) ?? ''),
  )
  if (!hasSpacedBullets && isShorthand(lines, all)) return 'shorthand'
  if (!hasBullets && unquoted[0] !== undefined && isOneline(unquoted[0], lines.length)) return 'oneline'
  if (prefixes.some(({ isDrawn }) => isDrawn)) return 'diagram'
  return isFlat && !hasBullets ? 'paths' : 'indent'
}

function isOneline(firstLine: string, lineCount: number): boolean {
  const code = firstLine.split(/\s(?:#|\/\/)/, 1)[0] as string
  if (/^\S+ > /.test(code) || /^[df]\(/.test(code)) return true
  return lineCount === 1 && /(?<![-=%])>|\s[df]\(/.test(code.replace(/<[^<>]*>/g, ''))
}

type Placed = Statement & { column: number; line: string }

/** Shorthand has an operator or a label, or else marks each of its folders and none of its files. */
function isShorthand(lines: string[], withComments: string[]): boolean {
  if (withComments.some((line) => /^\s*#\[[^\]]+\]$/.test(line))) return true
  const all: Placed[] = lines.map((line) => ({ ...parseStatement(line.trimStart()), column: line.search(/\S/), line }))
  const folders = all.filter(({ marks }) => /[/+:]/.test(marks))
  const hasChildren = ({ column }: Placed, index: number): boolean => (all[index + 1]?.column ?? 0) > column
  const marksParents = all.filter(hasChildren).every(({ marks, name }) => marks !== '' || name === '~')
  const hasTrailingSlashes = all.some(({ name }) => name.endsWith('/'))
  if (all.some(usesOperator)) return marksParents || folders.length > 0 || !hasTrailingSlashes
  if (all.length > 0 && all.every(({ marks, name, column }) => marks === '-' && name !== '' && column === 0)) {
    return true
  }
  return folders.some(({ name }) => name !== '') && marksParents && !hasTrailingSlashes && !folders.some(isPathOrFile)
}

/** `>` does not count, as it is oneline's too. */
function usesOperator({ operator, name, marks, line, isQuoted }: Placed): boolean {
  if (name === '') return false
  if (marks.includes(':') || (name === '?' && !isQuoted)) return true
  return operator !== undefined && operator !== '>' && ` ${line} `.includes(` ${operator} `)
}

/** Some people put a slash before every name, and absolute paths have one too. */
function isPathOrFile({ name, isQuoted }: Placed): boolean {
  const { type, isGuess } = kindOfName(name)
  return !isQuoted && (name.includes('/') || (type === 'file' && !isGuess))
}
