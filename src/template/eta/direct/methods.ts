import { type Budget, ITEM } from './budget.js'
import { asText, type Data, entriesOf } from './data.js'
import { handOver } from './hand-over.js'
import { isSame } from './operators.js'

/** The caller has paid for one copy of `self`. A method pays for anything more. */
type Method<T> = (self: T, args: Data[], budget: Budget) => Data
type Callback = (item: Data, index: number) => Data

export const TEXT_METHODS = new Map<string, Method<string>>([
  ['at', (text, [index]) => text.at(asInteger(index))],
  ['charAt', (text, [index]) => text.charAt(asInteger(index))],
  ['slice', (text, args) => text.slice(...args.map(asInteger))],
  ['trim', (text) => text.trim()],
  ['trimStart', (text) => text.trimStart()],
  ['trimEnd', (text) => text.trimEnd()],
  ['toUpperCase', (text) => asAscii(text).toUpperCase()],
  ['toLowerCase', (text) => asAscii(text).toLowerCase()],
  ['includes', searching((text, part) => text.includes(part))],
  ['indexOf', searching((text, part) => text.indexOf(part))],
  ['startsWith', searching((text, part) => text.startsWith(part))],
  ['endsWith', searching((text, part) => text.endsWith(part))],
  ['split', searching((text, part) => text.split(part), ITEM)],
  ['replace', replacing((text, part, by) => text.replace(part, by))],
  ['replaceAll', replacing((text, part, by) => text.replaceAll(part, by))],
  ['padStart', padding((text, width, fill) => text.padStart(width, fill))],
  ['padEnd', padding((text, width, fill) => text.padEnd(width, fill))],
  ['repeat', repeat],
])

export const LIST_METHODS = new Map<string, Method<Data[]>>([
  ['at', (items, [index]) => items.at(asInteger(index))],
  ['slice', (items, args) => items.slice(...args.map(asInteger))],
  ['includes', (items, args, budget) => indexIn(items, args, budget) >= 0],
  ['indexOf', indexIn],
  ['join', join],
])

/** Methods of a list that take an arrow function. */
export const CALLBACK_METHODS = new Map<string, (items: Data[], callback: Callback) => Data>([
  ['map', (items, callback) => items.map(callback)],
  ['filter', (items, callback) => items.filter(callback)],
  ['find', (items, callback) => items.find(callback)],
  ['some', (items, callback) => items.some(callback)],
  ['every', (items, callback) => items.every(callback)],
])

export const OBJECT_FUNCTIONS = new Map<string, (mapping: Data, budget: Budget) => Data>([
  ['keys', (mapping, budget) => entriesOf(mapping, budget).map(([key]) => key)],
  ['values', (mapping, budget) => entriesOf(mapping, budget).map(([, value]) => value)],
  ['entries', entriesOf],
])

/** The time limit cannot stop a search half way, so its worst case is paid for. */
function searching(search: (text: string, part: string) => Data, costOfMatch = 0): Method<string> {
  return (text, [part, ...more], budget) => {
    if (typeof part !== 'string' || more.length > 0) return handOver()
    budget.spend(text.length * (part.length + costOfMatch))
    return search(text, part)
  }
}

/** A `$` in the replacement is a pattern, which can stand for all of the text. */
function replacing(replace: (text: string, part: string, by: string) => string): Method<string> {
  return (text, [part, by], budget) => {
    if (typeof part !== 'string' || typeof by !== 'string' || by.includes('$')) return handOver()
    budget.spend((text.length + 1) * (part.length + by.length))
    return replace(text, part, by)
  }
}

function padding(pad: (text: string, width: number, fill: string) => string): Method<string> {
  return (text, [width, fill = ' '], budget) => {
    budget.spend(asCount(width))
    return pad(text, asCount(width), asText(fill))
  }
}

function repeat(text: string, [count]: Data[], budget: Budget): string {
  budget.spend((text.length || 1) * asCount(count))
  return text.repeat(asCount(count))
}

function indexIn(items: Data[], args: Data[], budget: Budget): number {
  return args.length === 1 ? items.findIndex((item) => isSame(item, args[0], budget)) : handOver()
}

function join(items: Data[], [given = ',']: Data[], budget: Budget): string {
  const [separator, texts] = [asText(given), items.map(asText)]
  for (const text of texts) budget.spend(text.length + separator.length)
  return texts.join(separator)
}

function asInteger(value: Data): number {
  return typeof value === 'number' && value === (value | 0) ? value : handOver()
}

function asCount(value: Data): number {
  return asInteger(value) >= 0 ? asInteger(value) : handOver()
}

/** The two engines may know different versions of Unicode. */
function asAscii(text: string): string {
  return /[\u0080-\uffff]/.test(text) ? handOver() : text
}
