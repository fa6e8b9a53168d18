import type { Spot } from '../../../shared/errors.js'
import { type Absence, type Dict, type Entry, type PyValue, Undefined, type UndefinedMode } from './values.js'

/** What operations on values must know about the render that they serve. Each render has its own. */
export interface Watch {
  maxLength: number
  undefinedMode: UndefinedMode
  onRead?: (owner: Dict, key: string) => void
  spotOf: (offset: number) => Spot | undefined
  offset: number
}

/** The only state outside a render. It is replaced whole, so a render that was stopped harms no later one. */
let current: Watch | undefined

export function setWatch(watch: Watch | undefined): void {
  current = watch
}

export function currentWatch(): Watch | undefined {
  return current
}

/** Where the running render is, or where it was when the time limit stopped it. */
export function runningAt(): Spot | undefined {
  return current?.spotOf(current.offset)
}

/** An undefined value that behaves as the running template's settings say. */
export function missing(why: string | (() => Absence)): Undefined {
  return new Undefined(current?.undefinedMode, typeof why === 'string' ? () => ({ message: why }) : why)
}

/** `dict.get`, and the host is told. */
export function readKey(dict: Dict, key: PyValue): PyValue | undefined {
  const watch = current
  if (typeof key === 'string' && watch?.onRead && dict.has(key)) {
    watch.onRead(dict, key)
    // The host may have rendered something else meanwhile.
    current = watch
  }
  return dict.get(key)
}

/** `dict.entries`, and the host is told of each key. */
export function readEntries(dict: Dict): Entry[] {
  if (current?.onRead) for (const key of dict.keys()) readKey(dict, key)
  return dict.entries()
}
