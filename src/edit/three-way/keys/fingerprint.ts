/** Nested data is compared again at each level, and never changes. */
const known = new WeakMap<object, string>()

/** Equal for equal data, whatever the order of its keys. */
export function fingerprint(value: unknown): string {
  if (typeof value === 'string' || value instanceof Date) return JSON.stringify(value)
  if (typeof value !== 'object' || value === null) return String(value)
  const print = known.get(value) ?? printCollection(value)
  known.set(value, print)
  return print
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date)
}

function printCollection(value: object): string {
  if (!isMapping(value)) return `[${(value as unknown[]).map(fingerprint)}]`
  const keys = Object.keys(value).sort()
  return `{${keys.map((key) => `${JSON.stringify(key)}:${fingerprint(value[key])}`)}}`
}
