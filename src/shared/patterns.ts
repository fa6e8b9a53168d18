import { withDeadline } from './deadline.js'
import { asLimitError, MAX_DEPTH, overLimit } from './limits.js'

const LONGEST_PATTERN = 32_000
const MATCH_MS = 1000
const MOST_PATTERNS = 5000
/** A glob with a group, which may repeat, or with four wildcards or lists of alternatives. */
export const RISKY_GLOB = /\(|^(?:[^*{]*(?:\*+(?!\*)|\{)){4}/

/** To be called before a stranger's glob or regex is compiled. V8 ends the process if its compiler runs out of stack. */
export function checkPattern(pattern: string): string {
  if (pattern.length > LONGEST_PATTERN) throw overLimit('pattern')
  let depth = 0
  for (const [sign] of pattern.matchAll(/\\.|[({})]/gs)) {
    if ('({'.includes(sign) && ++depth > MAX_DEPTH) throw overLimit('depth')
    if (')}'.includes(sign) && depth > 0) depth--
  }
  return pattern
}

/** Compiles a test of paths that stops at the time limit. A timer costs more than a match, so few patterns get one. */
export function boundedMatcher<T>(
  patterns: string[],
  risky: RegExp,
  compile: () => (path: string) => T,
): (path: string) => T {
  const needsTimer = patterns.map(checkPattern).some((one) => risky.test(one)) || patterns.length > MOST_PATTERNS
  const onTimeout = (): never => {
    throw overLimit('matching')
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
