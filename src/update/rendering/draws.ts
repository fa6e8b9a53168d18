import { matchLines } from '../../edit/three-way/match-lines.js'
import { hashOf } from '../../shared/hash.js'
import { Chance } from '../../shared/moment.js'
import type { Generation } from '../record/generation.js'

/** The random numbers of one file or edit, and the text that they went into. */
export interface Drawn {
  id: string
  draws?: string[]
  text?: string
}

/** Where a number shows in a text. */
interface Sighting {
  hex: string
  line: number
  /** What stands before it on its line. */
  lead: string
  item: string[]
}

/** How many more numbers than now a file of format 1 is taken to have drawn at most. */
const MOST_DROPPED = 50
const MOST_COMPARISONS = 10_000
const ITEM_REACH = 10
const HEX_RUN = /[0-9a-f][0-9a-f-]{7,}/gi

/**
 * A node draws its random numbers in order, so a new `uuid()` takes the number of the one below it. This finds
 * each recorded number's place in the new text, and returns what to draw in place of what so that it keeps it.
 */
export function realign(pairs: { old?: Drawn; next?: Drawn }[], generation: Generation): Map<string, string> {
  const swaps = new Map<string, string>()
  const taken = new Set<string>()
  for (const { old, next } of pairs) {
    const draws = old && (generation.isFormat1 ? likelyDraws(old, next, generation) : old.draws)
    for (const hex of draws ?? []) taken.add(hex)
    if (old && draws && next?.draws) match({ ...old, draws }, next, swaps)
  }
  for (const hex of pairs.flatMap(({ next }) => next?.draws ?? []).filter((one) => !swaps.has(one))) {
    let fresh = hex
    while (taken.has(fresh)) fresh = hashOf(fresh).slice(0, 32)
    swaps.set(hex, fresh)
  }
  return new Map([...swaps].filter(([from, to]) => from !== to))
}

function match(old: Drawn, next: Drawn, swaps: Map<string, string>): void {
  const [before, after] = [sight(old), sight(next)]
  const [oldLeft, nextLeft] = [new Set(before.seen), new Set(after.seen)]
  const pairBy = (oldKey: (one: Sighting) => unknown, nextKey = oldKey): void => {
    const byKey = new Map<unknown, Sighting[]>()
    for (const one of oldLeft) byKey.get(oldKey(one))?.push(one) ?? byKey.set(oldKey(one), [one])
    for (const one of nextLeft) {
      const partner = byKey.get(nextKey(one))?.shift()
      if (!partner) continue
      swaps.set(one.hex, partner.hex)
      oldLeft.delete(partner)
      nextLeft.delete(one)
    }
  }
  // The ids in a list of items have like lines, so the rest of each item has the first say.
  pairBy(({ lead, item }) => [lead, ...item].join('\n'))
  const closest = closestPairs([...oldLeft], [...nextLeft])
  pairBy(
    (one) => closest.get(one),
    (one) => one,
  )
  const lineAfter = new Map(matchLines(before.lines, after.lines))
  pairBy(
    ({ line }) => lineAfter.get(line),
    ({ line }) => line,
  )
  pairBy(({ lead }) => lead)
  // What is left was reworded, unless the count has changed too: then the most alike lead decides.
  if (oldLeft.size !== nextLeft.size) pairBy(({ lead }) => /\w+(?=\W*$)/.exec(lead)?.[0].toLowerCase())
  pairBy(() => 'in order')
  for (const [index, hex] of after.unseen.entries()) if (before.unseen[index]) swaps.set(hex, before.unseen[index])
}

/** Those whose items have more lines in common with each other than with any other. */
function closestPairs(olds: Sighting[], nexts: Sighting[]): Map<Sighting, Sighting> {
  const shared = (one: Sighting, other: Sighting): number =>
    one.lead === other.lead ? one.item.filter((line) => other.item.includes(line)).length : 0
  const closest = (to: Sighting, among: Sighting[]): Sighting | undefined => {
    const scores = among.map((one) => shared(to, one))
    const best = Math.max(1, ...scores)
    return scores.indexOf(best) === scores.lastIndexOf(best) ? among[scores.indexOf(best)] : undefined
  }
  const pairs = new Map<Sighting, Sighting>()
  for (const old of olds.length * nexts.length <= MOST_COMPARISONS ? olds : []) {
    const next = closest(old, nexts)
    if (next && closest(next, olds) === old) pairs.set(old, next)
  }
  return pairs
}

/** The item, section or paragraph that a line starts or is part of, as far as it lies near. */
function itemAround(lines: string[], line: number): string[] {
  const depthOf = (index: number): number => lines[index]?.search(/\S/) ?? -1
  const isHead = depthOf(line + 1) > depthOf(line)
  const isInside = (index: number): boolean =>
    Math.abs(index - line) <= ITEM_REACH && depthOf(index) >= depthOf(line) + Number(isHead)
  let [start, end] = [line, line + 1]
  while (!isHead && isInside(start)) start--
  while (isInside(end)) end++
  return lines.slice(Math.max(start, 0), end).map((one) => one.trim().replace(/,$/, ''))
}

/** A number is known by its first eight digits, in either case. `lines` has a mark in place of each. */
function sight({ draws = [], text = '' }: Drawn): { lines: string[]; seen: Sighting[]; unseen: string[] } {
  const byStart = new Map(draws.map((hex) => [hex.slice(0, 8), hex]))
  const seen = new Map<string, Omit<Sighting, 'item'>>()
  const lines = text.split(/\r?\n/).map((whole, line) => {
    let from = 0
    return whole.replace(HEX_RUN, (run, at: number) => {
      const starts = Array.from({ length: Math.min(run.length - 7, 100) }, (_, index) => index)
      const start = starts.find((index) => byStart.has(run.slice(index, index + 8).toLowerCase()))
      const hex = start === undefined ? undefined : byStart.get(run.slice(start, start + 8).toLowerCase())
      if (!hex) return run
      if (!seen.has(hex)) seen.set(hex, { hex, line, lead: (whole.slice(from, at) + run.slice(0, start)).trim() })
      from = at + run.length
      return `${run.slice(0, start)}\0`
    })
  })
  const sightings = [...seen.values()].map((one) => ({ ...one, item: itemAround(lines, one.line) }))
  return { lines, seen: sightings, unseen: draws.filter((hex) => !seen.has(hex)) }
}

/** Format 1 does not list them, but they are the first ones of the node's own stream. */
function likelyDraws(old: Drawn, next: Drawn | undefined, generation: Generation): string[] | undefined {
  const count = next?.draws?.length
  if (!count) return undefined
  const chance = new Chance(generation, old.id)
  const draws = Array.from({ length: count + MOST_DROPPED }, () => chance.drawHex())
  const { unseen } = sight({ ...old, draws })
  return draws.filter((hex, index) => index < count || !unseen.includes(hex))
}
