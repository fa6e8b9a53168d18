import { isSameOrEqual, isTruthy, sorted } from '../compare.js'
import { fail } from '../fault.js'
import { reserveItems, spend } from '../memory.js'
import { repr } from '../print.js'
import { toList } from '../sequences.js'
import { type Method, needInt, tableOf, takes, wrongType } from '../signature.js'
import { Instance, type PyValue } from '../values.js'

export const TUPLE_METHODS = tableOf<Method<PyValue[]>>({
  count: takes('value', (items, wanted) => items.filter((item) => isSameOrEqual(item, wanted)).length),
  index: takes('value start? stop?', (items, wanted, start = 0, stop = items.length) => {
    const skipped = items.slice(0, needInt(start)).length
    return skipped + indexOf(items.slice(skipped, needInt(stop)), wanted)
  }),
})

export const LIST_METHODS = tableOf<Method<PyValue[]>>({
  ...Object.fromEntries(TUPLE_METHODS),
  copy: takes('', (list) => list.slice()),
  append: changes('object', (list, item) => list.push(item)),
  extend: changes('iterable', (list, iterable) => {
    const items = toList(iterable)
    reserveItems(list.length + items.length)
    spend(items.length * 8)
    for (const item of items) list.push(item)
  }),
  insert: changes('index object', (list, index, item) => list.splice(needInt(index), 0, item)),
  remove: changes('value', (list, wanted) => list.splice(indexOf(list, wanted), 1)),
  clear: changes('', (list) => list.splice(0)),
  reverse: changes('', (list) => list.reverse()),
  sort: changes('key? reverse?', (list, key = null, reverse = false) => {
    const keyOf = (item: PyValue): PyValue => {
      if (key === null) return item
      return key instanceof Instance && key.call ? key.call([item], new Map()) : wrongType('a function', key)
    }
    for (const [index, item] of sorted(list, keyOf, isTruthy(reverse)).entries()) list[index] = item
  }),
  pop: takes('index?', (list, index = -1) => list.splice(existing(list, index), 1)[0] as PyValue),
  __setitem__: changes('index value', (list, index, value) => list.splice(existing(list, index), 1, value)),
})

/** A method that changes the list and gives None. */
function changes(parameters: string, change: (list: PyValue[], ...args: PyValue[]) => unknown): Method<PyValue[]> {
  return takes(parameters, (list, ...args) => {
    change(list, ...args)
    reserveItems(list.length)
    return null
  })
}

function indexOf(items: PyValue[], wanted: PyValue): number {
  const index = items.findIndex((item) => isSameOrEqual(item, wanted))
  return index === -1 ? fail('the list has no such item', { quote: repr(wanted), hint: 'test with "in" first' }) : index
}

function existing(list: PyValue[], index: PyValue): number {
  return list.at(needInt(index)) === undefined ? fail('the list has no item at this index') : needInt(index)
}
