import type { Source, Spot } from '../../shared/errors.js'
import { overLimit } from '../../shared/limits.js'
import type { Value } from '../../spec/value.js'
import { NotLoaded } from '../steps.js'
import type { Context, Expression, Language, Mentions, Template } from '../template.js'
import { findTags } from './find-tags.js'
import { findMentions } from './mentions.js'
import { fillPlainly } from './plain-route.js'
import { type Outcome, type Parsed, slowestSpot, tagsOf } from './tags.js'

type CodeRoutes = typeof import('./code-routes.js')

let loaded: CodeRoutes | undefined

export const eta: Language = { parse: parseTemplateFile, recover: () => loaded?.discardSandbox() }

export function parseTemplateFile(source: Source): Template {
  const spotOf = (offset: number): Spot => ({ source, offset })
  return new EtaTemplate({ parts: findTags(source.text, spotOf), file: source.file, spotOf })
}

/** A template takes the first route that can run all of it: plain names, everyday logic, or the sandbox. */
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
    if (tagsOf(this.parsed).length > 0) codeRoutes().runInSandbox(this.parsed, context, true)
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
    const plain = context.allowsShortcuts && fillPlainly(this.parsed, context)
    if (plain) return plain
    // A route may have drawn a uuid before it gave up.
    drawn.length = drawnBefore
    const direct = context.allowsShortcuts && codeRoutes().runDirectly(this.parsed, context)
    if (direct) return direct
    drawn.length = drawnBefore
    return codeRoutes().runInSandbox(this.parsed, context)
  }
}

function codeRoutes(): CodeRoutes {
  if (loaded) return loaded
  throw new NotLoaded(async () => {
    loaded = await import('./code-routes.js')
  })
}
