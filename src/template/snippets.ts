import { spotsIn } from '../shared/spots.js'
import type { Snippet } from '../spec/model.js'
import { type Dollars, withDollarTags } from './eta/dollar-tags.js'
import { EtaTemplate } from './eta/eta.js'
import { findTags } from './eta/find-tags.js'
import type { Parsed } from './eta/tags.js'
import type { Expression, Template } from './template.js'

/** The code inside a spec or a pasted tree. It has no file whose name could choose a language, and is always Eta. */

export { assigns, codeForVar } from './eta/javascript.js'

export function parseSnippet(snippet: Snippet, dollars: Dollars): Template {
  const spotOf = snippetSpots(snippet)
  return new EtaTemplate(withDollarTags(snippet.text, { parts: findTags(snippet.text, spotOf), spotOf }, dollars))
}

export function parseExpression(snippet: Snippet): Expression {
  return new EtaTemplate({
    parts: [{ kind: 'value', code: snippet.text.trim(), offset: 0 }],
    spotOf: snippetSpots(snippet),
  })
}

function snippetSpots({ text, at }: Snippet): Parsed['spotOf'] {
  return at ? spotsIn(text, at) : () => undefined
}
