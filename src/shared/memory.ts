import { asLimitError, isOverLimit, MAX_TEMPLATE_BYTES, MEGABYTE, overLimit } from './limits.js'

export const BYTES_PER_OBJECT = 64
const MEASURE_EVERY = 8 * MEGABYTE

/** `unmeasured` counts the bytes that were spent since the heap was last measured. */
let meter: { unmeasured: number; smallestHeap?: number } | undefined

/**
 * Runs a task that may add 256 MB to the heap, or shares the allowance of the task around it. Code that makes many
 * values must call `spend`. `file` is blamed for a limit that has no better place.
 */
export function withMemoryLimit<T>(task: () => T, file?: string): T {
  const outer = meter
  meter ??= { unmeasured: 0 }
  try {
    return task()
  } catch (thrown) {
    const error = asLimitError(thrown)
    if (isOverLimit(error)) error.file ??= file
    throw error
  } finally {
    meter = outer
  }
}

/** Gives the running task a new allowance, on top of what it holds now. */
export function renewMemoryLimit(): void {
  meter &&= { unmeasured: 0 }
}

/** Counts one new object and its bytes. Most are soon garbage, so only the heap can tell how much a task holds. */
export function spend(bytes = 0): void {
  if (!meter) return
  meter.unmeasured += bytes + BYTES_PER_OBJECT
  if (meter.unmeasured < MEASURE_EVERY) return
  const { used_heap_size: heap, external_memory: external } = process.getBuiltinModule('node:v8').getHeapStatistics()
  const used = heap + external
  meter.smallestHeap = Math.min(used, meter.smallestHeap ?? Math.max(0, used - meter.unmeasured))
  meter.unmeasured = 0
  if (used - meter.smallestHeap > MAX_TEMPLATE_BYTES) throw overLimit('memory')
}

/** `text.replace` for a global pattern that may match millions of times. */
export function replaceMatches(
  text: string,
  pattern: RegExp,
  by: (match: string, ...groups: never[]) => string,
): string {
  return reservePieces(text, pattern).replace(pattern, by as (match: string) => string)
}

/**
 * To be called before a built-in such as `replace` or `match`, which makes an object for each piece of a text and
 * cannot be measured meanwhile. A piece is a match of the global pattern `piece`, or else any character.
 */
export function reservePieces(text: string, piece = /./gs, bytesEach = BYTES_PER_OBJECT): string {
  let left = MAX_TEMPLATE_BYTES / bytesEach
  if (text.length <= left) return text
  for (const _ of text.matchAll(piece)) if (--left < 0) throw overLimit('memory')
  return text
}
