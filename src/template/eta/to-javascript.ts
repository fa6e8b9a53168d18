import { HELPERS } from '../helpers.js'
import type { Scope } from '../scope.js'
import { wouldRunOn } from './javascript.js'
import type { Parsed, Tag } from './tags.js'

/** A template as JavaScript for the sandbox. Its text stays outside, and is named by its index in `parts`. */
export interface Program {
  code: string
  /** For each tag, the line of `code` that it starts on. */
  tagLines: [line: number, tag: Tag][]
}

/** What a template can call outside the sandbox. */
export const OUTER_NAMES = [...HELPERS.keys(), 'include']

export function toProgram({ parts }: Parsed, scope: Scope, onlyCompile = false): Program {
  const tagLines: Program['tagLines'] = []
  const all = parts.map((part) => (typeof part === 'string' ? '' : part.code)).join(' ')
  // As the function's own names, these can be declared again with `var`.
  const helpers = [...OUTER_NAMES, ...(scope.here ? ['here'] : [])].filter((name) => all.includes(name))
  const own = helpers.length > 0 ? `var { ${helpers} } = __helpers; ` : ''
  // Not strict code: vars may be called `package` or `private`. `__put` is inside, where it needs no look-up.
  // A var may also be called `it`, hence `__vars`.
  let code = `(function (it, __helpers, __print) { ${onlyCompile ? 'return; ' : ''}${own}const __vars = it; with (it) { const __put = __print;\n`
  let line = 2
  let text = ''
  for (const [index, part] of parts.entries()) {
    if (typeof part === 'string') {
      // One call takes a text and the value after it, as the engine's time goes by the amount of code.
      const next = parts[index + 1]
      if (typeof next === 'object' && next.kind === 'output' && !isBraceless(parts[index - 1])) text = `,${index}`
      else if (part) code += `__put(-1,null,${index});`
      continue
    }
    tagLines.push([line, part])
    const source =
      part.mayBeAnyName && scope.values.has(part.code) ? `__vars[${JSON.stringify(part.code)}]` : expressionIn(part)
    if (part.kind === 'statement') code += statementAt(parts, index)
    else if (part.kind === 'value') code += `return (${source}\n);`
    else code += `__put(${index},(${source}\n)${text});`
    text = ''
    line += source.includes('\n') ? source.split('\n').length : 1
  }
  return { code: `${code}}})`, tagLines }
}

/** The code of a statement tag, as it stands among the others. */
export function statementAt(parts: Parsed['parts'], index: number): string {
  return `${runsInto(parts, index) ? ';' : ''}${(parts[index] as Tag).code}\n`
}

/** An output tag may end in a semicolon. */
export function expressionIn({ kind, code }: Tag): string {
  return kind === 'output' && code.endsWith(';') ? code.slice(0, -1) : code
}

/** An `if (x)` with no brace governs only the one piece after it. */
function isBraceless(part: string | Tag | undefined): boolean {
  return typeof part === 'object' && part.kind === 'statement' && /(?:\)|else)$/.test(part.code)
}

/** Whether JavaScript would read a statement as more of the ones before it, with no text between them. */
function runsInto(parts: Parsed['parts'], index: number): boolean {
  const { code } = parts[index] as Tag
  if (!/^[[(`+\-/]/.test(code)) return false
  const start = parts
    .slice(0, index)
    .findLastIndex((part) => (typeof part === 'string' ? part !== '' : part.kind !== 'statement'))
  const before = parts.slice(start + 1, index).map((part) => (typeof part === 'string' ? '' : part.code))
  return wouldRunOn(before.join('\n'), code)
}
