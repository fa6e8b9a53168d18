import { type ESTree, parse } from 'meriyah'
import { compileExpression } from './expressions.js'
import type { Evaluate } from './frame.js'
import { handOver, isHandOver } from './hand-over.js'
import { compileBlock, type Execute } from './statements.js'

const LONGEST_CODE = 20_000
const MOST_CACHED_CHARACTERS = 50_000
/** Rare escapes, control characters and odd white space, which two parsers might read in two ways. */
const UNUSUAL =
  /\\[^nrtx\\'"`$]|[^\t\n\r -~\xa1-\uffff]|[\u1680\u180e\u2000-\u200f\u2028-\u202f\u205f\u3000\ufeff\uffef]/

/** The code of an output tag or of an expression in a spec. */
export const expressionOf = cached((code): Evaluate => {
  const node = parseOne(`(${code}\n)`)
  return node.type === 'ExpressionStatement' ? compileExpression(node.expression, 0) : handOver()
})

/** The statements of a whole template, and how many stretches they print. */
export const statementsOf = cached((code): { execute: Execute; count: number } => {
  const node = parseOne(`{${code}}`)
  const stretches = { count: 0 }
  const execute = node.type === 'BlockStatement' ? compileBlock(node, 0, stretches) : handOver()
  return { execute, count: stretches.count }
})

function parseOne(code: string): ESTree.Node {
  if (code.length > LONGEST_CODE || UNUSUAL.test(code)) return handOver()
  let body: ESTree.Node[]
  try {
    // Brackets are kept, as they count towards the depth.
    body = parse(code, { raw: true, preserveParens: true }).body
  } catch {
    return handOver()
  }
  return (body.length === 1 && body[0]) || handOver()
}

/**
 * Code often repeats, within a template and under `$each`. It is kept from its second use, since keeping all that
 * runs once would be more work for the garbage collector. A refusal is remembered too.
 */
function cached<T>(compile: (code: string) => T): (code: string) => T {
  const known = new Map<string, T | false | undefined>()
  let characters = 0
  return (code) => {
    let compiled = known.get(code)
    if (compiled === undefined) {
      try {
        compiled = compile(code)
      } catch (thrown) {
        if (!isHandOver(thrown)) throw thrown
        compiled = false
      }
      const isNew = !known.has(code)
      if (isNew) characters += code.length
      if (characters > MOST_CACHED_CHARACTERS) {
        known.clear()
        characters = code.length
      }
      known.set(code, isNew ? undefined : compiled)
    }
    return compiled || handOver()
  }
}
