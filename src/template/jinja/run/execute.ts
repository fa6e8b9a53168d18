import { formatNow } from '../library/now.js'
import { Fault, fail } from '../python/fault.js'
import { account } from '../python/memory.js'
import { escapeHtml, str } from '../python/print.js'
import { toList } from '../python/sequences.js'
import { needText } from '../python/signature.js'
import { Markup, type PyValue } from '../python/values.js'
import type { Statement, StatementOf } from '../syntax/nodes.js'
import { runBlock } from './blocks.js'
import { applyUse, call, evaluate, evaluateHere, holds } from './evaluate.js'
import { runFor } from './for-loop.js'
import { captured, type Frame, innerFrame, type Jump, Output, pointAt } from './frame.js'
import { Macro } from './macro.js'
import { runExtends, runFrom, runImport, runInclude } from './templates.js'
import { assign, define } from './variables.js'

export function execute(body: Statement[], frame: Frame, output: Output): Jump {
  for (const statement of body) {
    pointAt(frame, statement.at)
    const jump = executeOne(statement, frame, output)
    if (jump) return jump
  }
  return undefined
}

function executeOne(node: Statement, frame: Frame, output: Output): Jump {
  switch (node.kind) {
    case 'text':
      if (!output.isMuted) output.write(node.text)
      return
    case 'declare':
      frame.scope.declared = node.names
      return
    case 'print':
      if (!output.isMuted) print(evaluateHere(node.value, frame), frame, output)
      return
    case 'now':
      if (!output.isMuted) print(now(node, frame), frame, output)
      return
    case 'block':
      if (!frame.top?.parent) runBlock(node, frame, output)
      return
    case 'if':
      return execute(node.branches.find(({ test }) => holds(test, frame))?.body ?? node.otherwise, frame, output)
    case 'for':
      return runFor(node, frame, output)
    case 'break':
    case 'continue':
      return node.kind
    case 'capture':
    case 'filter':
      return runFiltered(node, frame, output)
    case 'with':
      return runWith(node, frame, output)
    case 'autoescape':
      return runAutoescape(node, frame, output)
    case 'do':
      return void evaluate(node.value, frame)
    case 'set':
      return void assign(frame, node.target, evaluateHere(node.value, frame))
    case 'macro':
      return void define(frame, node.macro.name, new Macro(node.macro, frame))
    case 'call':
      return void output.write(needText(call(node.callee, node.args, frame, new Macro(node.caller, frame))))
    case 'yield':
      return void output.write(runYield(node, frame))
    case 'extends':
      return void runExtends(node, frame, output)
    case 'include':
      return void runInclude(node, frame, output)
    case 'import':
      return void runImport(node, frame)
    case 'from':
      return void runFrom(node, frame)
  }
}

function print(value: PyValue, frame: Frame, output: Output): void {
  const text = frame.autoescape ? escapeHtml(value).text : str(value)
  output.write(output.mark ? output.mark(text) : text)
}

function now({ at, zone, shift, format }: StatementOf<'now'>, frame: Frame): string {
  const zoneName = evaluate(zone, frame)
  const offset = shift && { sign: shift.sign, amounts: needText(evaluateHere(shift.amount, frame)) }
  const layout = format ? evaluate(format, frame) : null
  pointAt(frame, at)
  return formatNow(frame.run.host.chance.moment, zoneName, offset, layout)
}

function runFiltered(node: StatementOf<'capture' | 'filter'>, frame: Frame, output: Output): Jump {
  const inner = innerFrame(frame)
  const buffer = new Output()
  buffer.isMuted = node.kind === 'filter' && output.isMuted
  const jump = execute(node.body, inner, buffer)
  if (jump) return jump
  let value: PyValue = account(frame.autoescape ? new Markup(buffer.text) : buffer.text)
  for (const use of node.filters) value = applyUse(use, value, inner)
  if (node.kind === 'filter') output.write(needText(value))
  else assign(frame, node.target, frame.run.autoescape ? new Markup(str(value)) : value)
  return undefined
}

function runWith({ bindings, body }: StatementOf<'with'>, frame: Frame, output: Output): Jump {
  const inner = innerFrame(frame)
  for (const { target, value } of bindings) assign(inner, target, evaluateHere(value, frame))
  return execute(body, inner, output)
}

function runAutoescape({ value, body }: StatementOf<'autoescape'>, frame: Frame, output: Output): Jump {
  const { run } = frame
  const outer = run.autoescape
  run.autoescape = holds(value, frame)
  const jump = execute(body, { ...innerFrame(frame), autoescape: run.autoescape }, output)
  run.autoescape = outer
  return jump
}

/** The host renders the path once to learn the items, when the name is still undefined, and then once for each. */
function runYield({ name, items, body }: StatementOf<'yield'>, frame: Frame): string {
  const { run } = frame
  const { depth, autoescape } = run
  if (run.hasYielded) fail('a path can have only one "yield"', { hint: 'give each its own folder or file name' })
  run.hasYielded = true
  const values = toList(evaluateHere(items, frame))
  run.host.onYield?.(name, values)
  try {
    return str(captured(run, (output) => execute(body, innerFrame(frame), output)))
  } catch (error) {
    if (!(error instanceof Fault && error.isUndefined)) throw error
    Object.assign(run, { depth, autoescape })
    return ''
  }
}
