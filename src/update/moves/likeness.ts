import path from 'node:path'
import type { Content } from '../record/base.js'

export interface Comparable extends Content {
  path: string
}

export interface Matches<From, To> {
  matched: Map<From, To>
  /** Those that could have become any of several. */
  doubtful: Map<From, To[]>
}

/** The share of lines from which two files count as versions of one, as in git. */
export const ALIKE = 0.5
/** A candidate that is this much less alike is no rival. */
const CLEAR_LEAD = 0.3
const MOST_COMPARISONS = 250_000

const weights = new WeakMap<Content, { lines: Map<string, number>; total: number }>()

/** From 0 to 1: how much of their text two files share, by whole lines at any indentation. */
export function likeness(one: Content, other: Content): number {
  if (one.hash !== undefined && one.hash === other.hash) return 1
  const [left, right] = [weigh(one), weigh(other)]
  let shared = 0
  for (const [line, weight] of left.lines) shared += Math.min(weight, right.lines.get(line) ?? 0)
  return shared === 0 ? 0 : (2 * shared) / (left.total + right.total)
}

/**
 * Finds which of the `gone` files became which of the `come` ones. Two match if each is the other's best, and no
 * file that is left over comes close. `mayBeCopy` says that an identical file may be just a backup of the real one.
 */
export function matchByLikeness<From extends Comparable, To extends Comparable>(
  gone: From[],
  come: To[],
  mayBeCopy: boolean,
): Matches<From, To> {
  const links = linksBetween(gone.filter(isTelling), come.filter(isTelling))
  const byEnd = new Map<Comparable, typeof links>()
  for (const link of links) {
    for (const end of [link.from, link.to]) byEnd.get(end)?.push(link) ?? byEnd.set(end, [link])
  }
  const rivalsOf = (link: Link<From, To>): typeof links =>
    [link.from, link.to].flatMap((end) => byEnd.get(end) ?? []).filter((other) => other !== link)
  for (const own of byEnd.values()) own.sort(bestFirst)
  const isBestOf = (end: Comparable, link: Link<From, To>): boolean => {
    const [first, second] = byEnd.get(end) ?? []
    return first === link && (!second || bestFirst(first, second) < 0)
  }
  const best = links.filter((link) => isBestOf(link.from, link) && isBestOf(link.to, link))
  const taken = new Set(best.flatMap(({ from, to }) => [from, to]))
  const isClose = (link: Link<From, To>, rival: Link<From, To>): boolean => {
    if (taken.has(rival.from) && taken.has(rival.to)) return false
    if (link.score - rival.score >= CLEAR_LEAD || (link.names > rival.names && link.score >= rival.score)) return false
    return link.score < 1 || (mayBeCopy && rival.from === link.from)
  }
  const sure = best.filter((link) => !rivalsOf(link).some((rival) => isClose(link, rival)))
  const matched = new Map(sure.map(({ from, to }) => [from, to]))
  const placed = new Set(matched.values())
  const doubtful = new Map<From, To[]>()
  for (const from of gone.filter((one) => !matched.has(one))) {
    const candidates = (byEnd.get(from) ?? []).map(({ to }) => to).filter((to) => !placed.has(to))
    if (candidates.length > 0) doubtful.set(from, candidates)
  }
  return { matched, doubtful }
}

interface Link<From, To> {
  from: From
  to: To
  score: number
  /** How many names at the ends of the two paths are the same. */
  names: number
}

function bestFirst(one: Link<unknown, unknown>, other: Link<unknown, unknown>): number {
  return other.names - one.names || other.score - one.score
}

/** With too many files to compare each with each, only those of one name are compared, and then of one folder too. */
function linksBetween<From extends Comparable, To extends Comparable>(
  gone: From[],
  come: To[],
  depth = 0,
): Link<From, To>[] {
  if (gone.length * come.length <= MOST_COMPARISONS) {
    return gone.flatMap((from) =>
      come.flatMap((to) => {
        const score = likeness(from, to)
        return score < ALIKE ? [] : { from, to, score, names: sharedNames(from.path, to.path) }
      }),
    )
  }
  const buckets = new Map<string, [From[], To[]]>()
  const bucketOf = (file: Comparable): [From[], To[]] => {
    const key = file.path.split('/').at(-1 - depth)
    const bucket = buckets.get(key ?? '') ?? [[], []]
    if (key !== undefined) buckets.set(key, bucket)
    return bucket
  }
  for (const file of gone) bucketOf(file)[0].push(file)
  for (const file of come) bucketOf(file)[1].push(file)
  return [...buckets.values()].flatMap(([from, to]) => linksBetween(from, to, depth + 1))
}

function sharedNames(one: string, other: string): number {
  if (one === '.' || other === '.' || path.posix.basename(one) !== path.posix.basename(other)) return 0
  return 1 + sharedNames(path.posix.dirname(one), path.posix.dirname(other))
}

/** All empty files are alike. */
function isTelling(file: Content): boolean {
  return file.text === undefined ? file.hash !== undefined : weigh(file).total > 0
}

function weigh(file: Content): { lines: Map<string, number>; total: number } {
  const known = weights.get(file)
  if (known) return known
  const weighed = { lines: new Map<string, number>(), total: 0 }
  for (const line of (file.text ?? '').split('\n').map((one) => one.trim())) {
    weighed.lines.set(line, (weighed.lines.get(line) ?? 0) + line.length)
    weighed.total += line.length
  }
  weights.set(file, weighed)
  return weighed
}
