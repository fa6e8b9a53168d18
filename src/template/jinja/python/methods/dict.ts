import { fail } from '../fault.js'
import { reserveItems } from '../memory.js'
import { DictView } from '../objects/iterators.js'
import { repr } from '../print.js'
import { readEntries, readKey } from '../running.js'
import { entriesOf, toList } from '../sequences.js'
import { type Method, tableOf, takes } from '../signature.js'
import { Dict, type Kwargs, type PyValue, Tuple } from '../values.js'

export const DICT_METHODS = tableOf<Method<Dict>>({
  keys: takes('', (dict) => new DictView(dict, 'keys')),
  values: takes('', (dict) => new DictView(dict, 'values')),
  items: takes('', (dict) => new DictView(dict, 'items')),
  get: takes('key default?', (dict, key, fallback = null) => (dict.has(key) ? read(dict, key) : fallback)),
  copy: takes('', (dict) => Object.assign(new Dict(readEntries(dict)), { typeName: dict.typeName })),
  fromkeys: takes('iterable value?', (_, keys, value = null) =>
    toList(keys).reduce((dict: Dict, key) => dict.set(key, value), new Dict()),
  ),
  update: (dict, args, kwargs) => {
    update(dict, args, kwargs)
    return null
  },
  setdefault: takes('key default?', (dict, key, value = null) =>
    read(dict.has(key) ? dict : dict.set(key, value), key),
  ),
  pop: takes('key default?', (dict, key, fallback?: PyValue) =>
    fallback !== undefined && !dict.has(key) ? fallback : take(dict, key),
  ),
  popitem: takes('', (dict) => {
    const [key] = dict.entries().at(-1) ?? fail('the dict is empty')
    return new Tuple([key, take(dict, key)])
  }),
  clear: takes('', (dict) => {
    dict.clear()
    return null
  }),
  __setitem__: takes('key value', (dict, key, value) => {
    dict.set(key, value)
    return null
  }),
})

/** Adds what Python's `dict(…)` would hold, given these arguments. */
export function update(dict: Dict, args: PyValue[], kwargs: Kwargs): Dict {
  if (args.length > 1) fail('too many arguments', { hint: 'give one dict or list of pairs, and then only names' })
  for (const [key, value] of [...args.flatMap(entriesOf), ...kwargs]) dict.set(key, value)
  reserveItems(dict.size * 8)
  return dict
}

function read(dict: Dict, key: PyValue): PyValue {
  const value = readKey(dict, key)
  return value === undefined ? fail('the dict has no such key', { quote: repr(key) }) : value
}

function take(dict: Dict, key: PyValue): PyValue {
  const value = read(dict, key)
  dict.delete(key)
  return value
}
