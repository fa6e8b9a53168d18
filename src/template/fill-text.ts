import type { Source } from '../shared/errors.js'
import { currentMoment } from '../shared/moment.js'
import type { Group } from '../spec/model.js'
import type { Values } from '../spec/value.js'
import { Evaluator } from './evaluator.js'
import { loadJinja } from './languages.js'
import { emptyScope, extendScope } from './scope.js'
import { parseSnippet } from './snippets.js'
import { runStep } from './steps.js'

interface FillOptions {
  group: Group
  values: Values
  /** Whether `${…}` is any expression, or only one of the values. */
  expressions: boolean
  /** Stands in for each printed value. */
  mark: (value: string) => string
}

/** Renders a whole text, such as a pasted tree. */
export async function fillText(source: Source, { group, values, expressions, mark }: FillOptions): Promise<string> {
  const evaluator = new Evaluator(currentMoment())
  const scope = extendScope(emptyScope(group), Object.entries(values), false)
  const language = expressions && hasJinjaTags(source.text) ? await loadJinja() : undefined
  return runStep(evaluator, () => {
    evaluator.begin(source.file)
    const snippet = { text: source.text, at: { source, offset: 0 } }
    const template =
      language?.parse(source) ?? parseSnippet(snippet, expressions ? 'expressions' : (name) => scope.values.has(name))
    return evaluator.fill(template, scope, mark)
  })
}

/** A text with Eta's tags in it is Eta, whatever else it has. */
export function hasJinjaTags(text: string): boolean {
  return /\{%[-+]?\s*(?:for|if|set|macro|raw|with|filter)\b/.test(text) && !text.includes('<%')
}
