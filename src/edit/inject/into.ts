import type { Injection } from '../../shared/edit-rule.js'
import { collect } from '../../shared/errors.js'
import { appended, endOfContent, type ListItem, lineLike, removed } from '../formats/comma-list.js'
import { endOfLine, hanging, isFirstOnLine, marginAt } from '../formats/lines.js'
import { remember } from '../remember.js'
import { insertion, type Splice, spliced } from '../splice.js'
import { type CodeList, findList, itemsIn } from './code-list.js'
import { isScript } from './code-tokens.js'
import type { Form } from './form.js'
import { sortedIndex } from './sorted.js'

/** `into`: items of a bracketed list. */
export const intoForm: Form = {
  apply: (original, edit, { file }) =>
    itemsIn(edit, file).reduce((text, item) => {
      const list = findList(text, edit, file)
      if (list.names.has(item.name)) return text
      return spliced(text, splicesFor(text, list, item.text, edit, file))
    }, original),
  addition(text, edit, file) {
    const [item, other] = itemsIn(edit, file)
    if (!item || other) return undefined
    const list = findList(text, edit, file)
    const splices = splicesFor(text, list, item.text, edit, file)
    // A comma that goes ahead of a comment is needed only once.
    if (splices.some(({ start }) => start !== splices[0]?.start)) return undefined
    return { splices, rank: edit.sorted ? placeAmong(text, list, item.text).rank : undefined }
  },
  removal(text, edit, next, file) {
    const [[item, second], [heir, secondHeir]] = [itemsIn(edit, file), itemsIn({ ...edit, content: next ?? '' }, file)]
    const list = findList(text, edit, file)
    const index = item && list.names.get(item.name)
    const hasLeadingCommas = isFirstOnLine(text, list.items[0]?.comma ?? list.end) && list.items.length > 1
    return index === undefined || second || secondHeir || hasLeadingCommas
      ? undefined
      : givenUp(text, list, index, heir?.text)
  },
  presentParts(text, edit, file) {
    const names = collect([], () => findList(text, edit, file))?.names
    return itemsIn(edit, file).flatMap(({ name }) => (names?.has(name) ? name : []))
  },
  swap(original, edit, next, file) {
    const successors = itemsIn({ ...edit, content: next ?? '' }, file)
    const stays = (name: string): boolean => edit.spared.includes(name) || successors.some((one) => one.name === name)
    return itemsIn(edit, file).reduce((text, { name }) => {
      const list = collect([], () => findList(text, edit, file))
      const index = list?.names.get(name)
      if (!list || index === undefined || stays(name)) return text
      const heir = edit.sorted ? undefined : successors.find((one) => !list.names.has(one.name))
      return spliced(text, givenUp(text, list, index, heir?.text))
    }, original)
  },
}

/** Takes an item out, or gives its place to an heir. */
function givenUp(text: string, list: CodeList, index: number, heir: string | undefined): Splice[] {
  const old = list.items[index] as ListItem
  return heir ? [{ ...old, text: hanging(heir, marginAt(text, old.start)) }] : removed(text, list, index)
}

function splicesFor(text: string, list: CodeList, item: string, { sorted }: Injection, file: string): Splice[] {
  const { items, comma } = list
  const last = items.at(-1)
  if (!last) return [firstItem(text, list, item, file)]
  const place = sorted && placeAmong(text, list, item)
  if (place && !place.isLast) return [before(text, list, place.index, item)]

  const leadingComma = items.at(-2)?.comma
  if (leadingComma !== undefined && isFirstOnLine(text, leadingComma)) {
    const lead = `\n${marginAt(text, leadingComma)}${text.slice(leadingComma, last.start)}`
    return [insertion(endOfContent(text, Math.min(endOfLine(text, last.end), list.end)), lead + item)]
  }
  const tail = text.slice(last.end, list.end)
  const model =
    items.findLast(({ start }) => isFirstOnLine(text, start)) ?? (/(?:\/\/|#|--).*\n/.test(tail) && items[0])
  const lead = model ? lineLike(text, model) : spaceBetween(list)
  return appended(text, list, [hanging(item, model ? lead.slice(1) : marginAt(text, last.start))], lead, comma)
}

function placeAmong(text: string, list: CodeList, item: string): ReturnType<typeof sortedIndex> {
  const keys = remember(list, 'keys', () => list.items.map(({ start, end }) => text.slice(start, end)))
  return sortedIndex(keys, item)
}

/** Above any comments that lead to the item at `index`. */
function before(text: string, list: CodeList, index: number, item: string): Splice {
  const next = list.items[index] as ListItem
  const own = hanging(item, marginAt(text, next.start)) + list.comma
  if (!isFirstOnLine(text, next.start)) return insertion(next.start, own + spaceBetween(list))
  const previous = list.items[index - 1]
  const above = endOfContent(text, endOfLine(text, previous?.comma ?? previous?.end ?? list.start))
  return insertion(above, lineLike(text, next) + own)
}

function spaceBetween({ items: [first, second] }: CodeList): string {
  return first?.comma !== undefined && first.comma + 1 === second?.start ? '' : ' '
}

function firstItem(text: string, { start, end, comma }: CodeList, item: string, file: string): Splice {
  const inside = text.slice(start, end)
  const outer = marginAt(text, start)
  const place = endOfContent(text, end)
  if (!inside.includes('\n')) {
    const space = /^\s/.test(inside) || (text[start - 1] === '{' && isScript(file)) ? ' ' : ''
    const isTuple = /\.pyi?$/.test(file) && /[=:,([]\s*\($/.test(text.slice(Math.max(start - 9, 0), start))
    return { start: place, end, text: space + hanging(item, outer) + (isTuple ? ',' : '') + space }
  }
  const comment = /\n([ \t]+)(?=\S)/.exec(inside.trimEnd())?.[1]
  const margin = comment ?? outer + (/[[({:]\r?\n(\t| +)(?=\S)/.exec(text)?.[1] ?? '  ')
  const hasLastCommas = !file.endsWith('.json') && (/,\s*\n\s*[\])}]/.test(text) || /\.(?:go|pyi?)$/.test(file))
  return insertion(place, `\n${margin}${hanging(item, margin)}${hasLastCommas ? comma : ''}`)
}
