import path from 'node:path'
import { findGroup } from '../../registry/find.js'
import { rememberedTrust } from '../../registry/trust.js'
import type { TreeNode } from '../../spec/model.js'
import type { Invocation } from '../invocation.js'
import { findOptions } from '../options.js'
import { drawTree, type TreeLine } from '../print/change-tree.js'
import { describeGroup, readyCall } from '../print/group.js'
import { answer } from '../print/report.js'
import { paint } from '../print/terminal.js'

export async function run({ args: [source = ''], flags }: Invocation): Promise<undefined> {
  const group = await findGroup(source, { ...findOptions(flags), takesStarters: true })
  const { name, description, version } = group
  const vars = group.vars.map(({ at: _at, defaultNode: _node, logic: _logic, ...one }) =>
    one.secret ? { ...one, default: undefined } : one,
  )
  const tree = linesOf(group.root, '.').filter((line) => line.path !== '.')
  const hooks = group.foreign?.commands ?? group.hooks.map(({ run }) => (typeof run === 'string' ? run : run.join(' ')))
  const call = readyCall(source, group)
  const trustFile = await rememberedTrust(group)
  answer(
    flags,
    {
      name,
      description,
      version,
      path: group.files.root,
      vars,
      tree,
      hooks,
      call,
      trusted: trustFile !== undefined,
      trustFile,
    },
    () =>
      [
        ...describeGroup(group),
        drawTree('Tree', tree, flags.verbose === true),
        hooks.length > 0 &&
          `${paint('bold', 'Hooks')}${trustFile ? '' : ' (need --trust)'}\n${hooks.map((hook) => `  ${hook}`).join('\n')}`,
        trustFile &&
          `${paint('bold', 'Trusted')}\n  This exact content runs as with --trust. To take that back, delete ${trustFile}`,
        `${paint('bold', 'Call')}\n  ${call}`,
      ]
        .filter(Boolean)
        .join('\n\n'),
  )
}

function linesOf(node: TreeNode, parent: string): TreeLine[] {
  const { each, condition, use } = node.rules ?? {}
  const notes = [
    each && `for ${each.item} in ${each.list.text}`,
    condition && `if ${condition.text}`,
    use && `uses ${use.source}`,
    node.edit?.kind,
    node.edits && `${node.edits.length} ${node.edits.length === 1 ? 'edit' : 'edits'}`,
  ]
  const file = path.posix.join(parent, node.name)
  const line = { path: file, type: node.type, target: node.target, note: notes.filter(Boolean).join(', ') || undefined }
  return [line, ...(node.children ?? []).flatMap((child) => linesOf(child, file))]
}
