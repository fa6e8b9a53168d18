import type { Spot } from '../../shared/errors.js'
import type { Sense } from '../doubts.js'
import { hasExtension, isKnownFolder, isPlainlyFile } from '../kinds.js'
import type { Reading } from './contract.js'
import type { Entry } from './entry.js'
import { isCode, isCommand } from './noise.js'

/** Signs that a line was misread. */

interface Fault {
  what: string
  sense: Sense
  /** It could well be a real name, so it is none where a program printed it. */
  isMild?: boolean
}

const PLACEHOLDER = /<[\p{L}\p{N}_ .-]+>|\$?\{\{?[^{}]+\}\}?|\ufdd0\d+\ufdd1/gu
const MARKUP = /[<>|`"{}\ufffd─-╿]|&#?\w+;|\*\*|\w\(\)|;$|^[-dl][-rwx]{9}|^[^\p{L}\p{N}_.@$~+%]+$|^https?:/u
const STRAY_MARKS = /^[-+] |^\(\p{L}[^)]*\) |^[–—=:,'•·»→←]|[,:=@]$|\?\?/u
/** Words that start in lower case, a sentence's start, or too many for a name. */
const PHRASE = /^[^\p{Lu}\d]\S* |^\p{Lu}\p{Ll}+ \p{Ll}|^(?:\S+ ){3}|, /u
const SHOWN = 60

/** Says what is odd about a name, or about what was cut off after it. `isBare` lines have no connector or bullet. */
export function examine(entry: Entry, at: Spot, { doubts, builder }: Reading, isBare = true): void {
  const name = entry.name.slice(0, SHOWN)
  const fault = entry.isQuoted ? undefined : faultOf(entry, isBare)
  const counts = fault && !(fault.isMild && builder.evidence.isExact)
  doubts.count(at, counts ? fault.sense : /^<\w+>$/.test(name) ? 'odd' : 'sound')
  if (counts) doubts.add(at, `the name "${name}" ${fault.what}`)
  else if (mayHoldAName(entry))
    doubts.add(at, `dropped "${entry.comment.trim().slice(0, SHOWN)}" after "${name}" as a remark`)
}

/** For a whole line that makes nothing. */
export function examineDropped(line: string, at: Spot, { doubts }: Reading): void {
  const text = line.trim()
  const isName = /^(?:#|\/\/) /.test(text) ? false : isPlainlyFile(text) || /^#?[\w.-]+\/$/.test(text)
  if (isName) doubts.add(at, `dropped "${text.slice(0, SHOWN)}" as a remark`)
}

export function isSuspect(name: string): boolean {
  return faultOf({ name, comment: '' }, true) !== undefined
}

function faultOf({ name, comment, slashed }: Entry, isBare: boolean): Fault | undefined {
  const plain = name
    .slice(0, 1000)
    .replace(PLACEHOLDER, 'x')
    .replace(/(?<=.)\/$/, '')
  if (/^(?:[.~/]|[A-Z]:.*)$/i.test(plain)) return undefined
  const isNamelike = slashed || hasExtension(plain) || isKnownFolder(plain)
  if (MARKUP.test(plain) || isUnbalanced(plain) || (isBare && isStatement(plain, isNamelike ? '' : comment, slashed))) {
    return { what: 'looks like code or markup', sense: 'senseless' }
  }
  if (STRAY_MARKS.test(plain)) return { what: 'has stray marks', sense: 'odd', isMild: true }
  const last = plain.slice(plain.lastIndexOf('/') + 1)
  if (isNamelike || !PHRASE.test(last)) return undefined
  const sense = !isBare ? 'sound' : last.split(' ').length > 2 ? 'senseless' : 'odd'
  return { what: 'may be a name and a remark, or several names', sense, isMild: true }
}

/** A setting, a line of code or a command, whose end may have been cut off as a remark. */
function isStatement(name: string, comment: string, slashed = false): boolean {
  if (/^(?:: |\s*[:+]?= )/.test(comment) || isCode(name + (/^ [^\s#/]/.test(comment) ? comment : ''))) return true
  return !slashed && /^\w\S* /.test(name) && isCommand(name)
}

function isUnbalanced(name: string): boolean {
  const count = (mark: string): number => name.split(mark).length
  return /[()[\]]/.test(name) && !/^\w{1,3}\) /.test(name) && (count('(') !== count(')') || count('[') !== count(']'))
}

/** A remark has a marker, or reads as words. Names alone after a gap or a dash may be entries. */
function mayHoldAName({ name, comment }: Entry): boolean {
  const unmarked = comment
    .slice(0, 300)
    .replaceAll('`', '')
    .split(/\s(?:#|\/\/)/, 1)[0] as string
  const [, joint, rest = ''] = /^\s*([/|,;&~…]|[-–] |\.{3})?\s*(.*?)\s*$/.exec(unmarked) ?? []
  if (rest === '' || /^[#/<←(（*]/.test(rest)) return false
  const words = rest.split(/[\s,]+/)
  if (unmarked.startsWith(' / ') && words.length === 1) return true
  // As in `Week 1 - Sorting`, which may all be the name.
  if (joint?.endsWith(' ') && !hasExtension(name) && /^\p{Lu}.* \d+$|^\d/u.test(name)) return true
  const isName = (word: string): boolean => isPlainlyFile(word) || /^[\w.-]+\/$/.test(word)
  if (joint === ',' && isName(words[0] as string)) return true
  // Prose has single spaces between its words.
  if (!hasExtension(name) && /^[\w.-]+(?: {2,}[\w.-]+){2}/.test(rest) && /^[a-z_]/.test(rest)) return true
  return words.some(isName) && (/\s\s|\t/.test(rest) || words.every((word) => isName(word) || isKnownFolder(word)))
}
