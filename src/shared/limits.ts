import { type Spot, TplError } from './errors.js'

export const MEGABYTE = 1024 * 1024
export const MAX_INPUT_BYTES = 32 * MEGABYTE
export const MAX_NODES = 200_000
export const MAX_DEPTH = 100
export const MAX_TEMPLATE_MS = 5000
export const MAX_TEMPLATE_BYTES = 256 * MEGABYTE
export const MAX_PLAN_BYTES = 1024 * MEGABYTE

export function networkTimeoutSeconds(usual: number): number {
  const given = Number(process.env.TPL_TIMEOUT)
  return given > 0 ? Math.min(given, 86_400) : usual
}

const LIMITS = {
  size: ['the input is over the size limit of 32 MB', 'split it, or bring large files in with $copy'],
  nodes: ['the tree is over the limit of 200,000 nodes', 'split it into several runs'],
  depth: ['the nesting is over the depth limit of 100', 'flatten it, and look for something that contains itself'],
  aliases: [
    'aliases and includes repeat more than the limit of 200,000 values or 32 MB',
    'look for aliases of values that hold aliases themselves',
  ],
  accents: ['a character is over the limit of 100 accents', 'take the combining marks away'],
  pattern: ['a pattern is over the limit of 32,000 characters or 1,000 groups', 'split it into shorter ones'],
  matching: ['a pattern ran over the time limit of 1 s', 'use fewer patterns'],
  reading: ['reading the file ran over the time limit of 5 s', 'make it smaller or simpler'],
  time: ['the template ran over the time limit of 5 s', 'look for a loop that never ends'],
  memory: ['the template ran over the memory limit of 256 MB', 'look for a loop that never ends, or a huge value'],
  output: ['the rendered files are over the limit of 1 GB for one run', 'bring large files in with $copy'],
} as const

export type Place = { at?: Spot; file?: string }

export function overLimit(limit: keyof typeof LIMITS, place: Place = {}): TplError {
  const [message, hint] = LIMITS[limit]
  return new TplError('limit', message, { ...place, hint })
}

export function isOverLimit(error: unknown): error is TplError {
  return error instanceof TplError && error.code === 'limit'
}

/** Rewords V8's own limits, on the stack and on the size of one value or pattern. Other errors pass unchanged. */
export function asLimitError(error: unknown): unknown {
  if (error instanceof RangeError) return overLimit(error.message.includes('call stack') ? 'depth' : 'memory')
  const isPattern = error instanceof SyntaxError && /too large$|too many captures$|stack overflow$/i.test(error.message)
  return isPattern ? overLimit('pattern') : error
}
