import type { Statement } from './nodes.js'

/**
 * A body that has variables of its own. Jinja2 decides while it compiles which names belong to one: a name that the
 * body sets before it reads it, and outside any `if`, is its own from the start. A loop or macro that reads the
 * name before the `set` then finds it undefined, and does not see the host's value.
 */
export class Region {
  private readonly mentioned = new Set<string>()
  private readonly ownNames: string[] = []
  private readonly children: Region[] = []
  /** Known once it has been read. */
  body: Statement[] = []

  /** A block is cut off from the regions around it. */
  constructor(private readonly isCutOff = false) {}

  addChild(isCutOff = false): Region {
    const child = new Region(isCutOff)
    this.children.push(child)
    return child
  }

  noteRead(name: string): void {
    this.mentioned.add(name)
  }

  noteSet(name: string, isConditional: boolean): void {
    if (!isConditional && !this.mentioned.has(name)) this.ownNames.push(name)
    this.mentioned.add(name)
  }

  /** Starts each body with a list of its own names. It must wait until the whole template has been read. */
  declareOwnNames(around: Region[] = []): void {
    const outer = this.isCutOff ? [] : around
    const names = this.ownNames.filter((name) => !outer.some(({ mentioned }) => mentioned.has(name)))
    if (names.length > 0) this.body.unshift({ kind: 'declare', at: this.body[0]?.at ?? 0, names: new Set(names) })
    for (const child of this.children) child.declareOwnNames([...outer, this])
  }
}
