import { Document, visit } from 'yaml'
import type { TreeNode } from '../../spec/model.js'
import { escapeTags } from '../../spec/tags.js'
import { DIRECTIVE, formatMode } from '../../spec/tree.js'

/** The value of a node in a spec. */
export type SpecTree = Map<string, unknown>

export function writeSpec(nodes: TreeNode[]): string {
  return printSpec({ tree: specTree(nodes) })
}

export function printSpec(spec: Record<string, unknown>): string {
  const document = new Document(spec, { aliasDuplicateObjects: false })
  visit(document, {
    Scalar(_, scalar) {
      // Bare, the first would merge mappings, and the others could be taken for spaces or Markdown.
      if (/^<<$|\u00a0|```|~~~/.test(String(scalar.value))) scalar.type = 'QUOTE_DOUBLE'
    },
  })
  return document.toString({ nullStr: '', lineWidth: 0 })
}

/** `template` turns each plain text into one that renders as it. */
export function specTree(nodes: TreeNode[], template = escapeTags): SpecTree {
  return new Map(nodes.map((node) => [keyOf(template(node.name)), keysOf(node, template)]))
}

export function keyOf(name: string): string {
  return DIRECTIVE.test(name) || /^\$\$(?!\{)/.test(name) ? `$${name}` : name
}

function keysOf(node: TreeNode, template: (text: string) => string): SpecTree | null {
  const { type, children = [], content, target, mode, owner, group } = node
  const keys: SpecTree = new Map()
  if (type === 'link' || (type === 'dir' && children.length === 0)) keys.set('$type', type)
  if (target !== undefined) keys.set('$target', template(target))
  if (content && !node.edit) {
    // On one line, these would be taken for the name of a template.
    const isReference = /^(?:&|\.\/)[^\n]*$|^[^\n]*\.(?:eta|mako)$/.test(content)
    const text = template(content)
    const isLiteral = text === escapeTags(content)
    keys.set(
      '$content',
      isLiteral ? content : `${isReference ? '<%= "" %>' : ''}${text}${isReference ? '<%= "" %>' : ''}`,
    )
    if (isLiteral && (isReference || text !== content)) keys.set('$raw', true)
  }
  if (mode !== undefined) keys.set('$mode', formatMode(mode))
  if (owner) keys.set('$owner', template(owner))
  if (group) keys.set('$group', template(group))
  const value = new Map([...keys, ...specTree(children, template)])
  return value.size > 0 ? value : null
}
