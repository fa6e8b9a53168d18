import { encodeText } from '../shared/text.js'
import type { Body, Snippet, TreeNode } from '../spec/model.js'
import { toValue } from '../spec/yaml/node.js'
import type { Evaluator } from '../template/evaluator.js'
import { narrowScope, type Scope } from '../template/scope.js'
import { parseSnippet } from '../template/snippets.js'
import { fillNode } from './fill-node.js'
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
  const text = body ? renderBody(body, scope, evaluator) : node.content
  if (text === undefined) return
  if (edit) {
    const rule =
      edit.kind === 'inject' && edit.marker !== undefined
        ? { ...edit, marker: renderInline({ text: edit.marker, at }, scope, evaluator) }
        : edit
    entry.edits = [{ ...rule, content: text, id: entry.id, at }]
    entry.onlyEdits = true
  } else if (body?.kind === 'template') {
    entry.content = encodeText({ text, encoding: evaluator.load(body.template.file).encoding })
    if (body.template.executable) entry.executable = true
  } else if (text !== '') {
    entry.content = text
  }
}

function renderBody(body: Exclude<Body, { kind: 'copy' | 'command' }>, scope: Scope, evaluator: Evaluator): string {
  if (body.kind === 'inline') return renderInline(body.snippet, scope, evaluator)
  if (body.kind === 'template') {
    return evaluator.fill(evaluator.load(body.template.file).template, narrowScope(scope, body.template.scopes))
  }
  // JSON is YAML too, so this suits both kinds of $merge.
  return JSON.stringify(toValue(fillNode(body.node, scope.group.spec, narrowScope(scope), evaluator)))
}

function renderInline(snippet: Snippet, scope: Scope, evaluator: Evaluator): string {
  const template = parseSnippet(snippet, (name) => scope.values.has(name))
  return evaluator.fill(template, narrowScope(scope))
}
