import { writeTree } from '../../notation/format-tree.js'
import type { Notation } from '../../notation/tree.js'
import type { TreeNode } from '../../spec/model.js'
import type { Flags } from '../invocation.js'
import { report, warn } from './report.js'
import { printData } from './terminal.js'

export async function printTree(nodes: TreeNode[], notation: Notation, flags: Flags): Promise<void> {
  const text = await writeTree(nodes, notation, (warning) => warn(flags, warning))
  if (flags.json) report(flags, { notation, text }, () => text)
  else printData(text)
}
