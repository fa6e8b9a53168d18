import path from 'node:path'
import { hideSecrets } from '../../shared/secrets.js'
import { outputColumns, type Style } from './terminal.js'
import { layOut, type Row } from './tree-rows.js'

export interface TreeLine {
  path: string
  type: 'file' | 'dir' | 'link'
  target?: string
  note?: string
  style?: Style
  /** Is shown ahead of other lines when the tree is shortened. */
  standsOut?: boolean
}

interface Branch {
  line: TreeLine
  parent?: Branch
  children: Branch[]
  /** How many lines there are below it. */
  size: number
  isShown: boolean
}

const MOST_LINES = 40
const MOST_ORDINARY_CHILDREN = 20

/** Draws paths as a tree with a note beside each. A long one is cut to what stands out and the top levels. */
export function drawTree(title: string, lines: TreeLine[], isWhole: boolean): string {
  const root: Branch = { line: { path: '.', type: 'dir' }, children: [], size: 0, isShown: true }
  const branches = new Map([['.', root]])
  const branchAt = (file: string): Branch => {
    let branch = branches.get(file)
    if (!branch) {
      // What lies outside the output folder hangs from the root under its whole path.
      const parent = path.isAbsolute(file) ? root : branchAt(path.posix.dirname(file))
      branch = { line: { path: file, type: 'dir' }, parent, children: [], size: 0, isShown: false }
      branches.set(file, branch)
      parent.children.push(branch)
      for (let above: Branch | undefined = parent; above; above = above.parent) above.size++
    }
    return branch
  }
  for (const line of lines) branchAt(line.path).line = line
  if (isWhole || root.size <= MOST_LINES) for (const branch of branches.values()) branch.isShown = true
  else {
    choose(
      root,
      lines.filter((line) => line.standsOut).map((line) => branchAt(line.path)),
    )
  }

  const rows: Row[] = []
  draw(root, '', rows)
  return layOut(title, rows, isWhole ? Infinity : outputColumns())
}

function choose(root: Branch, standingOut: Branch[]): void {
  let room = MOST_LINES
  const show = (branch: Branch | undefined): void => {
    if (!branch || branch.isShown) return
    branch.isShown = true
    room -= branch.children.length > 0 ? 2 : 1
    show(branch.parent)
  }
  for (const branch of standingOut) if (room > 0) show(branch)
  const queue = [root]
  for (const branch of queue) {
    for (const child of branch.children.slice(0, MOST_ORDINARY_CHILDREN)) {
      if (room <= 0) return
      show(child)
      queue.push(child)
    }
  }
}

function draw(folder: Branch, margin: string, rows: Row[]): void {
  const shown = folder.children.filter((child) => child.isShown)
  const hidden = folder.size - shown.reduce((count, child) => count + child.size + 1, 0)
  for (const [index, child] of shown.entries()) {
    const isLast = hidden === 0 && index === shown.length - 1
    const { path: file, type, target } = child.line
    const name = (path.isAbsolute(file) ? file : path.posix.basename(file)).replaceAll('\n', '\\n')
    const { note, style } = child.line
    // Before it is cut to fit, which could leave too little of a secret to know it by.
    const label = hideSecrets(`${name}${type === 'dir' ? '/' : ''}${target ? ` -> ${target}` : ''}`)
    rows.push({ margin: `${margin}${isLast ? '└' : '├'}── `, label, note, style })
    draw(child, margin + (isLast ? '    ' : '│   '), rows)
  }
  if (hidden > 0) rows.push({ margin: `${margin}└── `, label: `… ${hidden} more` })
}
