import { type Node, type ParseError, type ParseOptions, parseTree, visit } from 'jsonc-parser'
import { checkCount, MAX_DATA_DEPTH, MAX_VALUES, tooMany } from './data-limits.js'
import type { Spot } from './errors.js'
import { overLimit } from './limits.js'

interface Bounds {
  spot?: (offset: number) => Spot
  deepest?: number
  most?: number
}

/** Parses JSON that may have comments. A first pass, which keeps nothing, holds it to the limits. */
export function parseJsonTree(
  text: string,
  errors: ParseError[],
  options: ParseOptions,
  { spot, deepest = MAX_DATA_DEPTH, most = MAX_VALUES }: Bounds,
): Node | undefined {
  // The scanner joins white space and escapes piece by piece, at about 40 bytes a piece.
  checkCount(text, /[ \t]{4}|\\./g, 'indents and escapes', MAX_VALUES * 3)
  let [count, depth] = [0, 0]
  const onValue = (): void => {
    if (++count > most) throw tooMany('keys and values', most, { file: spot?.(0).source.file })
  }
  const onBegin = (offset: number): void => {
    if (++depth > deepest) throw overLimit('depth', { at: spot?.(offset) })
    onValue()
  }
  const onEnd = (): void => void depth--
  const counters = { onLiteralValue: onValue, onObjectProperty: onValue, onError: onValue }
  visit(
    text,
    { ...counters, onObjectBegin: onBegin, onArrayBegin: onBegin, onObjectEnd: onEnd, onArrayEnd: onEnd },
    options,
  )
  return parseTree(text, errors, options)
}
