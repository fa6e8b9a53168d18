import { distance } from 'fastest-levenshtein'

const LONGEST_NAME = 200
const MOST_LISTED = 12

/** A hint for a mistyped name: the nearest known one, else `otherwise`, else the known ones. */
export function suggest(typed: string, known: Iterable<string>, otherwise?: string): string {
  const names = [...known]
  const match = nearest(typed, names)
  if (match !== undefined) return `did you mean "${match}"?`
  if (otherwise !== undefined) return otherwise
  if (names.length === 0) return 'there are none to choose from'
  return `choose from: ${names.slice(0, MOST_LISTED).join(', ')}${names.length > MOST_LISTED ? ', …' : ''}`
}

function nearest(typed: string, names: string[]): string | undefined {
  if (typed.length > LONGEST_NAME) return undefined
  let best: string | undefined
  let bestDistance = Math.min(typed.length, Math.max(3, typed.length / 3 + 1))
  for (const name of names) {
    const gap = distance(typed.toLowerCase(), name.toLowerCase())
    if (gap < bestDistance) [best, bestDistance] = [name, gap]
  }
  return best
}
