import { isDeepStrictEqual } from 'node:util'
import type { Edit } from '../shared/edit-rule.js'
import { type Spot, TplError } from '../shared/errors.js'
import { isObject } from '../shared/stored.js'
import type { KeyPath } from './formats/format.js'
import { FORMATS } from './formats/formats.js'

type MergeEdit = Edit & { kind: 'merge' }

/** Mappings merge key by key, lists gain the items they lack, and any other value is replaced. */
export function merge(text: string, edit: MergeEdit, file: string): string {
  const format = FORMATS[edit.format]
  const settings = differences(parseTarget(text, edit, file), parseContent(edit), [])
  const merged = settings.reduce((result, [keys, value]) => format.set(result, keys, value), text)
  const unsafe = (): TplError =>
    new TplError('edit-failed', `cannot merge into ${file} without rewriting it`, {
      at: edit.at,
      hint: 'write out the anchors, aliases or duplicate keys at that place, or make the change by hand',
    })
  if (differences(format.parse(merged, unsafe), parseContent(edit), []).length > 0) throw unsafe()
  return merged
}

/** Names each key and list item of the edit that the text has. */
export function presentKeys(text: string, edit: MergeEdit, file: string): string[] {
  return shared(parseTarget(text, edit, file), parseContent(edit), []).map((part) => part.name)
}

/** Removes what an edit added and its successor no longer has. Values that were changed since stay. */
export function unmerge(
  text: string,
  edit: MergeEdit,
  successor: Edit | undefined,
  spared: string[],
  file: string,
): string {
  const content = parseContent(edit)
  const kept = successor?.kind === 'merge' ? shared(parseContent(successor), content, []).map((part) => part.name) : []
  const stuck: string[] = []
  const isRemovable = ({ name, isSame }: Part): boolean =>
    isSame &&
    !spared.includes(name) &&
    !kept.includes(name) &&
    !stuck.some((outer) => name === outer || name.startsWith(`${outer.slice(0, -1)},`))
  let result = text
  for (;;) {
    const part = shared(parseTarget(result, edit, file), content, []).find(isRemovable)
    if (!part) return result
    const next = FORMATS[edit.format].remove(result, part.keys)
    if (next === result) stuck.push(part.name)
    result = next
  }
}

/** An edit less all that another one has too. */
export function without<Given extends MergeEdit>(edit: Given, other: MergeEdit): Given {
  const subtract = (own: unknown, theirs: unknown): unknown => {
    if (Array.isArray(own) && Array.isArray(theirs)) {
      return own.filter((item) => !theirs.some((one) => isDeepStrictEqual(one, item)))
    }
    if (!isObject(own) || !isObject(theirs)) return own
    const differing = Object.entries(own).filter(([key, value]) => !isDeepStrictEqual(value, theirs[key]))
    return Object.fromEntries(differing.map(([key, value]) => [key, subtract(value, theirs[key])]))
  }
  return { ...edit, content: JSON.stringify(subtract(parseContent(edit), parseContent(other))) }
}

function differences(current: unknown, wanted: unknown, keys: KeyPath): [KeyPath, unknown][] {
  if (isObject(current) && isObject(wanted)) {
    return Object.entries(wanted).flatMap(([key, value]) =>
      differences(Object.hasOwn(current, key) ? current[key] : undefined, value, [...keys, key]),
    )
  }
  if (Array.isArray(current) && Array.isArray(wanted)) {
    const lacking = wanted.filter((item) => !current.some((had) => isDeepStrictEqual(had, item)))
    return lacking.map((item, index) => [[...keys, current.length + index], item])
  }
  return isDeepStrictEqual(current, wanted) ? [] : [[keys, wanted]]
}

interface Part {
  name: string
  keys: KeyPath
  isSame: boolean
}

function shared(current: unknown, wanted: unknown, keys: KeyPath): Part[] {
  if (Array.isArray(current) && Array.isArray(wanted)) {
    return wanted.flatMap((item) => {
      const index = current.findIndex((had) => isDeepStrictEqual(had, item))
      return index < 0 ? [] : { name: JSON.stringify([...keys, [item]]), keys: [...keys, index], isSame: true }
    })
  }
  if (!isObject(current) || !isObject(wanted)) return []
  return Object.keys(wanted)
    .filter((key) => Object.hasOwn(current, key))
    .flatMap((key) => {
      const inner = [...keys, key]
      const part = { name: JSON.stringify(inner), keys: inner, isSame: isDeepStrictEqual(current[key], wanted[key]) }
      return [part, ...shared(current[key], wanted[key], inner)]
    })
}

function parseTarget(text: string, edit: MergeEdit, file: string): unknown {
  const format = FORMATS[edit.format]
  const fail = (problem: string, at: Spot): TplError =>
    new TplError('edit-failed', `cannot merge into ${file}: ${problem}`, { at, hint: 'mend the file and run again' })
  const source = { file, text }
  const data = format.parse(text, (problem, offset) => fail(`invalid ${format.name} (${problem})`, { source, offset }))
  const isList = Array.isArray(parseContent(edit))
  if (data === undefined || (isList ? Array.isArray(data) : isObject(data))) return data
  throw fail(`it does not hold a ${isList ? 'list' : 'mapping'}`, { source, offset: 0 })
}

function parseContent({ content, format, at }: MergeEdit): unknown {
  const fail = (problem: string): TplError =>
    new TplError('edit-failed', `the $content to merge is not valid ${FORMATS[format].name}: ${problem}`, {
      at,
      hint: 'write $content as a mapping, or insert values with <%= json(name) %>',
    })
  const data = FORMATS[format].parse(content, fail)
  if (typeof data !== 'object' || data === null) throw fail('it must be a mapping or a list')
  return data
}
