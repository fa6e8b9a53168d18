import path from 'node:path'
import { realPathOf } from '../../shared/disk.js'
import { parseGroup } from '../../spec/load.js'
import type { Group, TreeNode } from '../../spec/model.js'
import { hasTags, unescapeTags } from '../../spec/tags.js'
import type { Branch } from '../branch.js'
import { isUrl } from '../input.js'
import type { ReadOptions } from '../options.js'
import { type Block, textOfBlock } from '../source-block.js'
import type { Reading } from './contract.js'

/** A spec's tree as it is written, with nothing rendered. */
export async function readSpec(block: Block, { builder, options }: Reading): Promise<void> {
  const group = await groupOfSpec(block, options)
  let hasLogic = false
  const add = (node: TreeNode, parent: Branch): void => {
    const { type, mode, owner, group: owningGroup, body, rules, at = builder.root.facts.at } = node
    const plain = (text: string): string => (rules ? unescapeTags(text) : text)
    const content = body?.kind === 'inline' && !node.edit ? plain(body.snippet.text) : node.content
    hasLogic ||= Boolean(
      rules?.condition || rules?.each || rules?.use || node.edit || node.edits || body?.kind === 'template',
    )
    hasLogic ||= rules !== undefined && hasTags(node.name) && plain(node.name) === node.name
    const facts = {
      at,
      type,
      mode,
      owner,
      group: owningGroup,
      content: content || undefined,
      target: node.target && plain(node.target),
    }
    const branch = builder.add(parent, plain(node.name), { ...facts, body: body?.kind === 'copy' ? body : undefined })
    for (const child of node.children ?? []) add(child, branch)
  }
  for (const child of group.root.children ?? []) add(child, builder.root)
  if (hasLogic) options.onWarning?.("the spec's templates and logic are not rendered: pass its vars, or --render")
}

/** A spec from a URL, or from a caller that names no file, has no folder to read from. */
export function groupOfSpec(block: Block, { file }: ReadOptions): Promise<Group> {
  const folder =
    file === undefined || isUrl(file) ? path.resolve('/tpl-no-folder/tree') : realPathOf(path.dirname(file))
  const linesBefore = block.source.text.slice(0, block.start).replace(/[^\n]/g, '')
  return parseGroup({ file: block.source.file, text: linesBefore + textOfBlock(block) }, folder)
}
