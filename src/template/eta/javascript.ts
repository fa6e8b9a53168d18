/** What can be told of the JavaScript in a tag without parsing it. */

export const STRING_OR_COMMENT = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\*[\s\S]*?\*\/|\/\/.*/g
export const RESERVED_WORDS = new Set(
  `arguments break case catch class const continue debugger default delete do else enum export extends false finally
  for function if import in instanceof new null return super switch this throw true try typeof var void while with
  it`.split(/\s+/),
)

/** Whether an expression has an `=` where `===` was likely meant. */
export function assigns(code: string): boolean {
  return /(?<![=!<>])=(?![=>])/.test(code.replace(STRING_OR_COMMENT, ''))
}

/** Whether the first is a whole statement without its semicolon, and the second starts like more of it. */
export function wouldRunOn(first: string, second: string): boolean {
  const [before = '', after = ''] = [first, second].map((code) =>
    code.replace(STRING_OR_COMMENT, (found) => (found.startsWith('/') ? '' : '``')).trim(),
  )
  if (!/^[[(`+\-/]/.test(after) || !/(?:[\p{L}\p{N}_$`)\]}]|\+\+|--)$/u.test(before)) return false
  let start = before.length
  for (let depth = Number(before.endsWith(')')), index = start - 2; depth > 0 && index >= 0; index--) {
    depth += Number(before[index] === ')') - Number(before[index] === '(')
    start = index
  }
  // These govern the statement that follows.
  return !/(?<![\w$.])(?:if|for|while|with|else|do)\s*$/.test(before.slice(0, start))
}

/** The code that reads a var. */
export function codeForVar(name: string): string {
  return RESERVED_WORDS.has(name) || name.includes('-') ? `it['${name}']` : name
}
