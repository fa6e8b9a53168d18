import type { ESTree } from 'meriyah'
import { type Data, readKey } from './data.js'
import type { Frame } from './frame.js'
import { handOver } from './hand-over.js'

/** Gives the names of a pattern their values. */
export type Bind = (frame: Frame, value: Data) => void

/** The sandbox's own names start with `__`, and these words are names in some places only. */
const ORDINARY_NAME = /^(?!__|(?:arguments|async|await|eval|let|of|static|yield)$)[A-Za-z_$][\w$]*$/

export function nameOf(node: ESTree.Node | null): string {
  return node?.type === 'Identifier' && ORDINARY_NAME.test(node.name) ? node.name : handOver()
}

/** The `key` of `a.key` or `{ key: a }`. */
export function keyOf(node: ESTree.Node): string {
  const key = node.type === 'Identifier' ? node.name : node.type === 'Literal' && node.value
  const isPlain = typeof key === 'string' && key !== '__proto__' && (node.type === 'Literal' || /^[\w$]+$/.test(key))
  return isPlain ? key : handOver()
}

export function isPlainProperty(node: ESTree.Node): node is ESTree.Property {
  return node.type === 'Property' && node.kind === 'init' && !node.computed && !node.method
}

/** A name, `[a, b]` or `{ a, b: c }`. Its names are added to `declared`. */
export function compilePattern(node: ESTree.Node, declared: string[]): Bind {
  const declare = (target: ESTree.Node | null): string => {
    const name = nameOf(target)
    if (name === 'undefined' || declared.includes(name)) handOver()
    declared.push(name)
    return name
  }
  if (node.type !== 'ArrayPattern' && node.type !== 'ObjectPattern') {
    const name = declare(node)
    return (frame, value) => frame.define(name, value)
  }
  const isList = node.type === 'ArrayPattern'
  const targets: [key: string | number, name: string][] = isList
    ? node.elements.map((element, index) => [index, declare(element)])
    : node.properties.map((one) => (isPlainProperty(one) ? [keyOf(one.key), declare(one.value)] : handOver()))
  if (targets.length === 0) handOver()
  return (frame, value) => {
    if (isList && !Array.isArray(value)) handOver()
    for (const [key, name] of targets) frame.define(name, readKey(value, key))
  }
}
