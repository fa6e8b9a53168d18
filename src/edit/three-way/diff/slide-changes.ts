/**
 * Among repeated lines, a run of changed ones could stand in several places. This moves each run to the lowest place
 * where it faces a change in the other text, or else to the lowest of all, so that equal edits give equal hunks.
 */
export function slideChanges(lines: number[], changed: Uint8Array, otherChanged: Uint8Array): void {
  const facesChange = gapsWithChanges(otherChanged)
  // The run is from `start` to `end`, with `gap` unchanged lines above it.
  let [start, end, gap] = [0, 0, 0]
  const moveUp = (): boolean => {
    if (start === 0 || lines[start - 1] !== lines[end - 1]) return false
    changed[--start] = 1
    changed[--end] = 0
    gap--
    while (changed[start - 1]) start--
    return true
  }
  const moveDown = (): boolean => {
    if (end === lines.length || lines[start] !== lines[end]) return false
    changed[start++] = 0
    changed[end++] = 1
    gap++
    while (changed[end]) end++
    return true
  }
  for (; end < lines.length; start = ++end, gap++) {
    while (changed[end]) end++
    let best: number | undefined
    // A run that meets another one takes it in, and may then move further.
    for (let size = 0; size < end - start; ) {
      size = end - start
      while (moveUp());
      best = undefined
      do if (facesChange.has(gap)) best = gap
      while (moveDown())
    }
    while (best !== undefined && gap > best) moveUp()
  }
}

/** For each run of changed lines, the number of unchanged ones above it. */
function gapsWithChanges(changed: Uint8Array): Set<number> {
  const gaps = new Set<number>()
  let gap = 0
  for (const isChanged of changed) {
    if (isChanged) gaps.add(gap)
    else gap++
  }
  return gaps
}
