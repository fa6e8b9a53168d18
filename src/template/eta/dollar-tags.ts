import { TplError } from '../../shared/errors.js'
import { spend } from '../../shared/memory.js'
import type { Parsed, Tag } from './tags.js'

/** What `${…}` means: any expression, or one of these vars. */
export type Dollars = 'expressions' | ((name: string) => boolean)

/** Makes tags of the `${…}` in the parts of `text` that are not tags already. */
export function withDollarTags(text: string, { parts, spotOf }: Parsed, dollars: Dollars): Parsed {
  if (!text.includes('${')) return { parts, spotOf }
  let searchFrom = 0
  const splitPart = (part: string | Tag): Parsed['parts'] => {
    if (typeof part !== 'string') return [part]
    searchFrom = text.indexOf(part, searchFrom)
    return splitDollars(part, searchFrom, dollars, spotOf)
  }
  return { parts: parts.flatMap(splitPart), spotOf }
}

function splitDollars(text: string, base: number, dollars: Dollars, spotOf: Parsed['spotOf']): Parsed['parts'] {
  const parts: Parsed['parts'] = []
  const opening = /\$?\$\{/g
  let position = 0
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    spend()
    const start = opening.lastIndex
    if (match[0] === '$${') {
      parts.push(text.slice(position, match.index), '${')
      position = start
      continue
    }
    const end = dollars === 'expressions' ? closingBrace(text, start) : nameEnd(text, start)
    // A workflow's `${{ … }}`. As an expression it would be an object, which cannot be printed.
    if (text[start] === '{' && (end < 0 || closingBrace(text, start + 1) === end - 1)) continue
    const code = text.slice(start, end).trim()
    if (dollars !== 'expressions' && (end < 0 || !dollars(code))) continue
    if (end < 0) {
      const hint = 'close it with }, or write $${ for the text itself'
      throw new TplError('template', 'unclosed ${', { at: spotOf(base + match.index), hint })
    }
    parts.push(text.slice(position, match.index), { kind: 'output', code, offset: base + start, mayBeAnyName: true })
    position = opening.lastIndex = end + 1
  }
  return [...parts, text.slice(position)]
}

function nameEnd(text: string, start: number): number {
  const name = /[^{}\n]{1,200}\}/y
  name.lastIndex = start
  return name.test(text) ? name.lastIndex - 1 : -1
}

function closingBrace(text: string, start: number): number {
  const token = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{}]/g
  token.lastIndex = start
  let depth = 1
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === '{') depth++
    if (match[0] === '}' && --depth === 0) return match.index
  }
  return -1
}
