import type { ESTree } from 'meriyah'
import { compileAccess } from './access.js'
import { ITEM, STEP } from './budget.js'
import { asText, type Data } from './data.js'
import type { Evaluate, Frame } from './frame.js'
import { deeper, handOver } from './hand-over.js'
import { isPlainProperty, keyOf, nameOf } from './names.js'
import { BINARY, concatenate, UNARY } from './operators.js'

const DECIMAL = /^(?:0|[1-9]\d{0,14})(?:\.\d{1,15})?$/

/** Turns an expression's tree into a function of ours. */
export function compileExpression(node: ESTree.Node, depth: number): Evaluate {
  const evaluate = compileNode(node, deeper(depth))
  return (frame) => {
    frame.run.budget.spend(STEP)
    return evaluate(frame)
  }
}

/** The cases here are the list of what is allowed. */
function compileNode(node: ESTree.Node, depth: number): Evaluate {
  switch (node.type) {
    case 'Identifier': {
      const name = nameOf(node)
      return (frame) => frame.read(name)
    }
    case 'Literal': {
      const value = literalValue(node)
      return () => value
    }
    case 'TemplateLiteral':
      return compileTemplate(node, depth)
    case 'ArrayExpression':
      return compileList(node.elements, depth)
    case 'ObjectExpression':
      return compileMapping(node, depth)
    case 'ParenthesizedExpression':
      return compileExpression(node.expression, depth)
    case 'ChainExpression':
      return compileAccess(node.expression, depth, compileExpression)
    case 'MemberExpression':
    case 'CallExpression':
      return compileAccess(node, depth, compileExpression)
    case 'UnaryExpression': {
      const apply = UNARY.get(node.operator) ?? handOver()
      const operand = compileExpression(node.argument, depth)
      return (frame) => apply(operand(frame))
    }
    case 'BinaryExpression': {
      const apply = BINARY.get(node.operator) ?? handOver()
      const left = compileExpression(node.left, depth)
      const right = compileExpression(node.right, depth)
      return (frame) => apply(left(frame), right(frame), frame.run.budget)
    }
    case 'LogicalExpression': {
      const left = compileExpression(node.left, depth)
      const right = compileExpression(node.right, depth)
      if (node.operator === '&&') return (frame) => left(frame) && right(frame)
      if (node.operator === '||') return (frame) => left(frame) || right(frame)
      return node.operator === '??' ? (frame) => left(frame) ?? right(frame) : handOver()
    }
    case 'ConditionalExpression': {
      const test = compileExpression(node.test, depth)
      const yes = compileExpression(node.consequent, depth)
      const no = compileExpression(node.alternate, depth)
      return (frame) => (test(frame) ? yes(frame) : no(frame))
    }
    default:
      return handOver()
  }
}

function literalValue({ value, raw = '' }: ESTree.Literal): Data {
  if (typeof value === 'string' || typeof value === 'boolean') return value
  if (typeof value === 'number' && DECIMAL.test(raw)) return value
  return raw === 'null' ? null : handOver()
}

function compileTemplate({ quasis, expressions }: ESTree.TemplateLiteral, depth: number): Evaluate {
  // JavaScript rewrites the line ends in these.
  const texts = quasis.map(({ value }) => (value.raw.includes('\r') ? handOver() : (value.cooked ?? handOver())))
  const values = expressions.map((one) => compileExpression(one, depth))
  return (frame) =>
    values.reduce(
      (text, value, index) => concatenate(text, asText(value(frame)) + texts[index + 1], frame.run.budget),
      texts[0] as string,
    )
}

function compileList(elements: (ESTree.Node | null)[], depth: number): (frame: Frame) => Data[] {
  const items = elements.map((one) => compileExpression(one ?? handOver(), depth))
  return (frame) => {
    frame.run.budget.spend((items.length + 1) * ITEM)
    return items.map((item) => item(frame))
  }
}

function compileMapping(node: ESTree.ObjectExpression, depth: number): Evaluate {
  const properties = node.properties.map((one) => (isPlainProperty(one) ? one : handOver()))
  const keys = properties.map(({ key }) => keyOf(key))
  const values = compileList(
    properties.map(({ value }) => value),
    depth,
  )
  return (frame) => Object.fromEntries(values(frame).map((value, index) => [keys[index], value]))
}
