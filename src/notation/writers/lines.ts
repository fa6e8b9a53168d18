import { IS_WINDOWS } from '../../shared/disk.js'
import type { TreeNode } from '../../spec/model.js'
import { hasFolders, isPlain, labelOf, looksLikeAFolder, quote, withPaths } from './names.js'

export function writeDiagram(nodes: TreeNode[]): string {
  const marksFolders = hasFolders(nodes)
  const draw = (siblings: TreeNode[], margin: string): string[] =>
    siblings.flatMap((node, index) => {
      const isLast = index === siblings.length - 1
      const line = `${margin}${isLast ? '└' : '├'}── ${labelOf(node, node.name, marksFolders)}`
      return [line, ...draw(node.children ?? [], margin + (isLast ? '    ' : '│   '))]
    })
  return asLines(['.', ...draw(nodes, '')])
}

export function writeIndent(nodes: TreeNode[]): string {
  // The slash of a single root says nothing about the rest.
  const marksFolders = hasFolders(nodes.length === 1 ? nodes[0]?.children : nodes)
  const list = (siblings: TreeNode[], margin: string): string[] =>
    siblings.flatMap((node) => [
      margin + labelOf(node, node.name, marksFolders),
      ...list(node.children ?? [], `${margin}  `),
    ])
  return asLines(list(nodes, ''))
}

export function writePaths(nodes: TreeNode[]): string {
  const marksFolders = hasFolders(nodes)
  return asLines(withPaths(nodes).map(([path, node]) => labelOf(node, path, marksFolders)))
}

export function writeShorthand(nodes: TreeNode[]): string {
  const marksFolders = hasFolders(nodes)
  const list = (siblings: TreeNode[], margin: string): string[] =>
    siblings.flatMap((node) => {
      const { name, type, action, children = [] } = node
      // Quotes settle the kind also for a reader that takes this for a plain list.
      const misleads = type === 'dir' ? !looksLikeAFolder(name) : looksLikeAFolder(name, marksFolders)
      const marks = `${{ delete: '-', inspect: ':', pass: ':', none: '' }[action ?? 'none']}${type === 'dir' ? '/' : ''}`
      return [
        margin + marks + (isPlain(name) && !misleads ? name : quote(name)) + operatorOf(node),
        ...list(children, `${margin}    `),
      ]
    })
  return asLines(list(nodes, ''))
}

/** Whether shorthand's one line of text can hold a content. */
export function fitsOnALine(content: string): boolean {
  return !/^\s*\??\s*$|[^\S\n]$|\\\n|(?!\n)[\p{Cc}\p{Cf}\u00a0\u2007\u202f]/u.test(content)
}

function operatorOf({ content, body, edit }: TreeNode): string {
  if (body?.kind === 'command') return ` ${IS_WINDOWS ? '>' : '$'} ${body.command.run}`
  if (content === undefined || !fitsOnALine(content)) return ''
  return ` ${edit ? '<<' : '<'} ${content.replaceAll('\\n', '\\\\n').replaceAll('\n', '\\n')}`
}

/** An empty tree is its root alone. */
function asLines(lines: string[]): string {
  return `${lines.join('\n') || '.'}\n`
}
