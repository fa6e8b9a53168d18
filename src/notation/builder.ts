import type { Spot } from '../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../shared/limits.js'
import type { TreeNode } from '../spec/model.js'
import { type Branch, type Facts, pathOf } from './branch.js'
import type { Doubts } from './doubts.js'
import { isKnownFolder } from './kinds.js'
import { type Evidence, settleLeaves } from './leaves.js'
import type { ReadOptions } from './options.js'
import { unreadable } from './source-block.js'
import type { Note } from './tree.js'

const CONTENT_FACTS = ['content', 'body', 'target'] as const

/** Gathers a reader's entries into one tree: splits paths and joins repeats. */
export class Builder {
  readonly root: Branch
  /** For a list of paths, where a slash on the only top folder also shows that folders are marked. */
  isFlat = false
  /** The root, where the reader knows it. Otherwise it is the only top-level entry. */
  rootLine?: Branch
  /** What the reader knows beyond the entries. */
  readonly evidence: Partial<Evidence> = {}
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

  /** Adds a path from the top that the tree itself does not have, and that leaves its root the root. */
  addBeside(path: string, facts: Facts): Branch {
    const root = this.onlyTop()
    this.rootLine ??= root?.children ? root : undefined
    return this.add(this.root, path, facts)
  }

  /** The single folder that holds everything, with its slash. Empty if there is none. */
  rootPath(): string {
    const root = this.singleRoot()
    return root && root !== this.root ? `${pathOf(root)}/` : ''
  }

  /** The leaves, by path, that neither the text nor the name makes a folder or a link. */
  possibleFiles(): [path: string, leaf: Branch][] {
    const mayBeFile = ({ name, facts, children }: Branch): boolean =>
      !children && !facts.action && (facts.type ? facts.type === 'file' : !isKnownFolder(name))
    return this.all.filter(mayBeFile).map((leaf) => [pathOf(leaf), leaf])
  }

  finish(notes: Note[], doubts: Doubts): TreeNode[] {
    const onlyTop = this.onlyTop()
    const inner = this.all.filter((branch) => branch.isListed && (this.isFlat || branch !== onlyTop))
    const slashed =
      inner.filter(({ facts }) => facts.slashed).length + Number(this.isFlat && this.root.facts.slashed === true)
    const unslashed = inner.filter(({ facts, children }) => children && !facts.slashed).length
    const leaves = this.all.filter(({ children }) => !children)
    settleLeaves(leaves, { slashed, unslashed, ...this.evidence }, { choice: this.options.leaves, notes, doubts })

    const toNode = ({ name, facts: { slashed: _, ...facts }, children, isListed }: Branch): TreeNode => {
      const node: TreeNode = Object.assign(facts, { name, type: (!children && facts.type) || 'dir' })
      if (facts.action === 'inspect' && !isListed) node.action = 'pass'
      if (node.type === 'dir') node.children = [...(children?.values() ?? [])].map(toNode)
      return node
    }
    const root = this.options.stripRoot ? this.singleRoot() : this.root
    if (!root) this.options.onWarning?.('there is no single root folder to strip')
    return toNode(root ?? this.root).children ?? []
  }

  private onlyTop(): Branch | undefined {
    const [first] = this.topEntries
    return this.rootLine ?? (this.topEntries.size === 1 ? first : undefined)
  }

  private singleRoot(): Branch | undefined {
    const onlyTop = this.onlyTop()
    const tops = [...(this.root.children?.values() ?? [])]
    const root = onlyTop && !this.isFlat ? onlyTop : tops.length === 1 ? tops[0] : undefined
    return root?.children ? root : undefined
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
      known.content += `${(branch.lastAppended ?? known.content).endsWith('\n') ? '' : '\n'}${given.content}`
      branch.lastAppended = `\n${given.content}`
      return
    }
    const has = (some: Partial<Facts>): boolean => CONTENT_FACTS.some((key) => some[key] !== undefined)
    if (has(known) && has(given) && CONTENT_FACTS.some((key) => known[key] !== given[key])) {
      throw unreadable(`"${branch.name}" is given twice, with different contents`, facts.at, 'remove one of the two')
    }
    Object.assign(known, given)
  }
}
