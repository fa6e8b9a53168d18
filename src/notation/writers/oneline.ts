import type { TreeNode } from '../../spec/model.js'
import { kindOfName } from '../kinds.js'
import { quote } from './names.js'

const WORD = /^(?!\.+$|\d+\.$)[\p{L}\p{N}_.][\p{L}\p{M}\p{N}_./@+-]*$/u

export function writeOneline(nodes: TreeNode[]): string {
  const words: string[] = []
  const folders = new Set<string>()
  const write = (siblings: TreeNode[]): void => {
    for (const { name, type, children = [] } of siblings) {
      if (children.length === 0) words.push(leaf(name, type === 'dir' ? 'dir' : 'file'))
      // `| name >` would go back into the earlier folder of that name.
      else words.push(word(words.at(-1) === '|' && folders.has(name) ? `./${name}` : name), '>')
      if (type === 'dir') folders.add(name)
      write(children)
      if (children.length > 0) words.push('|')
    }
  }
  // `|` never climbs above the first name, so several top-level entries need `.` for their root.
  if (nodes.length > 1 || (nodes[0] && !nodes[0].children?.length)) words.push('.', '>')
  write(nodes)
  while (words.at(-1) === '|') words.pop()
  return `${words.join(' ') || '.'}\n`
}

function leaf(name: string, type: 'file' | 'dir'): string {
  const kind = kindOfName(name)
  return kind.type === type && !kind.isGuess && WORD.test(name) ? name : `${type[0]}(${word(name)})`
}

function word(name: string): string {
  return WORD.test(name) ? name : quote(name)
}
