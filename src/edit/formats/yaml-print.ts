import { stringify } from 'yaml'
import { type Collection, sizeOf, type Written, type WrittenEntry, type WrittenScalar } from '../written.js'
import { hanging, indented } from './lines.js'

/** How a file lays out its blocks. */
export interface YamlStyle {
  unit: string
  indentsLists: boolean
}

/** Many programs still read YAML 1.1, in which `no` is false and `22:22` a number. */
const OPTIONS = { compat: 'yaml-1.1', lineWidth: 0 } as const

export function styleOf(text: string): YamlStyle {
  const [, outer = '', inner] = /^( *)[^\s#-].*:[ \t]*\r?\n(\1 +)[^\s#-]/m.exec(text) ?? []
  return { unit: inner?.slice(outer.length) ?? '  ', indentsLists: !/^( *)[^\s#-].*:[ \t]*\r?\n\1- /m.test(text) }
}

/** Lines from the margin, without a last line end. */
export function printBlock(members: Collection, style: YamlStyle): string {
  if (sizeOf(members) === 0) return printFlow(members)
  if (members.kind === 'map')
    return members.entries.map((entry) => `${printKey(entry)}:${afterKey(entry.value, style)}`).join('\n')
  const printItem = (item: Written): string =>
    item.kind === 'scalar' || item.tag
      ? afterKey(item, { unit: '  ', indentsLists: true })
      : ` ${hanging(printBlock(item, style), '  ')}`
  return members.items.map((item) => `-${printItem(item)}`).join('\n')
}

/** All that follows the colon of a key at the margin. */
export function afterKey(value: Written, style: YamlStyle): string {
  const tag = value.tag ? ` ${value.tag}` : ''
  if (value.kind === 'scalar')
    return `${tag} ${hanging(value.text ?? printScalar(value.value), style.unit)}`.replace(/^( \S*)? $/, '$1')
  if (value.text !== undefined || sizeOf(value) === 0) return ` ${printFlow(value)}`
  return `${tag}\n${indented(printBlock(value, style), value.kind === 'map' || style.indentsLists ? style.unit : '')}`
}

export function printFlow(value: Written): string {
  const tag = value.tag ? `${value.tag} ` : ''
  if (value.kind !== 'scalar') {
    const inside = flowMembers(value).join(', ')
    return tag + (value.text ?? (value.kind === 'map' ? `{${inside}}` : `[${inside}]`))
  }
  const text = (value.text ?? printScalar(value.value)) || 'null'
  return tag + (/^["']/.test(text) || !/[\n,[\]{}]/.test(text) ? text : JSON.stringify(value.value))
}

export function flowMembers(members: Collection): string[] {
  if (members.kind === 'list') return members.items.map(printFlow)
  return members.entries.map(
    (entry) => `${printFlow({ kind: 'scalar', value: entry.key, text: printKey(entry) })}: ${printFlow(entry.value)}`,
  )
}

/** Whether a text without quotes is no text in YAML 1.1. */
export function isRetyped({ value, text, tag }: WrittenScalar): boolean {
  return !tag && text === value && printScalar(value) !== value
}

function printKey({ key, isBare }: WrittenEntry): string {
  return isBare && key !== '' ? key : key.includes('\n') ? JSON.stringify(key) : printScalar(key)
}

/** In the form of `yamlSpelling`. */
function printScalar(value: WrittenScalar['value']): string {
  const printed = stringify({ k: value }, OPTIONS).slice('k: '.length, -1)
  if (value === '=' || value === '<<') return JSON.stringify(value)
  if (!printed.includes('\n')) return printed
  return /^\|-?\n/.test(printed) ? printed.replaceAll('\n  ', '\n') : JSON.stringify(value)
}
