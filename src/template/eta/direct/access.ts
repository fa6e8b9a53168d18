import type { ESTree } from 'meriyah'
import { callHelper, HELPERS } from '../../helpers.js'
import { FACTS } from '../../scope.js'
import { ITEM } from './budget.js'
import { asData, asText, type Data, itemsOf, readKey, weigh } from './data.js'
import type { Evaluate, Frame } from './frame.js'
import { deeper, handOver } from './hand-over.js'
import { CALLBACK_METHODS, LIST_METHODS, OBJECT_FUNCTIONS, TEXT_METHODS } from './methods.js'
import { compilePattern, keyOf, nameOf } from './names.js'

/** What a `?.` gives in place of a value, so that the rest of its chain is skipped. */
const SKIPPED = Symbol()

type Link = (frame: Frame) => Data | typeof SKIPPED
type Compile = (node: ESTree.Node, depth: number) => Evaluate

/** A chain of reads and calls, such as `a.b?.[c].trim()`. Calls go to our own tables, never to a value's property. */
export function compileAccess(node: ESTree.Node, depth: number, compile: Compile): Evaluate {
  const link = compileLink(node, depth, compile)
  return (frame) => {
    const value = link(frame)
    return value === SKIPPED ? undefined : value
  }
}

function compileLink(node: ESTree.Node, outerDepth: number, compile: Compile): Link {
  const depth = deeper(outerDepth)
  if (node.type === 'MemberExpression') return compileRead(node, depth, compile)
  if (node.type !== 'CallExpression') return compile(node, depth)
  const callee: ESTree.Node = node.callee
  if (node.optional) return handOver()
  if (callee.type === 'MemberExpression') return compileMethod(callee, node.arguments, depth, compile)
  const helper = nameOf(callee)
  const args = HELPERS.has(helper) ? node.arguments.map((one) => compile(one, depth)) : handOver()
  return (frame) => {
    const { budget, context } = frame.run
    const values = frame.hides(helper) ? handOver() : args.map((argument) => argument(frame))
    for (const value of values) weigh(value, budget)
    budget.spend(costOfHelper(values))
    const text = callHelper(helper, values, context.chance)
    budget.spend(text.length)
    return text
  }
}

/** Helpers are slow for each character, and `indent` may put its second argument before each one. */
function costOfHelper([text, margin]: Data[]): number {
  const lengthOf = (value: Data): number => (typeof value === 'string' ? value.length : 0)
  const width = typeof margin === 'number' ? Math.abs(margin) : lengthOf(margin)
  return (lengthOf(text) + ITEM) * (ITEM + width)
}

function compileRead(node: ESTree.MemberExpression, depth: number, compile: Compile): Link {
  const written = node.computed ? undefined : keyOf(node.property)
  const key: Evaluate = written === undefined ? compile(node.property, depth) : () => written
  const read = after(node, depth, compile, (holder, frame) => readKey(holder, key(frame)))
  if (isNamed(node.object, 'it')) return unlessHidden('it', read, (frame) => frame.readVar(asText(key(frame))))
  const fact = FACTS.find((one) => one === written && one !== 'dirs')
  if (!fact || !isNamed(node.object, 'here')) return read
  return unlessHidden('here', read, ({ run }) => asData(run.context.scope.here?.(fact) ?? handOver()))
}

function compileMethod(callee: ESTree.MemberExpression, given: ESTree.Node[], depth: number, compile: Compile): Link {
  const name = callee.computed ? handOver() : keyOf(callee.property)
  const withCallback = CALLBACK_METHODS.get(name)
  if (withCallback) {
    const callbackIn = given.length === 1 ? compileArrow(given[0], depth, compile) : handOver()
    return after(callee, depth, compile, (list, frame) =>
      withCallback(itemsOf(list, frame.run.budget), callbackIn(frame)),
    )
  }
  const args = given.map((one) => compile(one, depth))
  const argsIn = (frame: Frame): Data[] => args.map((argument) => argument(frame))
  const ofObject = isNamed(callee.object, 'Object') && OBJECT_FUNCTIONS.get(name)
  if (ofObject) return unlessHidden('Object', handOver, (frame) => ofObject(argsIn(frame)[0], frame.run.budget))
  if (isNamed(callee.object, 'here') && name === 'dirs') {
    return unlessHidden('here', handOver, (frame) => {
      const look = frame.run.context.scope.here ?? handOver()
      return asData(look('dirs', asText(argsIn(frame)[0] ?? '.')))
    })
  }
  const [ofText, ofList] = [TEXT_METHODS.get(name), LIST_METHODS.get(name)]
  if (!ofText && !ofList) return handOver()
  return after(callee, depth, compile, (self, frame) => {
    const { budget } = frame.run
    if (typeof self !== 'string') return ofList ? ofList(itemsOf(self, budget), argsIn(frame), budget) : handOver()
    budget.spend(self.length)
    return ofText ? ofText(self, argsIn(frame), budget) : handOver()
  })
}

/** `(item, index) => expression`. It lives only as long as the call that it is written in. */
function compileArrow(
  node: ESTree.Node | undefined,
  depth: number,
  compile: Compile,
): (frame: Frame) => (item: Data, index: number) => Data {
  if (node?.type !== 'ArrowFunctionExpression' || node.async || node.params.length > 2) return handOver()
  const declared: string[] = []
  const [bindItem, bindIndex] = node.params.map((one) => compilePattern(one, declared))
  const body = compile(node.body, depth)
  return (outer) => (item, index) => {
    const frame = outer.enter(declared)
    bindItem?.(frame, item)
    bindIndex?.(frame, index)
    return body(frame)
  }
}

/** Goes on from the value before the dot, unless a `?.` has ended the chain. */
function after(
  { object, optional }: ESTree.MemberExpression,
  depth: number,
  compile: Compile,
  next: (value: Data, frame: Frame) => Data,
): Link {
  const before = compileLink(object, depth, compile)
  return (frame) => {
    const value = before(frame)
    return value === SKIPPED || (optional && (value === undefined || value === null)) ? SKIPPED : next(value, frame)
  }
}

function unlessHidden(name: string, ifHidden: Link, otherwise: Link): Link {
  return (frame) => (frame.hides(name) ? ifHidden(frame) : otherwise(frame))
}

function isNamed(node: ESTree.Node, name: string): boolean {
  return node.type === 'Identifier' && node.name === name
}
