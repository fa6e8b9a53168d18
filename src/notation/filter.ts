import { TplError } from '../shared/errors.js'
import type { TreeNode } from '../spec/model.js'
import type { FilterOptions } from './tree.js'

export type Keeps = (path: string, type: TreeNode['type']) => boolean

export async function filterOf({ noFiles, exclude = [], depth = Infinity }: FilterOptions): Promise<Keeps> {
  if (!(depth >= 1) || (depth !== Infinity && !Number.isInteger(depth))) {
    throw new TplError('usage', 'the depth must be a whole number from 1', { hint: 'for example --depth 2' })
  }
  const isExcluded = exclude.length > 0 ? (await import('../shared/globs.js')).matcherOf(exclude) : () => false
  return (path, type) =>
    (type === 'dir' || !noFiles) && (depth === Infinity || path.split('/').length <= depth) && !isExcluded(path)
}

export function filterNodes(nodes: TreeNode[], keeps: Keeps, parent = ''): TreeNode[] {
  return nodes
    .filter((node) => node.name === '.' || keeps(parent + node.name, node.type))
    .map((node) =>
      node.children
        ? {
            ...node,
            children: filterNodes(node.children, keeps, node.name === '.' ? parent : `${parent}${node.name}/`),
          }
        : node,
    )
}
