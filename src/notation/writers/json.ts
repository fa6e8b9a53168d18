import type { TreeNode } from '../../spec/model.js'
import { hasFolders, looksLikeAFolder, quote, withPaths } from './names.js'

/** Written by hand, since an object would move names like `404` to the front. */
export function writeJson(nodes: TreeNode[]): string {
  const object = (siblings: TreeNode[], margin: string): string => {
    const value = (node: TreeNode): string =>
      node.type === 'dir' ? object(node.children ?? [], `${margin}  `) : node.content ? quote(node.content) : 'null'
    return enclose(
      '{}',
      siblings.map((node) => `${quote(node.name)}: ${value(node)}`),
      margin,
    )
  }
  return `${object(nodes, '')}\n`
}

export function writeJsonFlat(nodes: TreeNode[]): string {
  return `${enclose(
    '{}',
    markedPaths(nodes).map((path) => `${quote(path)}: true`),
  )}\n`
}

export function writeJsonPaths(nodes: TreeNode[]): string {
  return `${enclose('[]', markedPaths(nodes).map(quote))}\n`
}

export function writeJsonSegments(nodes: TreeNode[]): string {
  return `${enclose(
    '[]',
    markedPaths(nodes).map(
      (path) =>
        `[${path
          .split(/\/(?!$)/)
          .map(quote)
          .join(', ')}]`,
    ),
  )}\n`
}

/** Folders end in a slash, which makes all else a file. With no folder to show that, `./` does. */
function markedPaths(nodes: TreeNode[]): string[] {
  const paths = withPaths(nodes).map(([path, { type }]) => (type === 'dir' ? `${path}/` : path))
  return !hasFolders(nodes) && paths.some((path) => looksLikeAFolder(path)) ? ['./', ...paths] : paths
}

function enclose(brackets: string, members: string[], margin = ''): string {
  if (members.length === 0) return brackets
  return `${brackets[0]}\n${members.map((member) => `${margin}  ${member}`).join(',\n')}\n${margin}${brackets[1]}`
}
