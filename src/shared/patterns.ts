import { withDeadline } from './deadline.js'
import { asLimitError, overLimit } from './limits.js'

const LONGEST_PATTERN = 32_000
/** Each `(` and `{` counts, and so each Unicode class, which is slow to compile. */
const MOST_GROUPS = 1000
const MATCH_MS = 1000
const MOST_PATTERNS = 5000
/** A glob with a group that repeats, or with four wildcards or lists of alternatives. */
export const RISKY_GLOB = /[*+]\(|\)[*+{]|^(?:[^*{(]*(?:\*+(?!\*)|[{(])){4}/

/** To be called before a stranger's glob or regex is compiled. V8 ends the process if its compiler runs out of stack. */
export function checkPattern(pattern: string): string {
  if (pattern.length > LONGEST_PATTERN || pattern.split(/[({]/).length > MOST_GROUPS) throw overLimit('pattern')
  return pattern
}

/** Compiles a test of paths that stops at the time limit. A timer costs more than a match, so few patterns get one. */
export function boundedMatcher<T>(
  patterns: string[],
  risky: RegExp,
  compile: () => (path: string) => T,
): (path: string) => T {
  const suspect = patterns.map(checkPattern).find((one) => risky.test(one))
  const needsTimer = suspect !== undefined || patterns.length > MOST_PATTERNS
  const onTimeout = (): never => {
    throw Object.assign(overLimit('matching'), suspect && { hint: `use fewer wildcards in ${suspect}` })
  }
  const test = compile()
  return (path) => {
    try {
      return needsTimer ? withDeadline(MATCH_MS, () => test(path), onTimeout) : test(path)
    } catch (error) {
      throw asLimitError(error)
    }
  }
}
