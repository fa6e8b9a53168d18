import { type Injection, placeOf } from '../../shared/edit-rule.js'
import { TplError } from '../../shared/errors.js'
import type { CommaList, ListItem } from '../formats/comma-list.js'
import { columnOf, isFirstOnLine } from '../formats/lines.js'
import { remember } from '../remember.js'
import { isCloser, isOpener, isPair, type Token, tokensOf } from './code-tokens.js'
import { matchesOf, noMarker, type Span } from './marker.js'

/** A bracketed list in a program. */
export interface CodeList extends CommaList {
  items: CodeItem[]
  /** The index of the first item of each name. */
  names: Map<string, number>
  /** Empty where line ends or spaces part the items. */
  comma: ',' | ''
}

export interface CodeItem extends ListItem {
  /** The same for two items that only a formatter would tell apart. */
  name: string
}

const BLOCK_FILES = /\.(?:gradle|kts|groovy|tf|hcl|prisma|graphql|gql|proto|conf|s?css)$/
const SPACED_FILES = /\.(?:nix|sh|bash|zsh)$/

/** The list that an edit's marker opens. A match in a comment or a short string is passed over. */
export function findList(text: string, edit: Injection, file: string): CodeList {
  return remember(text, `list ${file} ${placeOf(edit)}`, () => listAtMarker(text, edit, file))
}

function listAtMarker(text: string, edit: Injection, file: string): CodeList {
  const all = tokensOf(text, file)
  const matches = matchesOf(text, edit)
  for (const match of matches) {
    const around = all.find(({ start, end }) => start < match.end && end >= match.end)
    const isEmbedded = around?.kind === 'string' && around.text.includes('\n')
    const isHidden = around && around.kind !== 'code' && around.start <= match.start && around.end > match.end
    if (around?.kind === 'comment' || (isHidden && !isEmbedded)) continue
    const tokens = isEmbedded ? tokensOf(text, file, match.start) : all.filter(({ end }) => end > match.start)
    const opening = openingOf(text, tokens, match)
    if (opening < 0) continue
    const fail = (problem: string, offset: number): TplError =>
      new TplError('edit-failed', `cannot add to the list in ${file}: ${problem}`, {
        at: { source: { file, text, isPrivate: edit.isSecret }, offset },
        hint: 'mend the file and run again',
      })
    return readList(text, tokens.slice(opening), file, fail)
  }
  if (matches.length === 0) throw noMarker(edit, file)
  throw new TplError('edit-failed', `the marker "${edit.marker}" opens no list in ${file}`, {
    at: edit.at,
    hint: 'end it with the [, ( or { of the list; a match in a comment or string does not count',
  })
}

/** The items of an edit's content, each with its own text. */
export function itemsIn({ content, at }: Injection, file: string): (CodeItem & { text: string })[] {
  const fail = (problem: string): TplError =>
    new TplError('edit-failed', `the $content for the list in ${file} is no item: ${problem}`, {
      at,
      hint: 'write just the item, with its brackets closed',
    })
  const text = `[\n${content}\n]`
  const tokens = tokensOf(text, file)
  const { items, end } = readList(text, tokens, file, fail)
  if (end < text.length - 1) throw fail('it closes a bracket that it did not open')
  const isLoose = ({ kind, start }: Token): boolean =>
    kind === 'comment' && !items.some((one) => one.start < start && start < one.end)
  if (tokens.some(isLoose)) throw fail('it has a comment outside its brackets')
  return items.map((item) => {
    const margin = new RegExp(`\\n[ \\t]{0,${isFirstOnLine(text, item.start) ? columnOf(text, item.start) : 0}}`, 'g')
    return { ...item, text: text.slice(item.start, item.end).replace(margin, '\n') }
  })
}

/** The last bracket that the match leaves open or ends with, or else the next one on its line or at the start of the next. */
function openingOf(text: string, tokens: Token[], match: Span): number {
  const open: number[] = []
  let closed = -1
  for (const [index, token] of tokens.entries()) {
    const gap = text.slice(match.end, Math.max(token.start, match.end))
    if (token.start >= match.end && (open.length > 0 || closed >= 0 || (gap.includes('\n') && gap.trim() !== ''))) break
    if (token.start >= match.end) {
      if (isOpener(token) && !isPartOfType(text, token)) return index
    } else if (isOpener(token)) open.push(index)
    else if (isCloser(token)) {
      const opener = open.pop() ?? -1
      closed =
        token.end === match.end && !isPartOfType(text, tokens[opener] ?? token) && token.text !== ')' ? opener : -1
    }
  }
  return open.at(-1) ?? closed
}

