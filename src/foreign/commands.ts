import { IS_WINDOWS } from '../shared/disk.js'
import { type Spot, TplError } from '../shared/errors.js'
import { escapeRegex } from '../shared/text.js'
import type { Setting } from '../spec/code.js'
import { textsIn } from '../spec/value.js'

/** Other tools paste values into the code of a hook. Here a value that would become code in that way is refused. */

type Language = 'shell' | 'cmd' | 'python'

interface Place {
  language: Language
  /** What the template's author wrote is no user's value. */
  specText: string
  at?: Spot
}

const [OPEN, CLOSE] = ['\ufdd0', '\ufdd1']
const USUAL_SIGNS = /["'`$\\;&|<>(){}\r\n]/g
const SIGNS: Record<Language, RegExp> = { shell: USUAL_SIGNS, python: USUAL_SIGNS, cmd: /["%^&|<>()\r\n]/g }
const STRING = String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"`
/** What a filter such as `quote` or `tojson` gives. */
const WHOLE_LITERAL: Record<Language, RegExp> = {
  shell: /^(?:[^"'`$\\;&|<>()\r\n]|'[^']*'|"[^"`$\\]*")*$/,
  cmd: /^(?:[^"%^&|<>()\r\n]|"[^"%\r\n]*")*$/,
  python: new RegExp(String.raw`^(?:${STRING}|True|False|None|true|false|null|OrderedDict|[\s\d[\]{}(),:.+-])*$`),
}
/** What opens or closes a string or a comment, and the escapes that keep a sign from doing so. */
const TOKENS: Record<Language, RegExp> = {
  shell: /\\[^']|["'\n]|(?<!\S)#/gs,
  cmd: /\^.|["\n]/gs,
  python: /\\.|(?:\b(?:fr?|rf))?(?:"""|'''|["'])|[#\n]/gis,
}

/** What runs a command that is one text. */
export const SHELL: Language = IS_WINDOWS ? 'cmd' : 'shell'

export function languageOfScript(name: string): Language {
  if (name.endsWith('.py')) return 'python'
  return /\.(?:bat|cmd)$/i.test(name) ? SHELL : 'shell'
}

export function pythonCommand(): string {
  return process.env.TPL_PYTHON || (IS_WINDOWS ? 'python' : 'python3')
}

/** Renders code with `fill`, which must put each printed value through `mark`. */
export function fillCode(fill: (mark: (text: string) => string) => string, place: Place, setting: Setting): string {
  const suspects = suspectsOf(setting, place)
  if (suspects.length === 0) return fill((text) => text)
  // What a filter block or a call block prints comes without marks, so values are looked for there too.
  const whole = new RegExp(`(${suspects.flatMap(({ texts }) => texts.map(escapeRegex)).join('|')})`, 'i')
  const pieces = fill((text) => OPEN + text + CLOSE)
    .split(new RegExp(`[${OPEN}${CLOSE}]`))
    .flatMap((piece, index) => (index % 2 === 0 ? piece.split(whole) : piece))
  let quote = ''
  for (const [index, piece] of pieces.entries()) {
    const folded = piece.toLowerCase()
    const suspect = index % 2 === 1 && suspects.find(({ traces }) => traces.some((trace) => folded.includes(trace)))
    if (suspect && breaksOut(piece, quote, place.language)) {
      throw new TplError(
        'invalid-value',
        `the value of "${suspect.name}" would become ${place.language} code in a hook`,
        {
          at: place.at,
          hint: 'give a value without quotes and other signs of code, or leave the hooks out with --no-hooks',
        },
      )
    }
    quote = quoteAfter(piece, quote, place.language)
  }
  return pieces.join('')
}

/** A value is known again by each sign in it with the characters beside that, whatever a filter did to the rest. */
function suspectsOf(
  { site, values }: Setting,
  { specText, language }: Place,
): { name: string; texts: string[]; traces: string[] }[] {
  const signs = SIGNS[language]
  return [...site.given.keys()].flatMap((name) => {
    const texts = textsIn(values.get(name) ?? '').filter((text) => text.search(signs) >= 0 && !specText.includes(text))
    const traces = texts.flatMap((text) =>
      [...text.matchAll(signs)].map(({ index }) => text.slice(Math.max(index - 1, 0), index + 2).toLowerCase()),
    )
    return traces.length > 0 ? { name, texts, traces } : []
  })
}

/** `quote` is what the value stands inside: a string's opening, `#` for a comment, or nothing. */
function breaksOut(value: string, quote: string, language: Language): boolean {
  if (quote === '') return !WHOLE_LITERAL[language].test(value)
  if (quote === '#') return /[\r\n]/.test(value)
  if (language === 'cmd') return /["%\r\n]/.test(value)
  if (language === 'shell') return (quote === "'" ? /'/ : /["`$]|\\$/).test(value)
  const closer = quote.replace('f', '')
  const isCut = closer.length === 1 ? /[\r\n]/.test(value) : value.endsWith(closer.charAt(0))
  return isCut || value.includes(closer) || value.endsWith('\\') || (quote.startsWith('f') && value.includes('{'))
}

function quoteAfter(code: string, start: string, language: Language): string {
  let quote = start
  for (const [token] of code.matchAll(TOKENS[language])) {
    // In cmd a string ends with its line, and has no escapes.
    if (language === 'cmd') quote = (quote ? !/["\n]$/.test(token) : token === '"') ? '"' : ''
    else if (quote === '#') quote = token.endsWith('\n') ? '' : quote
    else if (token.startsWith('\\') || token === '\n') continue
    else if (quote === '') quote = token.replace(/^[a-z]+/i, 'f')
    else if (token.endsWith(quote.replace('f', ''))) quote = ''
  }
  return quote
}
