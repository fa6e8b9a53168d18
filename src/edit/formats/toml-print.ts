import type { Collection, Written, WrittenEntry } from '../written.js'
import { dotted } from './toml-outline.js'

/** What follows an `=`. TOML has no null, which is left for its parser to refuse. */
export function printInline(value: Written): string {
  if (value.text !== undefined) return value.text
  if (value.kind === 'scalar') return JSON.stringify(value.value).replaceAll('\x7f', '\\u007f')
  const members = inlineMembers(value).join(', ')
  return value.kind === 'list' ? `[${members}]` : (members && `{ ${members} }`) || '{}'
}

export function inlineMembers(members: Collection): string[] {
  return members.kind === 'list' ? members.items.map(printInline) : members.entries.map((entry) => printPair(entry))
}

export function printPair({ key, value }: WrittenEntry, prefix: string[] = []): string {
  return `${dotted([...prefix, key])} = ${printInline(value)}`
}

/** Whether a value gets a header: a table, or a list of them, that its author did not write inline. */
export function isSection(value: Written): boolean {
  if (value.kind === 'scalar' || value.text !== undefined) return false
  return value.kind === 'map' || (value.items.length > 0 && value.items.every(({ kind }) => kind === 'map'))
}

/** One text for each header. */
export function printSections(path: string[], value: Written, isItem = false): string[] {
  if (value.kind !== 'map')
    return value.kind === 'list' ? value.items.flatMap((item) => printSections(path, item, true)) : []
  const inner = value.entries.filter((entry) => isSection(entry.value))
  const pairs = value.entries.filter((entry) => !inner.includes(entry)).map((entry) => printPair(entry))
  const header = isItem ? `[[${dotted(path)}]]` : `[${dotted(path)}]`
  const own = isItem || pairs.length > 0 || inner.length === 0 ? [[header, ...pairs].join('\n')] : []
  return [...own, ...inner.flatMap((entry) => printSections([...path, entry.key], entry.value))]
}
