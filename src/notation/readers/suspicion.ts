import type { Spot } from '../../shared/errors.js'
import { hasExtension, isKnownFolder, isPlainlyFile } from '../kinds.js'
import type { Reading } from './contract.js'
import type { Entry } from './entry.js'
import { isCode, isCommand } from './noise.js'

/** Signs that a line was misread. */

const PLACEHOLDER = /<[\p{L}\p{N}_ .-]+>|\$?\{\{?[^{}]+\}\}?|\ufdd0\d+\ufdd1/gu
const MARKUP = /[<>|`"{}\ufffd─-╿]|&#?\w+;|\*\*|^[-dl][-rwx]{9}|^[^\p{L}\p{N}_.@$~+%]+$|^https?:/u
const DEBRIS = /^(?:[-–—=:,'+•·»→←]+|\d+\.?) |^[–—=:,•·»→←]|[,:=]$|\?\?/
const SHOWN = 60

/** Says what is odd about a name, or about what was cut off after it. `isBare` lines have no connector or bullet. */
export function examine(entry: Entry, at: Spot, { doubts }: Pick<Reading, 'doubts'>, isBare = true): void {
  const { name, comment } = entry
  const fault = entry.isQuoted ? undefined : faultOf(entry, isBare)
  doubts.count(at, !fault?.isGrave)
  if (fault) doubts.add(at, `the name "${name.slice(0, SHOWN)}" ${fault.what}`)
  else if (mayHoldAName(entry)) {
    doubts.add(at, `dropped "${comment.trim().slice(0, SHOWN)}" after "${name.slice(0, SHOWN)}" as a remark`)
  }
}

/** For a whole line that makes nothing. */
export function examineDropped(text: string, at: Spot, { doubts }: Reading): void {
  const [first = ''] = text.trim().split(/\s/, 1)
  const isName = (hasExtension(first) && isPlainlyFile(first)) || /^[\w.-]+\/$|^#\w[^#]*(?:\.\w+|\/)$/.test(first)
  if ((isName && first === text.trim()) || (isPlainlyFile(text.trim()) && !/^(?:#|\/\/)/.test(text))) {
    doubts.add(at, `dropped "${text.trim().slice(0, SHOWN)}" as a remark`)
  }
}

export function isSuspect(name: string): boolean {
  return faultOf({ name, comment: '' }, true) !== undefined
}

function faultOf({ name, comment, slashed }: Entry, isBare: boolean): { what: string; isGrave?: boolean } | undefined {
  const plain = name
    .slice(0, 1000)
    .replace(PLACEHOLDER, 'x')
    .replace(/(?<=.)\/$/, '')
  if (/^(?:[.~/]|[A-Z]:.*)$/i.test(plain)) return undefined
  const isNamelike = slashed || hasExtension(plain) || isKnownFolder(plain)
  const isSetting = isBare && !isNamelike && /^(?:: |\s*[:+]?= )/.test(comment)
  const isProgram =
    isBare &&
    (isCode(plain + (/^ [^\s#/]/.test(comment) && !isNamelike ? comment : '')) ||
      (!slashed && isCommand(plain) && plain.includes(' ') && !plain.startsWith('./')))
  if (MARKUP.test(plain) || isUnbalanced(plain) || isSetting || isProgram || /\w\(\)|;$/.test(plain)) {
    return { what: 'looks like code or markup', isGrave: true }
  }
  if (DEBRIS.test(plain) && !/^\d+\.? [\p{L}-]/u.test(plain)) return { what: 'has stray marks' }
  const words = plain.slice(plain.lastIndexOf('/') + 1).split(' ')
  if (isNamelike || words.length === 1) return undefined
  const isPhrase = /^[^\p{Lu}\d]|^\p{Lu}\p{Ll}+ \p{Ll}/u.test(words.join(' ')) || words.length > 3 || /, /.test(plain)
  return isPhrase
    ? { what: 'may be a name and a remark, or several names', isGrave: isBare && words.length > 2 }
    : undefined
}

function isUnbalanced(name: string): boolean {
  const count = (mark: string): number => name.split(mark).length
  return !/^\w{1,3}\) /.test(name) && (count('(') !== count(')') || count('[') !== count(']'))
}

/** A remark has a marker or a few words. Names alone after a gap or a dash may be entries, or the rest of the name. */
function mayHoldAName({ name, comment }: Entry): boolean {
  const [, joint, rest = ''] =
    /^\s*([/|,;&]|[-–] |\.{3}|…|~)?\s*(.*)/.exec(comment.slice(0, 300).split(/\s(?:#|\/\/)/, 1)[0] as string) ?? []
  const words = rest.trim().split(/[\s,]+/)
  const isName = (word: string): boolean => isPlainlyFile(word) || /^[\w.-]+\/$/.test(word)
  if (rest.trim() === '' || /^[#/<←(（*]/.test(rest)) return false
  if (joint === '/' && comment.startsWith(' / ') && words.length === 1) return true
  if (joint?.endsWith(' ') && !hasExtension(name) && /^\p{Lu}.* \d+$|^\d/u.test(name)) return true
  return words.every((word) => isName(word) || isKnownFolder(word)) && words.some(isName)
    ? true
    : words.length > 1 && /\s\s|\t/.test(rest.trim()) && words.some(isName)
}
