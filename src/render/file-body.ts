import type { EditRule } from '../shared/edit-rule.js'
import { type Encoding, encodeText, escapeRegex } from '../shared/text.js'
import type { Body, Snippet, TreeNode } from '../spec/model.js'
import type { Evaluator } from '../template/evaluator.js'
import { narrowScope, type Scope } from '../template/scope.js'
import { parseSnippet } from '../template/snippets.js'
import type { Context } from '../template/template.js'
import { fillNode } from './fill-node.js'
import { writtenOf } from './merge-mapping.js'
import type { PlanEntry } from './plan/plan.js'

/** Gives a file's entry its content, or the edit that its node stands for. */
export function fillBody(entry: PlanEntry, node: TreeNode, scope: Scope, evaluator: Evaluator): void {
  const { body, edit, at } = node
  if (body?.kind === 'copy') {
    entry.copyFrom = body.file
    return
  }
  if (body?.kind === 'command') {
    entry.command = body.command
    return
  }
  if (body?.kind === 'template' && body.template.render) {
    const content = evaluator.run(body.template.render, scope)
    Object.assign(entry, content === undefined ? { copyFrom: body.template.file } : { content })
    return
  }
  const { text, encoding = 'utf8' } = body ? renderBody(body, edit, scope, evaluator) : { text: node.content }
  if (text === undefined) return
  if (edit) {
    entry.edits = [{ ...renderRule(edit, node, entry, scope, evaluator), content: text, id: entry.id, at }]
    entry.onlyEdits = true
  } else if (body?.kind === 'template') {
    entry.content = encodeText({ text, encoding })
    if (body.template.executable) entry.executable = true
  } else if (text !== '') {
    entry.content = text
  }
}

function renderRule(
  rule: EditRule,
  { body, at }: TreeNode,
  { exists }: PlanEntry,
  scope: Scope,
  evaluator: Evaluator,
): EditRule {
  if (rule.kind === 'merge')
    return { ...rule, isTree: body?.kind === 'data' || undefined, onlyAdds: exists === 'keep' || undefined }
  if (rule.kind === 'append') return rule
  const fill = (text?: string, mark?: Context['mark']): string | undefined =>
    text === undefined ? undefined : renderInline({ text, at }, scope, evaluator, mark)
  // In a regex too, a value is just text.
  return { ...rule, marker: fill(rule.marker, rule.regex ? escapeRegex : undefined), unless: fill(rule.unless) }
}

function renderBody(
  body: Exclude<Body, { kind: 'copy' | 'command' }>,
  edit: EditRule | undefined,
  scope: Scope,
  evaluator: Evaluator,
): { text: string; encoding?: Encoding } {
  if (body.kind === 'inline') return { text: renderInline(body.snippet, scope, evaluator) }
  if (body.kind === 'template') {
    const { template, encoding } = evaluator.load(body.template.file)
    return { text: evaluator.fill(template, narrowScope(scope, body.template.scopes)), encoding }
  }
  const { spec } = scope.group
  const filled = fillNode(body.node, spec, narrowScope(scope), evaluator)
  return { text: JSON.stringify(writtenOf(filled, spec, edit?.kind === 'merge' && edit.format === 'yaml')) }
}

function renderInline(snippet: Snippet, scope: Scope, evaluator: Evaluator, mark?: Context['mark']): string {
  const template = parseSnippet(snippet, (name) => scope.values.has(name))
  return evaluator.fill(template, narrowScope(scope), mark)
}
