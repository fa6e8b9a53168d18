import { locate, type Spot } from '../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../shared/limits.js'
import type { TreeNode } from '../spec/model.js'
import { kindOfName } from './kinds.js'
import type { ReadOptions } from './options.js'
import { unreadable } from './source-block.js'
import type { Note } from './tree.js'

/** What a reader knows of an entry. `type` is missing where the text does not settle it. */
export type Facts = Partial<Omit<TreeNode, 'name' | 'children' | 'at'>> & {
  at: Spot
  /** It is a folder by a slash. */
  slashed?: boolean
}

export interface Branch {
  name: string
  facts: Facts
  parent?: Branch
  depth: number
  children?: Map<string, Branch>
  /** It has a line of its own, and is not just part of a longer path. */
  isListed: boolean
}

const CONTENT_FACTS = ['content', 'body', 'target'] as const

/** Gathers a reader's entries into one tree: splits paths, joins repeats, and settles what is a file. */
export class Builder {
  readonly root: Branch
  /** For a list of paths, where a slash on the only top folder also shows that folders are marked. */
  isFlat = false
  /** The root, where the reader knows it. Otherwise it is the only top-level entry. */
  rootLine?: Branch
  private readonly topEntries = new Set<Branch>()
  private readonly all: Branch[] = []

  constructor(
    private readonly options: ReadOptions,
    at: Spot,
  ) {
    this.root = { name: '.', facts: { at, type: 'dir' }, depth: 0, isListed: false }
  }

  expand(text: string): string {
    return this.options.marks?.expand(text) ?? text
  }

  /** Adds `name`, which may be a path, below `parent`, and returns its last part. */
  add(parent: Branch, name: string, facts: Facts): Branch {
    const parts = this.expand(name)
      .split('/')
      .filter((part) => part !== '' && part !== '.')
    if (name !== '' && this.expand(name) === '') throw unreadable('the name is empty', facts.at, 'check its value')
    let branch = parent
    for (const [index, part] of parts.entries()) {
      // A delete or a look must not make the folders on its way.
      const action = index === parts.length - 1 ? facts.action : facts.action && 'inspect'
      const next = part === '..' ? branch.parent : this.child(branch, part, { at: facts.at, action })
      if (!next || (part === '..' && branch.name.startsWith('/'))) {
        throw unreadable(
          `"${this.expand(name)}" climbs out of the output folder`,
          facts.at,
          'remove the "..", or move -d up',
        )
      }
      branch = next
    }
    if (parent === this.root) this.topEntries.add(branch)
    this.learn(branch, facts)
    return branch
  }

  /** Adds a folder outside the tree, under its absolute path. */
  addAbsolute(path: string, facts: Facts): Branch {
    const branch = this.child(this.root, path, facts)
    this.learn(branch, { ...facts, type: 'dir' })
    return branch
  }

  finish(notes: Note[]): TreeNode[] {
    const [onlyTop = this.rootLine] = this.topEntries.size === 1 && !this.rootLine ? this.topEntries : []
    const inner = this.all.filter((branch) => branch.isListed && (this.isFlat || branch !== onlyTop))
    const slashed =
      inner.filter(({ facts }) => facts.slashed).length + Number(this.isFlat && this.root.facts.slashed === true)
    const unslashed = inner.filter(({ facts, children }) => children && !facts.slashed).length
    const marksFolders = slashed > unslashed * 2

    const toNode = ({ name, facts: { slashed: _, ...facts }, children, parent, isListed }: Branch): TreeNode => {
      const type = children
        ? 'dir'
        : (facts.type ?? (marksFolders || facts.action ? 'file' : this.guess(name, parent, facts.at, notes)))
      const node: TreeNode = { ...facts, name, type }
      if (facts.action === 'inspect' && !isListed) node.action = 'pass'
      if (type === 'dir') node.children = [...(children?.values() ?? [])].map(toNode)
      return node
    }
    return toNode(this.options.stripRoot ? this.singleRoot(onlyTop) : this.root).children ?? []
  }

  private singleRoot(onlyTop: Branch | undefined): Branch {
    const tops = [...(this.root.children?.values() ?? [])]
    const root = onlyTop && !this.isFlat ? onlyTop : tops.length === 1 ? tops[0] : undefined
    if (root?.children) return root
    this.options.onWarning?.('there is no single root folder to strip')
    return this.root
  }

  private guess(name: string, parent: Branch | undefined, at: Spot, notes: Note[]): 'file' | 'dir' {
    const { type, isGuess } = kindOfName(name, parent?.name)
    if (!isGuess) return type
    if (this.options.leaves) return this.options.leaves
    notes.push({
      kind: 'guessed',
      line: locate(at).line,
      message: `took "${name}" for a ${type === 'dir' ? 'folder' : 'file'}`,
    })
    return type
  }

  private child(parent: Branch, name: string, { at, action }: Facts): Branch {
    const key = action ? `${action}/${name}` : name
    const known = parent.children?.get(key) ?? (action === 'inspect' ? parent.children?.get(name) : undefined)
    if (known) return known
    if (parent.facts.type && parent.facts.type !== 'dir') {
      throw unreadable(
        `"${parent.name}" is a ${parent.facts.type}, so it cannot hold "${name}"`,
        at,
        'make it a folder',
      )
    }
    if (parent.depth >= MAX_DEPTH) throw overLimit('depth', { at })
    if (this.all.length >= MAX_NODES) throw overLimit('nodes', { at })
    const branch: Branch = {
      name,
      facts: action ? { at, action } : { at },
      parent,
      depth: parent.depth + 1,
      isListed: false,
    }
    parent.children ??= new Map()
    parent.children.set(key, branch)
    this.all.push(branch)
    return branch
  }

  private learn(branch: Branch, facts: Facts): void {
    const known = branch.facts
    const type = branch.children ? 'dir' : known.type
    if (type && facts.type && type !== facts.type) {
      throw unreadable(`"${branch.name}" is both a ${type} and a ${facts.type}`, facts.at, 'rename one of the two')
    }
    branch.isListed = true
    if (facts.action === 'inspect' && !known.action) return
    const given = Object.fromEntries(
      Object.entries(facts).filter(([key, value]) => value !== undefined && key !== 'at'),
    )
    for (const key of ['content', 'target', 'owner', 'group'] as const) {
      if (facts[key] !== undefined) given[key] = this.expand(facts[key])
    }
    if (facts.edit && known.content !== undefined) {
      known.content += `${known.content.endsWith('\n') ? '' : '\n'}${given.content}`
      return
    }
    const has = (some: Partial<Facts>): boolean => CONTENT_FACTS.some((key) => some[key] !== undefined)
    if (has(known) && has(given) && CONTENT_FACTS.some((key) => known[key] !== given[key])) {
      throw unreadable(`"${branch.name}" is given twice, with different contents`, facts.at, 'remove one of the two')
    }
    Object.assign(known, given)
  }
}
