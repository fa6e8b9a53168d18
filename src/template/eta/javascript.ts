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

/** The code that reads a var. */
export function codeForVar(name: string): string {
  return RESERVED_WORDS.has(name) || name.includes('-') ? `it['${name}']` : name
}
