/** For data of unknown shape. */

/** Well above what tpl stores, and well below what the stack and the memory hold. */
const DEEPEST = 1000
const MOST_VALUES = 5_000_000

export function parseOrNothing(json: string): unknown {
  try {
    return json.length > DEEPEST && isOversized(json) ? undefined : JSON.parse(json)
  } catch {
    return undefined
  }
}

function isOversized(json: string): boolean {
  let [depth, values, isInText] = [0, 0, false]
  for (let at = 0; at < json.length && depth <= DEEPEST && values <= MOST_VALUES; at++) {
    const sign = json[at]
    if (sign === '"') isInText = !isInText
    else if (isInText) at += Number(sign === '\\')
    else if (sign === '[' || sign === '{') [depth, values] = [depth + 1, values + 1]
    else if (sign === ']' || sign === '}') depth--
    else if (sign === ',') values++
  }
  return depth > DEEPEST || values > MOST_VALUES
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function isListOf(value: unknown, isItem: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(isItem)
}

export function isText(value: unknown): value is string {
  return typeof value === 'string'
}

export function isOptional(value: unknown, type: 'string' | 'number' | 'boolean'): boolean {
  return value === undefined || typeof value === type
}
