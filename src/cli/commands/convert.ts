import { isUtf8 } from 'node:buffer'
import path from 'node:path'
import { bytesOf } from '../../render/plan/content.js'
import { parentOf } from '../../render/plan/paths.js'
import { renderGroup } from '../../render/render.js'
import type { TreeNode } from '../../spec/model.js'
import { type Invocation, usage } from '../invocation.js'
import { askOptions } from '../options.js'
import { printTree } from '../print/notation.js'
import { groupOfInput, type Input, openInput, treeOfInput } from '../tree-input.js'

export async function run(invocation: Invocation): Promise<undefined> {
  const { flags } = invocation
  if (!flags.to) throw usage('tpl convert needs --to <notation>', 'for example: tpl convert README.md --to paths')
  const input = await openInput(invocation)
  const nodes = input.isSpec && input.renders ? await renderedNodes(input) : (await treeOfInput(input)).children
  await printTree(nodes, flags.to, flags)
}

async function renderedNodes(input: Input): Promise<TreeNode[]> {
  const plan = await renderGroup(await groupOfInput(input), input.given, askOptions(input.flags))
  const tops: TreeNode[] = []
  const folders = new Map<string, TreeNode[]>()
  for (const entry of plan.entries) {
    const { type, target, mode, owner, group, copyFrom, edits } = entry
    const siblings = folders.get(parentOf(entry.path))
    const node: TreeNode = {
      name: siblings ? path.posix.basename(entry.path) : entry.path,
      type,
      target,
      mode,
      owner,
      group,
      edit: edits?.[0],
    }
    if (type === 'dir') node.children = []
    if (node.children) folders.set(entry.path, node.children)
    if (copyFrom) node.body = { kind: 'copy', file: copyFrom }
    else if (entry.content && isUtf8(bytesOf(entry))) node.content = bytesOf(entry).toString()
    ;(siblings ?? tops).push(node)
  }
  return tops
}