/** As in `Provider[]`, `[]Handler` and `list[str]`. */
function isPartOfType(text: string, { start, text: bracket }: Token): boolean {
  return (
    bracket === '[' &&
    (/^\[\][\w*[]/.test(text.slice(start, start + 3)) ||
      /(?<!%)[\w>\]]$/.test(text.slice(Math.max(start - 2, 0), start)))
  )
}

/** `tokens` start with the opening bracket. */
function readList(
  text: string,
  tokens: Token[],
  file: string,
  fail: (problem: string, offset: number) => TplError,
): CodeList {
  const [first] = tokens as [Token]
  const open: Token[] = []
  // The tokens of the top level, each with all that it brackets.
  const parts: Token[][] = []
  for (const token of tokens.filter(({ kind }) => kind !== 'comment')) {
    if (open.length > 1) parts.at(-1)?.push(token)
    else if (open.length === 1 && !isCloser(token)) parts.push([token])
    if (isOpener(token)) open.push(token)
    if (!isCloser(token)) continue
    const opener = open.pop() as Token
    if (!isPair(opener, token)) throw fail(`this ${opener.text} is closed by a ${token.text}`, opener.start)
    if (open.length === 0) return listOf(text, parts, { start: first.end, end: token.start }, file)
  }
  throw fail(`this ${first.text} is never closed`, first.start)
}

function listOf(text: string, all: Token[][], inside: Span, file: string): CodeList {
  const marks = all.map((part) => part[0] as Token)
  const head = text.slice(inside.start - 1 - columnOf(text, inside.start - 1), inside.start)
  const hasCommas = marks.some((mark) => mark.text === ',')
  // The constants of a Java enum end at a semicolon.
  const stop = hasCommas || /\benum\b/.test(head) ? marks.findIndex((mark) => mark.text === ';') : -1
  const parts = stop < 0 ? all : all.slice(0, stop)
  const column = columnOf(text, marks[0]?.start ?? 0)
  const isSpaced = SPACED_FILES.test(file) || /%[wiWI].$/.test(head)
  const startsItem = ({ start, text: word }: Token): boolean =>
    isSpaced
      ? /\s/.test(text.charAt(start - 1))
      : isFirstOnLine(text, start) && columnOf(text, start) === column && !/^[.?:|&+]/.test(word)
  const last = marks.at(-1)?.text
  const isBlock =
    /^\s*\n/.test(text.slice(inside.start, inside.end)) && last !== ',' && isBlockIn(file, head, last !== undefined)
  const isBare = isBlock || (!hasCommas && stop < 0 && (isSpaced || last === ';' || marks.slice(1).some(startsItem)))
  const items: (ListItem & { tokens: Token[] })[] = []
  for (const part of parts) {
    const [first] = part as [Token]
    const item = items.at(-1)
    const { end } = part.at(-1) as Token
    if (first.text === ',' && !isBare) {
      if (item) item.comma = first.start
    } else if (!item || item.comma !== undefined || (isBare && startsItem(first))) {
      items.push({ start: first.start, end, tokens: [...part] })
    } else {
      item.end = end
      for (const token of part) item.tokens.push(token)
    }
  }
  const named = items.map(({ tokens, ...item }) => ({ ...item, name: nameOf(tokens) }))
  return {
    start: inside.start,
    end: marks[stop]?.start ?? inside.end,
    comma: isBare ? '' : ',',
    items: named,
    names: new Map(named.map(({ name }, index) => [name, index] as const).reverse()),
  }
}

/** One item cannot show that a list of many lines has no commas. In Go any other list has a last one. */
function isBlockIn(file: string, head: string, hasItems: boolean): boolean {
  if (/(?:\.go|\bgo\.(?:mod|work))$/.test(file)) return hasItems || /(?:^\w+ \(|\b(?:struct|interface) \{)$/.test(head)
  return head.endsWith('{') && BLOCK_FILES.test(file) && !/\benum class\b/.test(head)
}

function nameOf(tokens: Token[]): string {
  return tokens
    .filter((token, index) => !(/^[,;]$/.test(token.text) && isCloser(tokens[index + 1] ?? { ...token, text: ')' })))
    .map(({ kind, text }) => (kind === 'string' ? text.replace(/^['`]|['`]$/g, '"') : text))
    .join(' ')
}
