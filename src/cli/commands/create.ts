import { generateGroup } from '../../api/generate.js'
import { groupOfNodes } from '../../spec/load.js'
import type { TreeNode } from '../../spec/model.js'
import type { Flags, Invocation } from '../invocation.js'
import { applyOptions, renderOptions } from '../options.js'
import { warn } from '../print/report.js'
import { finishRun } from '../print/result.js'
import { groupOfInput, openInput, treeOfInput } from '../tree-input.js'

export async function run(invocation: Invocation): Promise<number> {
  const { flags } = invocation
  const input = await openInput(invocation)
  const stages = { render: renderOptions(flags), apply: applyOptions(flags) }
  if (input.isSpec) {
    const result = await generateGroup(await groupOfInput(input), input.given, stages)
    return finishRun(flags, result, { notation: 'spec', notes: [] })
  }
  const { children, notation, notes } = await treeOfInput(input)
  const result = await generateGroup(groupOfNodes('tree', withoutGit(children, flags)), new Map(), stages)
  return finishRun(flags, result, { notation, notes })
}

/** Trees in READMEs often show the folder, and that is no reason to refuse the rest. */
function withoutGit(nodes: TreeNode[], flags: Flags): TreeNode[] {
  return nodes.flatMap((node) => {
    if (node.name !== '.git' || node.action || hasContent(node)) {
      return node.children ? { ...node, children: withoutGit(node.children, flags) } : node
    }
    warn(flags, 'left out .git; `git init` makes it')
    return []
  })
}

function hasContent({ content, body, children = [] }: TreeNode): boolean {
  return content !== undefined || body !== undefined || children.some(hasContent)
}
