/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return groups
}

/** Joins neighbours that have the same key. An item with no key stays alone. */
export function rowsOf<T>(items: T[], keyOf: (item: T) => string | undefined): [T, ...T[]][] {
  const rows: [T, ...T[]][] = []
  let lastKey: string | undefined
  for (const item of items) {
    const key = keyOf(item)
    if (key !== undefined && key === lastKey) rows.at(-1)?.push(item)
    else rows.push([item])
    lastKey = key
  }
  return rows
}
