export type Value = string | number | boolean | null | Value[] | { [key: string]: Value }
export type Values = Record<string, Value>

/** The text of a value, or of each one in a list or mapping. */
export function textsIn(value: Value): string[] {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [String(value)]
}

/** How a choice is typed. */
export function choiceText(value: Value): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}
