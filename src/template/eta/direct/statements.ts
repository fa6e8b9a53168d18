import type { ESTree } from 'meriyah'
import { STEP } from './budget.js'
import { type Data, itemsOf } from './data.js'
import { compileExpression } from './expressions.js'
import type { Frame } from './frame.js'
import { deeper, handOver } from './hand-over.js'
import { compilePattern, keyOf } from './names.js'

/** Runs a statement, and says if it leaves the turn of its loop. */
export type Execute = (frame: Frame) => 'break' | 'continue' | undefined

/** Counts the stretches of text and output tags. Each is a `debugger` statement in the tree: see direct-route.ts. */
export interface Stretches {
  count: number
}

export function compileBlock({ body }: ESTree.BlockStatement, depth: number, stretches: Stretches): Execute {
  const declared: string[] = []
  const steps = body.map((node): Execute => {
    if (node.type === 'VariableDeclaration') return compileDeclaration(node, depth, declared)
    // Only a block may hold a stretch: an `if` with no brace would govern just its first piece.
    if (node.type !== 'DebuggerStatement') return compileStatement(node, depth, stretches)
    const stretch = stretches.count++
    return (frame) => void frame.run.print(stretch, frame)
  })
  return (outer) => {
    const frame = outer.enter(declared)
    frame.run.budget.spend(steps.length * STEP)
    for (const step of steps) {
      const jump = step(frame)
      if (jump) return jump
    }
    return undefined
  }
}

/** The cases here are the list of what is allowed. */
function compileStatement(node: ESTree.Node, outerDepth: number, stretches: Stretches): Execute {
  const depth = deeper(outerDepth)
  switch (node.type) {
    case 'BlockStatement':
      return compileBlock(node, depth, stretches)
    case 'IfStatement': {
      const test = compileExpression(node.test, depth)
      const yes = compileStatement(node.consequent, depth, stretches)
      const no = node.alternate && compileStatement(node.alternate, depth, stretches)
      return (frame) => (test(frame) ? yes(frame) : no?.(frame))
    }
    case 'ForOfStatement':
      return compileLoop(node, depth, stretches)
    case 'BreakStatement':
      return node.label ? handOver() : () => 'break'
    case 'ContinueStatement':
      return node.label ? handOver() : () => 'continue'
    case 'EmptyStatement':
      return () => undefined
    default:
      return handOver()
  }
}

function compileDeclaration(node: ESTree.VariableDeclaration, depth: number, declared: string[]): Execute {
  const definitions = declaratorsOf(node).map(({ id, init }) => ({
    bind: compilePattern(id, declared),
    value: compileExpression(init ?? handOver(), depth),
  }))
  return (frame) => {
    for (const { bind, value } of definitions) bind(frame, value(frame))
    return undefined
  }
}

function compileLoop(node: ESTree.ForOfStatement, depth: number, stretches: Stretches): Execute {
  const [declarator, ...more] = declaratorsOf(node.left)
  if (!declarator || declarator.init || more.length > 0 || node.await) return handOver()
  const declared: string[] = []
  const bind = compilePattern(declarator.id, declared)
  const numbered = listBeforeEntries(node.right)
  const list = compileExpression(numbered ?? node.right, depth)
  const body = compileStatement(node.body, depth, stretches)
  return (outer) => {
    // The loop's names already hide others in its head.
    const items = itemsOf(list(outer.enter(declared)), outer.run.budget)
    for (let index = 0; index < items.length; index++) {
      const frame = outer.enter(declared)
      const item: Data = items[index]
      bind(frame, numbered ? [index, item] : item)
      if (body(frame) === 'break') break
    }
    return undefined
  }
}

/** Nothing on this route assigns, so `let` is as good as `const`. */
function declaratorsOf(node: ESTree.Node): ESTree.VariableDeclarator[] {
  const isLexical = node.type === 'VariableDeclaration' && (node.kind === 'const' || node.kind === 'let')
  return isLexical ? node.declarations : handOver()
}

/** The `list` of `list.entries()`, which gives an iterator and so is allowed only in a loop's head. */
function listBeforeEntries(node: ESTree.Node): ESTree.Node | undefined {
  if (node.type !== 'CallExpression' || node.arguments.length > 0) return undefined
  const callee: ESTree.Node = node.callee
  const isEntries = callee.type === 'MemberExpression' && !callee.computed && keyOf(callee.property) === 'entries'
  return isEntries ? callee.object : undefined
}
