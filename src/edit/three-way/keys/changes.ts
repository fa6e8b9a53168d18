import { fingerprint } from './fingerprint.js'
import { commentsOf, isEntry, type Member } from './layout.js'

export function haveOneValue(one: Member | undefined, other: Member | undefined): boolean {
  if (!one?.place || !other?.place) return false
  return one.text === other.text || fingerprint(one.place.value) === fingerprint(other.place.value)
}

/** Whether a side gave an entry another value or a new comment. Another spelling is no change. */
export function isChanged(base: Member | undefined, side: Member | undefined): boolean {
  if (!base || !side || !isEntry(base) || !isEntry(side)) return false
  if (base.text === side.text && base.tail === side.tail) return false
  const old = new Set(commentsOf(base))
  return !haveOneValue(base, side) || commentsOf(side).some((comment) => !old.has(comment))
}
