import { checkCount, MAX_VALUES } from '../../shared/data-limits.js'
import type { Span } from './marker.js'

/** As much of a program's syntax as it takes to tell its brackets and commas from those in strings and comments. */
export interface Token extends Span {
  kind: 'comment' | 'string' | 'code'
  text: string
}

const CLOSERS: Record<string, string | undefined> = { '[': ']', '(': ')', '{': '}' }
const HASH_FILES =
  /\.(?:pyi?|rb|rake|gemspec|ya?ml|toml|sh|bash|zsh|pl|r|exs?|nix|bzl|bazel|cmake|cfg|ini)$|file$|(?:^|\/)build$/i
const DASH_FILES = /\.(?:sql|lua|hs|elm)$/i
const SCRIPT_FILES = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/i

const HASH_COMMENT = /(?<![\w$/{])#.*/
const SLASH_COMMENT = /(?<!:)\/\/.*|\/\*[\s\S]*?\*\/|(?<!\S)#(?:[ \t].*)?$/
const COMMENTS: [files: RegExp, comment: RegExp][] = [
  [HASH_FILES, HASH_COMMENT],
  [DASH_FILES, /--.*/],
  [/\.(?:php|tf|hcl)$/i, new RegExp(`${SLASH_COMMENT.source}|#(?!\\[).*`)],
]
const QUOTED = /"""[\s\S]*?"""|"(?:\\[\s\S]|[^"\\\n])*"/
/** With one more level of them inside its `${…}`. */
const TEMPLATE = /`(?:\\[\s\S]|\$\{(?:`(?:\\[\s\S]|[^`\\])*`|[^`}])*\}|\$(?!\{)|[^`\\$])*`|`[^`]*`/
/** After a word, but for Python's prefixes, it is an apostrophe. */
const SINGLE_QUOTED =
  /(?:(?<!\w)|(?<=\b(?:[rbfu]{1,2}|from|import|case|return)))(?:'''[\s\S]*?'''|'(?:\\[\s\S]|[^'\\\n])*')/
/** Rust's lifetimes start with a quote too. */
const CHARACTER = /'(?:\\.[^'\n]*|[^'\\])'/
const REGEX = /(?=\/)(?<=(?:[(,=:[!&|?{;]|=>|\breturn)\s*)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//
/** The commas of `Map<A, B>` part no items. */
const CODE = /\w+|(?<=\w)<[\w\s,.<>|&?:']*(?:\[\][\w\s,.<>|&?:']*)*>|\S/

export function tokensOf(text: string, file: string, from = 0): Token[] {
  checkWords(text)
  const comments = COMMENTS.find(([files]) => files.test(file))?.[1] ?? SLASH_COMMENT
  const strings = [
    QUOTED,
    TEMPLATE,
    file.endsWith('.rs') ? CHARACTER : SINGLE_QUOTED,
    ...(SCRIPT_FILES.test(file) ? [REGEX] : []),
  ]
  const token = new RegExp(
    `(${comments.source})|(${strings.map(({ source }) => source).join('|')})|${CODE.source}`,
    'gm',
  )
  token.lastIndex = from
  return Array.from(text.matchAll(token), ({ 0: found, 1: comment, 2: string, index }) => ({
    kind: comment ? 'comment' : string ? 'string' : 'code',
    text: found,
    start: index,
    end: index + found.length,
  }))
}

export function checkWords(text: string): void {
  checkCount(text, /\w+|\S/g, 'words and signs', MAX_VALUES * 2)
}

export function isOpener({ kind, text }: Token): boolean {
  return kind === 'code' && /^[[({]$/.test(text)
}

export function isCloser({ kind, text }: Token): boolean {
  return kind === 'code' && /^[\])}]$/.test(text)
}

export function isPair(opener: Token, closer: Token): boolean {
  return CLOSERS[opener.text] === closer.text
}

export function isScript(file: string): boolean {
  return SCRIPT_FILES.test(file)
}

/** Whether it is in a language whose formatters rewrite quotes, commas and line breaks. */
export function isProgram(file: string): boolean {
  return isScript(file) || /\.(?:pyi?|go|rs|java|kts?|cs|php|rb|dart|swift|c|cc|cpp|h|s?css|jsonc?)$/i.test(file)
}
