import picomatch from 'picomatch'
import { boundedMatcher, RISKY_GLOB } from './patterns.js'

/** Tests relative paths. A glob matches at any depth, unless it starts with `/` or `./`. */
export function matcherOf(globs: string[]): (path: string) => boolean {
  const anchored = globs.map((glob) =>
    glob.replace(/(?<=.)\/$/, '').replace(/^(?:\.?\/)?/, (anchor) => (anchor ? '' : '**/')),
  )
  return boundedMatcher<boolean>(anchored, RISKY_GLOB, () => picomatch(anchored.filter(Boolean), { dot: true }))
}
