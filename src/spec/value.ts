export type Value = string | number | boolean | null | Value[] | { [key: string]: Value }
export type Values = Record<string, Value>
