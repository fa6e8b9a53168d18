import type { Spot } from '../../shared/errors.js'
import type { Value } from '../../spec/value.js'

export interface Tag {
  /** `value` is an expression whose result is kept as it is. */
  kind: 'output' | 'statement' | 'value'
  code: string
  /** Where `code` starts in the template's text. */
  offset: number
  /** `${my-var}` and `${class}` mean the var, though JavaScript would read them otherwise. */
  mayBeAnyName?: boolean
}

/** A template cut into its text and its tags. */
export interface Parsed {
  parts: (string | Tag)[]
  file?: string
  /** Where an offset of the template's text is, for errors. */
  spotOf: (offset: number) => Spot | undefined
}

/** What running a template gives, by any route. */
export interface Outcome {
  /** Printed values, and indexes of the template's own text in `parts`. */
  pieces: (string | number | null)[]
  /** The result of a `value` tag. */
  value?: Value
}

export function tagsOf({ parts }: Parsed): Tag[] {
  return parts.filter((part) => typeof part !== 'string')
}

/** The first loop, or else the first tag. */
export function slowestSpot(parsed: Parsed): Spot | undefined {
  const tags = tagsOf(parsed)
  return parsed.spotOf((tags.find((tag) => /\b(?:while|for)\b/.test(tag.code)) ?? tags[0])?.offset ?? 0)
}
