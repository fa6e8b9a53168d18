import { locate } from '../shared/errors.js'
import type { Branch } from './branch.js'
import type { Doubts } from './doubts.js'
import { isAlsoFileName, isKnownFolder, isPlural, type Kind, kindOfName } from './kinds.js'
import type { Note } from './tree.js'

/** What a tree as a whole says about the leaves that do not say what they are. */
export interface Evidence {
  /** How many folders have a slash, and how many with children have none. */
  slashed: number
  unslashed: number
  /** A program wrote it, so it forgot no slash. */
  isExact?: boolean
  /** What the command above it asked for, as with `find -type f`. */
  only?: Kind['type']
  /** From the footer of `tree`. */
  fileCount?: number
}

interface Verdict extends Kind {
  /** A guess that the user should look at. */
  isShaky?: boolean
}

/** Gives each leaf without a type its type. `choice` is the user's word on the guesses. */
export function settleLeaves(
  leaves: Branch[],
  evidence: Evidence,
  { choice, notes, doubts }: { choice?: Kind['type']; notes: Note[]; doubts: Doubts },
): void {
  const open = leaves.filter(({ facts }) => !facts.type)
  const unopened = open.filter(({ name }) => isKnownFolder(name)).length
  // A folder's name without a slash counts against the tree's habit of slashes.
  const forgotten = evidence.unslashed + (evidence.isExact ? 0 : unopened)
  const judge = (leaf: Branch): Verdict => {
    if (leaf.facts.action || evidence.only) return { type: evidence.only ?? 'file', isGuess: false }
    return evidence.slashed > forgotten * 2 ? amongSlashes(leaf, evidence, forgotten) : byName(leaf, unopened > 0)
  }
  const verdicts = new Map(open.map((leaf) => [leaf, judge(leaf)]))
  const counted = byCount(leaves, verdicts, evidence)
  for (const [{ name, facts }, { type, isGuess, isShaky }] of verdicts) {
    facts.type = isGuess ? (choice ?? counted ?? type) : type
    if (!isGuess || choice || counted) continue
    const message = `took "${name}" for a ${type === 'dir' ? 'folder' : 'file'}`
    notes.push({ kind: 'guessed', line: locate(facts.at).line, message })
    // A footer that does not add up may mean that a guess is wrong.
    if (isShaky || (evidence.fileCount !== undefined && !isPlural(name))) doubts.addGuess(message)
  }
}

function amongSlashes(leaf: Branch, { isExact }: Evidence, forgotten: number): Verdict {
  const { name } = leaf
  if (isExact || kindOfName(name).type === 'file' || isAmongPrograms(leaf)) return { type: 'file', isGuess: false }
  if (isAlsoFileName(name)) return { type: 'file', isGuess: true, isShaky: true }
  if (isKnownFolder(name)) return { type: 'dir', isGuess: true }
  if (forgotten > 0) return { type: 'dir', isGuess: true, isShaky: true }
  return { type: 'file', isGuess: isPlural(name), isShaky: true }
}

/** A writer who leaves `docs` unopened does so with other folders too. */
function byName({ name, parent }: Branch, hasUnopened: boolean): Verdict {
  const kind = kindOfName(name, parent?.name)
  const isLikely = kind.type === 'dir' && !name.includes('.') && (isPlural(name) || hasUnopened)
  return { ...kind, isShaky: !isLikely }
}

function isAmongPrograms({ name, parent }: Branch): boolean {
  return /^(?:s?bin|scripts?)$/.test(parent?.name ?? '') && isAlsoFileName(name)
}

/** The count of files settles the guesses if it needs all of them, or none. */
function byCount(leaves: Branch[], verdicts: Map<Branch, Verdict>, { fileCount }: Evidence): Kind['type'] | undefined {
  if (fileCount === undefined) return undefined
  const sure = leaves.filter((leaf) => !verdicts.get(leaf)?.isGuess)
  const files = sure.filter((leaf) => (leaf.facts.type ?? verdicts.get(leaf)?.type) !== 'dir').length
  if (fileCount === files) return 'dir'
  return fileCount === files + leaves.length - sure.length ? 'file' : undefined
}
