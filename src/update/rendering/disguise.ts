import { shortName } from '../../shared/hash.js'
import type { Var } from '../../spec/model.js'
import type { Value } from '../../spec/value.js'

/**
 * A record holds neither a secret nor a hash of one. Of a file that reads one it holds the version that is rendered
 * with a disguise: one plain word, which can still be found after a case helper has had it.
 */
export const DISGUISE = /tplsecret[a-p]{8}/gi

export function disguiseWord(name: string): string {
  return `tplsecret${shortName(name).replace(/./g, (digit) => 'abcdefghijklmnop'.charAt(Number.parseInt(digit, 16)))}`
}

export function disguiseOf({ name, type }: Var): Value {
  if (type === 'bool') return true
  return type === 'list' ? [disguiseWord(name)] : disguiseWord(name)
}

export function hasDisguise(text: string | undefined): boolean {
  return text !== undefined && text.search(DISGUISE) >= 0
}

/** For a diff or a message. */
export function showDisguises(text: string): string {
  return text.replace(DISGUISE, '<secret>')
}
