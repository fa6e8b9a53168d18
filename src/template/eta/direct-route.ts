import { TplError } from '../../shared/errors.js'
import type { Value } from '../../spec/value.js'
import type { Context } from '../template.js'
import { Budget, CODE_CHARACTER, ITEM } from './direct/budget.js'
import { asText, weigh } from './direct/data.js'
import { type Evaluate, Frame } from './direct/frame.js'
import { handOver, isHandOver } from './direct/hand-over.js'
import { expressionOf, statementsOf } from './direct/parse.js'
import type { Outcome, Parsed, Tag } from './tags.js'
import { expressionIn, statementAt } from './to-javascript.js'

/** Text and output tags with no statement between them. A text is its index in `parts`. */
type Stretch = (number | Evaluate)[]

/** Stands for a stretch among the statements. Unlike a name, a keyword has only one spelling to watch for. */
const STRETCH = 'debugger'

/**
 * Runs everyday logic by walking the parser's tree, with no engine. It gives nothing for all else, mistakes included:
 * the sandbox then runs the template from its start. Up to there both do the same, so this one has read no secret
 * and no fact that the sandbox will not.
 */
export function runDirectly({ parts }: Parsed, context: Context): Outcome | undefined {
  try {
    const [first] = parts
    return typeof first === 'object' && first.kind === 'value' ? evaluate(first, context) : render(parts, context)
  } catch (thrown) {
    if (isHandOver(thrown) || thrown instanceof TplError) return undefined
    throw thrown
  }
}

function evaluate(tag: Tag, context: Context): Outcome {
  const budget = new Budget()
  const value = compileTag(tag, context)(new Frame({ context, budget, print: handOver }))
  weigh(value, budget)
  return { pieces: [], value: value as Value | undefined }
}

function render(parts: Parsed['parts'], context: Context): Outcome {
  const budget = new Budget()
  for (const part of parts) if (typeof part !== 'string') budget.spend(part.code.length * CODE_CHARACTER)
  const { code, stretches } = outline(parts, context)
  const { execute, count } = statementsOf(code)
  // One may have ended up in a comment, or after a dot.
  if (count !== stretches.length) handOver()
  const pieces: Outcome['pieces'] = []
  const print = (index: number, frame: Frame): void => {
    for (const item of stretches[index] as Stretch) {
      const piece = typeof item === 'number' ? item : asText(item(frame))
      budget.spend(typeof piece === 'number' ? ITEM : ITEM + piece.length)
      pieces.push(piece)
    }
  }
  execute(new Frame({ context, budget, print }))
  return { pieces }
}

/** Keeps the output tags apart from the statements, which leaves the parser little to read, and less that is new. */
function outline(parts: Parsed['parts'], context: Context): { code: string; stretches: Stretch[] } {
  const stretches: Stretch[] = []
  let code = ''
  let open: Stretch | undefined
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as string | Tag
    if (typeof part !== 'string' && part.kind === 'statement') {
      code += part.code.includes(STRETCH) ? handOver() : statementAt(parts, index)
      open = undefined
    } else if (part !== '') {
      if (!open) {
        open = []
        stretches.push(open)
        code += `${STRETCH};`
      }
      open.push(typeof part === 'string' ? index : compileTag(part, context))
    }
  }
  return { code, stretches }
}

function compileTag(tag: Tag, { scope }: Context): Evaluate {
  if (tag.mayBeAnyName && scope.values.has(tag.code)) return (frame) => frame.readVar(tag.code)
  return expressionOf(expressionIn(tag))
}
