import type { Value } from '../../spec/value.js'

/** A value as Python's `str` prints it. */
export function printAsPython(value: Value): string {
  return typeof value === 'string' ? value : represent(value)
}

function represent(value: Value): string {
  if (value === null) return 'None'
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (typeof value === 'number') return String(value)
  if (Array.isArray(value)) return `[${value.map(represent).join(', ')}]`
  if (typeof value === 'object') {
    const pairs = Object.entries(value).map(([key, item]) => `${represent(key)}: ${represent(item)}`)
    return `{${pairs.join(', ')}}`
  }
  const escaped = JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"')
  return value.includes("'") && !value.includes('"') ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`
}
