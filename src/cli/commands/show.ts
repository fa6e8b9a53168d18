import path from 'node:path'
import { findGroup } from '../../registry/find.js'
import { quoteForShell } from '../../shared/shell.js'
import { formatArgumentValue } from '../../spec/arguments.js'
import type { Group, TreeNode, Var } from '../../spec/model.js'
import { sampleValue } from '../../spec/samples.js'
import { type Invocation, matchCommand } from '../invocation.js'
import { findOptions } from '../options.js'
import { drawTree, type TreeLine } from '../print/change-tree.js'
import { answer, columns } from '../print/report.js'
import { paint } from '../print/terminal.js'

export async function run({ args: [source = ''], flags }: Invocation): Promise<undefined> {
  const group = await findGroup(source, findOptions(flags))
  const { name, description, version } = group
  const vars = group.vars.map(({ at: _at, defaultNode: _node, ...one }) =>
    one.secret ? { ...one, default: undefined } : one,
  )
  const tree = linesOf(group.root, '.').filter((line) => line.path !== '.')
  const hooks = group.hooks.map(({ run }) => (typeof run === 'string' ? run : run.join(' ')))
  const call = readyCall(group.origin?.kind === 'git' ? group.origin.source : source, group)
  answer(flags, { name, description, version, path: group.files.root, vars, tree, hooks, call }, () =>
    [
      `${paint('bold', name)}${version ? ` ${version}` : ''}${description ? `: ${description.trimEnd()}` : ''}`,
      vars.length > 0 && `${paint('bold', 'Vars')}\n${columns(group.vars.map(describeVar), '  ')}`,
      drawTree('Tree', tree, flags.verbose === true),
      hooks.length > 0 && `${paint('bold', 'Hooks')} (need --trust)\n${hooks.map((hook) => `  ${hook}`).join('\n')}`,
      `${paint('bold', 'Call')}\n  ${call}`,
    ]
      .filter(Boolean)
      .join('\n\n'),
  )
}

function describeVar(variable: Var): string[] {
  const { name, type = '', description, required, secret, choices, pattern, min, max, when } = variable
  const rules = [
    choices && `one of ${choices.join(', ')}`,
    pattern && `matches ${pattern}`,
    min !== undefined && `min ${min}`,
    max !== undefined && `max ${max}`,
    when && `when ${when}`,
    variable.was && `was ${variable.was.join(', ')}`,
    secret && 'secret',
  ].filter(Boolean)
  const fallback = secret ? 'has a default' : `= ${formatArgumentValue(variable.default ?? '')}`
  return [
    name,
    type,
    required ? 'required' : fallback,
    [description, rules.length > 0 && `(${rules.join('; ')})`].filter(Boolean).join(' '),
  ]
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

function readyCall(source: string, { vars }: Group): string {
  const values = vars.filter((one) => one.required).map((one) => `${one.name}=${formatArgumentValue(sampleValue(one))}`)
  const isCommand = matchCommand([source]).args.length === 0 || source === 'registry' || source === 'help'
  return ['tpl', ...(isCommand ? ['gen'] : []), source, ...values, '-d', 'out'].map(quoteForShell).join(' ')
}
