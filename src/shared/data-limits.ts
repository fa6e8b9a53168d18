import { withDeadline } from './deadline.js'
import { TplError } from './errors.js'
import { isObject } from './json.js'
import { isOverLimit, MAX_DEPTH, MAX_INPUT_BYTES, MAX_NODES, overLimit, type Place } from './limits.js'
import { explain } from './system-errors.js'

/** A tree node takes a few values, and the tree starts a few levels down. */
export const MAX_VALUES = MAX_NODES * 5
export const MAX_DATA_DEPTH = MAX_DEPTH + 10
/** A merge holds several parsed versions of its file at once. */
export const MAX_MERGED_VALUES = MAX_NODES * 2
const FILE_MS = 10_000
/** A timer costs more than reading a shorter text could. */
const SHORTEST_TIMED = 2000

export function tooMany(things: string, limit: number, place?: Place): TplError {
  const message = `the input is over the limit of ${limit.toLocaleString('en')} ${things}`
  return new TplError('limit', message, { ...place, hint: 'make it smaller, or split it' })
}

/** To be called before a parser that makes an object for each match of the global pattern `piece`. */
export function checkCount(text: string, piece: RegExp, things: string, limit: number, place?: Place): void {
  let count = 0
  for (const _ of text.length > limit ? text.matchAll(piece) : [])
    if (++count > limit) throw tooMany(things, limit, place)
}

export function checkText(text: string, file?: string, mostLines = MAX_VALUES): void {
  if (text.length > MAX_INPUT_BYTES) throw overLimit('size', { file })
  checkCount(text, /\r\n?|\n/g, 'lines', mostLines, { file })
}

/**
 * Measures data as if all that it shares were written out, and stops at the first limit. So data that holds itself is
 * too deep, and aliases that multiply are too many.
 */
export function checkData<T>(data: T, place?: Place): T {
  let [count, length] = [0, 0]
  const visit = (value: unknown, depth: number, key = ''): void => {
    length += key.length + (typeof value === 'string' ? value.length : 0)
    if (length > MAX_INPUT_BYTES) throw overLimit('size', place)
    if (depth > MAX_DATA_DEPTH) throw overLimit('depth', place)
    if (++count > MAX_VALUES) throw tooMany('values', MAX_VALUES, place)
    if (Array.isArray(value)) for (const item of value) visit(item, depth + 1)
    else if (isObject(value)) for (const name of Object.keys(value)) visit(value[name], depth + 1, name)
  }
  visit(data, 0)
  return data
}

/** The time that is left for one file, for work on it that takes several steps. */
export function newClock(): { left: number } {
  return { left: FILE_MS }
}

/** Reads or edits one file within the time limit, and gives each limit its place. `length` is that of all the input. */
export function bounded<T>(place: Place, length: number, task: () => T, clock = newClock()): T {
  const [start, { stackTraceLimit }] = [Date.now(), Error]
  // A parser may make an error for each token of a long text, and stack traces would be most of their cost.
  if (length > MAX_NODES) Error.stackTraceLimit = 0
  const onTimeout = (): never => {
    throw new TplError('limit', 'the input ran over the time limit of 10 s', { hint: 'make it smaller or simpler' })
  }
  try {
    return length < SHORTEST_TIMED ? task() : withDeadline(Math.max(clock.left, 1), task, onTimeout)
  } catch (thrown) {
    const error = explain(thrown)
    if (!isOverLimit(error) || error.file) throw error
    throw new TplError('limit', error.message, { ...place, hint: error.hint })
  } finally {
    Error.stackTraceLimit = stackTraceLimit
    clock.left -= Date.now() - start
  }
}
