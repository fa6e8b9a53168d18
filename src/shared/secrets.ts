import type { TplError } from './errors.js'
import { contains, searchFrom } from './search.js'

/**
 * The secrets that the current run has met. All that the command prints, and every error of the library, passes
 * through `hideSecrets`. Code that knows that a text holds a secret still leaves it out, as no search finds every form.
 */

export const HIDDEN = '********'
/** A shorter one turns up in any text by chance. */
export const SHORTEST = 4
/** So many letters in a row give a longer secret away, as when a message cuts it short. */
const TELLING = 12
const MOST_SEARCHED = 65_536

const spellings = new Set<string>()
/** Letters and digits alone, in lower case: what all case forms of a secret have in common. */
const needles = new Set<string>()
const lengths = new Set<number>()

export function noteSecret(value: unknown): void {
  if (typeof value === 'object' && value !== null) return void Object.values(value).map(noteSecret)
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : ''
  if (text.length < SHORTEST || spellings.has(text)) return
  const lines = text.split(/\r?\n/).filter((line) => line.length >= SHORTEST * 2)
  const encoded = [
    JSON.stringify(text).slice(1, -1),
    encodeURIComponent(Buffer.from(text).toString()),
    Buffer.from(text).toString('base64'),
  ]
  for (const spelling of new Set([text, ...lines, ...encoded])) {
    spellings.add(spelling)
    const { letters } = lettersOf(spelling.slice(0, MOST_SEARCHED))
    const length = Math.min(letters.length, TELLING)
    if (length < SHORTEST) continue
    lengths.add(length)
    for (let start = 0; start + length <= letters.length; start++) needles.add(letters.slice(start, start + length))
  }
}

/** A password such as "test" may be part of a name that no secret went into. Hiding it there would only give it away. */
export function notePublic(texts: () => string[]): void {
  for (const text of spellings.size > 0 ? texts() : []) {
    for (const { needle } of sightingsIn(text)) needles.delete(needle)
    for (const spelling of spellings) if (contains(text, spelling)) spellings.delete(spelling)
  }
}

export function forgetSecrets(): void {
  for (const set of [spellings, needles, lengths]) set.clear()
}

export function knowsSecrets(): boolean {
  return spellings.size > 0
}

/** A quick search for whole secrets, in a text of any size. `isSought` picks among their spellings. */
export function holdsSecret(text: string | Buffer, isSought = (_spelling: string) => true): boolean {
  return [...spellings].some((spelling) => isSought(spelling) && contains(text, spelling))
}

export function hideSecrets(text: string): string {
  if (spellings.size + needles.size === 0) return text
  const spans: { start: number; end: number }[] = sightingsIn(text)
  for (const spelling of spellings) {
    let start = searchFrom(text, spelling, 0)
    while (start >= 0) {
      const end = start + spelling.length
      spans.push({ start, end })
      start = searchFrom(text, spelling, end)
    }
  }
  let [result, position] = ['', -1]
  for (const { start, end } of spans.sort((one, other) => one.start - other.start)) {
    if (start > position) result += text.slice(Math.max(position, 0), start) + HIDDEN
    position = Math.max(position, end)
  }
  return result + text.slice(Math.max(position, 0))
}

/** Changes an error in place, for a caller that gets it whole. */
export function hideSecretsIn(error: TplError): TplError {
  for (const one of [error, ...(error.errors ?? [])]) {
    for (const key of ['message', 'hint', 'file', 'sourceLine', 'stack'] as const) {
      const text = one[key]
      if (text !== undefined && hideSecrets(text) !== text)
        Object.assign(one, { [key]: hideSecrets(text), cause: undefined })
    }
  }
  return error
}

function sightingsIn(text: string): { start: number; end: number; needle: string }[] {
  const { letters, places } = lettersOf(text)
  const found: ReturnType<typeof sightingsIn> = []
  for (const length of lengths) {
    for (let first = 0; first + length <= letters.length; first++) {
      const needle = letters.slice(first, first + length)
      if (needles.has(needle))
        found.push({ needle, start: places[first] as number, end: (places[first + length - 1] as number) + 1 })
    }
  }
  return found.filter(({ start, end }) => !text.slice(start, end).includes('\n'))
}

/** `places` has the offset in the text of each letter. */
function lettersOf(text: string): { letters: string; places: number[] } {
  const places: number[] = []
  let letters = ''
  for (const { 0: found, index } of text.matchAll(/[\p{L}\p{N}]/gu)) {
    const folded = found.toUpperCase().toLowerCase()
    for (let unit = 0; unit < folded.length; unit++) places.push(index + Math.min(unit, found.length - 1))
    letters += folded
  }
  return { letters, places }
}
