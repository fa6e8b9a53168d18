import { iterate } from '../python/sequences.js'
import type { PyValue } from '../python/values.js'
import type { Expression, StatementOf } from '../syntax/nodes.js'
import { evaluateHere, holds } from './evaluate.js'
import { captured, type Frame, innerFrame, type Jump, type Output, pointAt } from './frame.js'
import { Loop } from './loop.js'
import { assign } from './variables.js'

type For = StatementOf<'for'>

export function runFor(node: For, frame: Frame, output: Output): Jump {
  return loopOver(evaluateHere(node.items, frame), 0, node, frame, output)
}

function loopOver(items: PyValue, depth: number, node: For, frame: Frame, output: Output): Jump {
  const { run } = frame
  const recurse = (children: PyValue): PyValue =>
    captured(run, (inner) => loopOver(children, depth + 1, node, frame, inner))
  const iterable = node.test ? passing(iterate(items), node.test, node, frame) : iterate(items)
  const loop = new Loop(iterable[Symbol.iterator](), depth, node.isRecursive ? recurse : undefined)
  let hasCompletedPass = false
  while (loop.advance()) {
    const inner = frameFor(loop.current, node, frame)
    if (node.needsLoop) inner.scope.variables.set('loop', loop)
    const jump = run.execute(node.body, inner, output)
    if (jump === 'break') break
    hasCompletedPass ||= jump === undefined
  }
  // In Jinja2, a pass that "break" or "continue" cut short does not keep the "else" from running.
  return hasCompletedPass ? undefined : run.execute(node.otherwise, innerFrame(frame), output)
}

/** Each item is tested only when it is needed, so the test sees what earlier passes changed. */
function* passing(items: Iterable<PyValue>, test: Expression, node: For, frame: Frame): Iterable<PyValue> {
  for (const item of items) if (holds(test, frameFor(item, node, frame))) yield item
}

function frameFor(item: PyValue, node: For, frame: Frame): Frame {
  const inner = innerFrame(frame)
  pointAt(frame, node.at)
  assign(inner, node.target, item)
  return inner
}
