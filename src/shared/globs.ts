import picomatch from 'picomatch'

/** Tests relative paths. A glob matches at any depth, unless it starts with `/` or `./`. */
export function matcherOf(globs: string[]): (path: string) => boolean {
  const anchored = globs.map((glob) =>
    glob.replace(/(?<=.)\/$/, '').replace(/^(?:\.?\/)?/, (anchor) => (anchor ? '' : '**/')),
  )
  return picomatch(anchored.filter(Boolean), { dot: true })
}
