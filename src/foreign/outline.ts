import type { TreeNode } from '../spec/model.js'
import type { Entry, TemplateFolder } from './folder.js'

/** A template's files as they lie, for `tpl show` and for a record's hash. Links to folders are not entered. */
export function outlineOf(folder: TemplateFolder, entry: Entry, isLeftOut?: (entry: Entry) => boolean): TreeNode {
  const { name, type, file, problem, target } = entry
  if (problem || (target && type === 'dir')) return { name, type: 'link', target }
  if (type === 'file') return { name, type, body: { kind: 'copy', file } }
  const children = folder.list(entry).filter((child) => !isLeftOut?.(child))
  return { name, type, children: children.map((child) => outlineOf(folder, child, isLeftOut)) }
}

/** A root whose outline is read only if someone looks, as a run has no use for it. */
export function lazyRoot(rules: TreeNode['rules'], outline: () => TreeNode[]): TreeNode {
  let children: TreeNode[] | undefined
  return {
    name: '.',
    type: 'dir',
    rules,
    get children() {
      children ??= outline()
      return children
    },
  }
}
