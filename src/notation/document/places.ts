/** Where the names of a document's blocks lie in its tree. */
export class Places {
  private readonly byBaseName = new Map<string, string[]>()
  private readonly folders = new Set<string>()
  /** A first folder that the blocks' names have and the tree has not, such as the project's own. */
  private extraTop = ''

  /** `root` is the tree's single top folder with its slash, or empty. */
  constructor(
    files: string[],
    private readonly root: string,
  ) {
    for (const file of files) {
      const parts = file.toLowerCase().split('/')
      const base = parts.pop() as string
      const twins = this.byBaseName.get(base) ?? []
      this.byBaseName.set(base, twins)
      twins.push(file)
      for (const part of parts) this.folders.add(part)
    }
  }

  /** Learns from all the names whether they start with a folder above the tree. */
  survey(names: string[]): void {
    const paths = names.map(relative).filter((name) => name.includes('/'))
    const tops = new Set(paths.map((path) => path.slice(0, path.indexOf('/'))))
    const [top] = tops
    if (top === undefined || tops.size > 1 || this.folders.has(top.toLowerCase())) return
    const isAtRoot = (path: string): boolean => this.endingIn(path).includes(this.root + path)
    if (paths.some((path) => isAtRoot(path.slice(top.length + 1)))) this.extraTop = `${top}/`
  }

  /** The tree's files that a name may mean. A path from the top means just one; a base name is no such path. */
  of(name: string, isWhole = false): string[] {
    const path = this.inside(name)
    const found = this.endingIn(path)
    const whole = [path, this.root + path].find((one) => found.includes(one))
    return whole !== undefined && (isWhole || name.includes('/')) ? [whole] : found
  }

  /** Where a file goes that the tree does not have. */
  forNew(name: string): string {
    const path = this.inside(name)
    return path.startsWith(this.root) ? path : this.root + path
  }

  private inside(name: string): string {
    // An editor's chat gives the whole path on the writer's machine.
    const rootAt = this.root !== '' && isOutside(name) ? name.indexOf(`/${this.root}`) : -1
    const path = relative(name.slice(rootAt + 1))
    return path.startsWith(this.extraTop) ? path.slice(this.extraTop.length) : path
  }

  /** Case counts only where it tells two files apart, or where the name could be a plain word. */
  private endingIn(path: string): string[] {
    const lower = `/${path.toLowerCase()}`
    const twins = this.byBaseName.get(lower.slice(lower.lastIndexOf('/') + 1)) ?? []
    const exact = twins.filter((file) => `/${file}`.endsWith(`/${path}`))
    if (exact.length > 0 || !path.includes('.')) return exact
    return twins.filter((file) => `/${file.toLowerCase()}`.endsWith(lower))
  }
}

/** A name on the writer's own machine, and not in the project. */
export function isOutside(name: string): boolean {
  return /^(?:~\/|[A-Z]:\/|\/(?:etc|usr|var|opt|home|Users|tmp|root)\/)/.test(name)
}

function relative(name: string): string {
  return name.replace(/^(?:\.?\/)+/, '')
}
