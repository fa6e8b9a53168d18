type Point = [x: number, y: number]

/** A search from one corner: how far it has come on each diagonal `x - y` from `low` to `high`. */
interface Front {
  reach: Int32Array
  low: number
  high: number
}

/** After so many edits from each corner, a good place to divide will do. This keeps unlike texts from taking long. */
const PATIENCE = 256

/** Reports the pairs of a common subsequence, in no order, by Myers's algorithm in linear space. */
export function commonPairs(a: Int32Array, b: Int32Array, report: (x: number, y: number) => void): void {
  const boxes: [Point, Point][] = [
    [
      [0, 0],
      [a.length, b.length],
    ],
  ]
  for (let box = boxes.pop(); box; box = boxes.pop()) {
    let [[left, top], [right, bottom]] = box
    while (left < right && top < bottom && a[left] === b[top]) report(left++, top++)
    while (left < right && top < bottom && a[right - 1] === b[bottom - 1]) report(--right, --bottom)
    if (left === right || top === bottom) continue
    const [x, y] = divide(a.subarray(left, right), b.subarray(top, bottom))
    const middle: Point = [left + x, top + y]
    boxes.push([[left, top], middle], [middle, [right, bottom]])
  }
}

/** A point on a shortest path of edits. The search from the far corner counts its `x` and `y` from there. */
function divide(a: Int32Array, b: Int32Array): Point {
  const [forward, backward] = [newFront(), newFront()]
  const skew = a.length - b.length
  const mirrored = ([x, y]: Point): Point => [a.length - x, b.length - y]
  const meets = (front: Front, diagonal: number, other: Front): boolean => {
    const opposite = skew - diagonal
    const isSearched = opposite >= other.low && opposite <= other.high && (opposite - other.low) % 2 === 0
    return isSearched && reachOf(front, diagonal) + reachOf(other, opposite) >= a.length
  }
  for (let edits = 0; edits < PATIENCE; edits++) {
    advance(forward, a, b, false)
    for (let diagonal = forward.high; diagonal >= forward.low; diagonal -= 2) {
      if (meets(forward, diagonal, backward)) return pointOf(forward, diagonal)
    }
    advance(backward, a, b, true)
    for (let diagonal = backward.low; diagonal <= backward.high; diagonal += 2) {
      if (meets(backward, diagonal, forward)) return mirrored(pointOf(backward, diagonal))
    }
  }
  const [ahead, behind] = [farthest(forward, a, b, false), farthest(backward, a, b, true)]
  return ahead[0] + ahead[1] > behind[0] + behind[1] ? ahead : mirrored(behind)
}

/** Spends one more edit on each diagonal, and follows the equal lines after it. */
function advance(front: Front, a: Int32Array, b: Int32Array, isBackward: boolean): void {
  const { low, high } = front
  front.low += low > -b.length ? -1 : 1
  front.high += high < a.length ? 1 : -1
  for (let diagonal = front.low; diagonal <= front.high; diagonal += 2) {
    const byDeleting = diagonal > low ? reachOf(front, diagonal - 1) + 1 : 0
    const byInserting = diagonal < high ? reachOf(front, diagonal + 1) : 0
    let x = Math.max(byDeleting, byInserting)
    for (let y = x - diagonal; x < a.length && y < b.length; x++, y++) {
      if (isBackward ? a[a.length - 1 - x] !== b[b.length - 1 - y] : a[x] !== b[y]) break
    }
    front.reach[diagonal + PATIENCE] = x
  }
}

function farthest(front: Front, a: Int32Array, b: Int32Array, isBackward: boolean): Point {
  const points: Point[] = []
  for (let diagonal = front.low; diagonal <= front.high; diagonal += 2) {
    const x = Math.min(reachOf(front, diagonal), a.length, b.length + diagonal)
    points.push([x, x - diagonal])
  }
  if (!isBackward) points.reverse()
  return points.reduce((best, point) => (point[0] + point[1] > best[0] + best[1] ? point : best))
}

function newFront(): Front {
  return { reach: new Int32Array(2 * PATIENCE + 1), low: 0, high: 0 }
}

function reachOf(front: Front, diagonal: number): number {
  return front.reach[diagonal + PATIENCE] as number
}

function pointOf(front: Front, diagonal: number): Point {
  return [reachOf(front, diagonal), reachOf(front, diagonal) - diagonal]
}
