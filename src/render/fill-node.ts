import type { Source, Spot } from '../shared/errors.js'
import { soleExpression } from '../spec/vars.js'
import { fromValue, type YamlNode, type YamlScalar } from '../spec/yaml/node.js'
import type { Evaluator } from '../template/evaluator.js'
import type { Scope } from '../template/scope.js'

/** Renders the texts inside a default, a `$with` value or a `$merge` mapping. */
export function fillNode(node: YamlNode, source: Source, scope: Scope, evaluator: Evaluator): YamlNode {
  const fill = (child: YamlNode): YamlNode => fillNode(child, source, scope, evaluator)
  if (node.kind === 'list') return { ...node, items: node.items.map(fill) }
  const at = { source, offset: node.offset }
  if (node.kind === 'map') {
    const fillKey = (text: string): string => evaluator.fillSnippet({ text, at }, scope)
    return { ...node, entries: node.entries.map((one) => ({ ...one, key: fillKey(one.key), value: fill(one.value) })) }
  }
  const filled = fillScalar(node, at, scope, evaluator)
  if (filled === node || filled.kind !== 'scalar' || !node.untagged) return filled
  const untagged = fill(node.untagged)
  return { ...filled, tag: node.tag, untagged: untagged.kind === 'scalar' ? untagged : undefined }
}

function fillScalar(node: YamlScalar, at: Spot, scope: Scope, evaluator: Evaluator): YamlNode {
  const code = soleExpression(node.text)
  const value = code === undefined ? undefined : evaluator.evaluate({ text: code, at }, scope)
  if (value !== undefined && value !== null) return fromValue(value, node.offset)
  const text = evaluator.fillSnippet({ text: node.text, at }, scope)
  return text === node.text ? node : fromValue(text, node.offset)
}
