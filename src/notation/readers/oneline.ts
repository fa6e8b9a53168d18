import type { Spot } from '../../shared/errors.js'
import { MAX_NODES, overLimit } from '../../shared/limits.js'
import type { Branch } from '../branch.js'
import { type Block, readQuoted, textOfBlock, unreadable } from '../source-block.js'
import type { Reading } from './contract.js'
import { examine } from './suspicion.js'

interface Token {
  operator?: '>' | '|'
  name: string
  type?: 'file' | 'dir'
  isQuoted?: boolean
  at: Spot
}

/** TreeMancer's notation: `app > a.py src > b.py | tests > d(unit) f(Makefile)`. */
export function readOneline(block: Block, reading: Reading): void {
  const { builder } = reading
  const tokens = tokenise(block)
  const latest = new Map<string, Branch>()
  let folder = builder.root
  // `|` never climbs above the root, which is the first name if the line opens with `name >`.
  let top = builder.root
  let last: Branch | undefined
  for (let index = 0; index < tokens.length; index++) {
    const { operator, name, type, at } = tokens[index] as Token
    const next = tokens[index + 1]
    if (!operator) {
      examine({ name, comment: '', isQuoted: tokens[index]?.isQuoted }, at, reading)
      last = builder.add(folder, name, { at, type: next?.operator === '>' && type === undefined ? 'dir' : type })
      if (last.facts.type !== 'file') latest.set(last.name, last)
      continue
    }
    if (!next || next.operator === '>' || (operator === '>' && (next.operator || !last)) || index === 0) {
      const hint = operator === '>' ? 'write folder > name' : 'write name | name'
      throw unreadable(`"${operator}" needs a name on each side`, at, hint)
    }
    if (operator === '>') {
      folder = last as Branch
      if (index === 1) top = folder
      continue
    }
    const entersNext = !next.operator && next.type !== 'file' && tokens[index + 2]?.operator === '>'
    const wanted = builder.expand(next.name).replace(/\/$/, '')
    last = entersNext ? (nearestUp(folder, wanted) ?? latest.get(wanted)) : undefined
    if (last) index++
    else if (folder !== top) folder = folder.parent ?? top
  }
}

function nearestUp(from: Branch, name: string): Branch | undefined {
  const found = from.children?.get(name)
  return found && found.facts.type !== 'file' ? found : from.parent && nearestUp(from.parent, name)
}

function tokenise(block: Block): Token[] {
  const text = textOfBlock(block)
  const tokens: Token[] = []
  const pattern = /(#.*)|([>|])|([df])\(|"|[^\s>|]+/g
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [word, comment, operator, hint] = match
    const at = { source: block.source, offset: block.start + match.index }
    if (tokens.length > MAX_NODES * 3) throw overLimit('nodes', { at })
    if (comment) continue
    if (operator) tokens.push({ operator: operator as '>' | '|', name: '', at })
    else if (!hint && word !== '"') tokens.push({ name: word, type: word.endsWith('/') ? 'dir' : undefined, at })
    else {
      const start = hint ? pattern.lastIndex : match.index
      const quoted = readQuoted(text, start)
      const end = quoted ? start + quoted.length : closingBracket(text, start)
      const name = quoted?.name ?? text.slice(start, end).trim()
      if (hint ? text[end] !== ')' || name === '' : !quoted) {
        throw unreadable(`${word} is never closed, or is empty`, at, 'write d(name), f(name) or "a name"')
      }
      tokens.push({ name, type: hint ? (hint === 'd' ? 'dir' : 'file') : undefined, isQuoted: true, at })
      pattern.lastIndex = hint ? end + 1 : end
    }
  }
  return tokens
}

/** Names may have brackets of their own, as in `d((shop))`. */
function closingBracket(text: string, start: number): number {
  let end = start
  for (let depth = 1; end < text.length && !'>|\n'.includes(text.charAt(end)); end++) {
    if (text[end] === '(') depth++
    if (text[end] === ')' && --depth === 0) break
  }
  return end
}
