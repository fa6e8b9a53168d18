import type { Source, Spot } from '../../shared/errors.js'
import { overLimit } from '../../shared/limits.js'
import type { Value } from '../../spec/value.js'
import type { Context, Expression, Language, Mentions, Template } from '../template.js'
import { runDirectly } from './direct-route.js'
import { findTags } from './find-tags.js'
import { findMentions } from './mentions.js'
import { discardSandbox, runInSandbox } from './sandbox-route.js'
import { type Outcome, type Parsed, slowestSpot, tagsOf } from './tags.js'

export const eta: Language = { parse: parseTemplateFile, recover: discardSandbox }

export function parseTemplateFile(source: Source): Template {
  const spotOf = (offset: number): Spot => ({ source, offset })
  return new EtaTemplate({ parts: findTags(source.text, spotOf), file: source.file, spotOf })
}

/** Eta has two routes: simple tags are filled in directly, and all other code runs in the sandbox. */
export class EtaTemplate implements Expression {
  constructor(private readonly parsed: Parsed) {}

  get file(): string | undefined {
    return this.parsed.file
  }

  render(context: Context): string {
    const { parts, spotOf } = this.parsed
    const texts: string[] = []
    let length = 0
    for (const piece of this.run(context).pieces) {
      const text = typeof piece === 'string' ? (context.mark?.(piece) ?? piece) : parts[piece ?? -1]
      if (typeof text !== 'string') continue
      length += text.length
      if (length > context.maxLength) throw overLimit('memory', { at: spotOf(0) })
      texts.push(text)
    }
    return texts.join('')
  }

  evaluate(context: Context): Value | undefined {
    return this.run(context).value
  }

  check(context: Context): void {
    if (tagsOf(this.parsed).length > 0) runInSandbox(this.parsed, context, true)
  }

  mentions(): Mentions {
    return findMentions(this.parsed)
  }

  suspect(): Spot | undefined {
    return slowestSpot(this.parsed)
  }

  private run(context: Context): Outcome {
    const { drawn } = context.chance
    const drawnBefore = drawn.length
    const outcome = context.allowsShortcuts ? runDirectly(this.parsed, context) : undefined
    if (outcome) return outcome
    // The direct route may have drawn a uuid before it gave up.
    drawn.length = drawnBefore
    return runInSandbox(this.parsed, context)
  }
}
