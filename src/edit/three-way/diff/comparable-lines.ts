const LOOK_AROUND = 100
const ALWAYS_FREQUENT = 1024

/**
 * The indexes, from `start` to `end`, of the lines that are worth a search. A line that the other text lacks is not.
 * Nor is a frequent one, such as `}`, amid such lines: a match for it would only cut a rewritten passage in two.
 */
export function comparableLines(lines: number[], other: number[], start: number, end: number): number[] {
  const counts = new Map<number, number>()
  for (const line of other) counts.set(line, (counts.get(line) ?? 0) + 1)
  const matches = lines.slice(start, end).map((line) => counts.get(line) ?? 0)
  // The square root of the length, rounded up to a power of two.
  const frequent = Math.min(2 ** lines.length.toString(4).length, ALWAYS_FREQUENT)

  const runBeside = (index: number, step: number): { lacking: number; length: number } => {
    const run = { lacking: 0, length: 0 }
    for (; run.length < LOOK_AROUND; run.length++) {
      const count = matches[index + step * (run.length + 1)]
      if (count === undefined || (count > 0 && count < frequent)) break
      if (count === 0) run.lacking++
    }
    return run
  }
  const isStranded = (index: number): boolean => {
    const [above, below] = [runBeside(index, -1), runBeside(index, 1)]
    const lacking = above.lacking + below.lacking
    return above.lacking > 0 && below.lacking > 0 && lacking > 3 * (above.length + below.length - lacking + 2)
  }
  return matches.flatMap((count, index) =>
    count === 0 || (count >= frequent && isStranded(index)) ? [] : start + index,
  )
}
