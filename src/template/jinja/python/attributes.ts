import { suggest } from '../../../shared/suggest.js'
import { codePoints } from './characters.js'
import { reserveCall } from './costs.js'
import { fail } from './fault.js'
import { braceFormat } from './format/braces.js'
import { DICT_METHODS } from './methods/dict.js'
import { LIST_METHODS, TUPLE_METHODS } from './methods/list.js'
import { markupMethod } from './methods/markup.js'
import { numberAttribute } from './methods/number.js'
import { STRING_METHODS } from './methods/string.js'
import { intOf, numberOf } from './numbers.js'
import { boundMethod, PyFunction, PyObject } from './objects/host-objects.js'
import { likeOriginal, repr } from './print.js'
import { missing, readKey } from './running.js'
import { contains, len, sizeOf } from './sequences.js'
import { bind, type Method, tableOf, takes } from './signature.js'
import {
  Dict,
  Instance,
  itemsOf,
  type Kwargs,
  Markup,
  type PyValue,
  Tuple,
  textOf,
  typeName,
  Undefined,
} from './values.js'

const CONTAINER_METHODS = tableOf<Method<PyValue>>({
  __len__: takes('', len),
  __contains__: takes('key', contains),
  __getitem__: takes('key', requireItem),
})

/** Jinja's `owner.name`: an attribute, else an item. */
export function getAttribute(owner: PyValue, name: string): PyValue {
  if (owner instanceof Undefined) return owner.fail()
  const found = attributeOf(owner, name)
  if (found !== undefined) return found
  const item = itemOf(owner, name)
  return item === undefined ? absent(owner, name) : item
}

/** Jinja's `owner[key]`: an item, else an attribute. */
export function getItem(owner: PyValue, key: PyValue): PyValue {
  if (owner instanceof Undefined) return owner.fail()
  const item = itemOf(owner, key)
  if (item !== undefined) return item
  const name = textOf(key)
  const found = name === undefined ? undefined : attributeOf(owner, name)
  return found === undefined ? absent(owner, key) : found
}

/** Python's `getattr`. Every attribute that a template can reach comes from here, and so from a table. */
export function attributeOf(owner: PyValue, name: string): PyValue | undefined {
  if (name === '__class__') return classOf(owner)
  if (owner instanceof Instance) return owner.attribute?.(name)
  if (CONTAINER_METHODS.has(name) && sizeOf(owner) !== undefined) return boundMethod(CONTAINER_METHODS, owner, name)
  if (owner instanceof Dict) return boundMethod(DICT_METHODS, owner, name)
  if (Array.isArray(owner)) return boundMethod(LIST_METHODS, owner, name)
  if (owner instanceof Tuple) {
    return owner.fields?.includes(name)
      ? owner.items[owner.fields.indexOf(name)]
      : boundMethod(TUPLE_METHODS, owner.items, name)
  }
  if (typeof owner === 'string' || owner instanceof Markup) return textMethod(owner, name)
  return numberOf(owner) === undefined ? undefined : numberAttribute(owner, name)
}

/** Python's `owner[key]`, where a missing item is an error at once. */
export function requireItem(owner: PyValue, key: PyValue): PyValue {
  if (owner instanceof Undefined) owner.fail()
  const item = itemOf(owner, key)
  return item === undefined ? fail(`the ${typeName(owner)} has no such item`, { quote: repr(key) }) : item
}

export function absent(owner: PyValue, key: PyValue): Undefined {
  return missing(() => {
    const name = textOf(key)
    const kind = owner instanceof Dict ? 'key' : name === undefined ? 'item' : 'attribute'
    return {
      message: `the ${typeName(owner)} has no such ${kind}`,
      quote: name === undefined ? repr(key) : `"${name}"`,
      hint: name ? suggest(name, namesIn(owner), 'test it with "is defined", or give it a default') : undefined,
    }
  })
}

function itemOf(owner: PyValue, key: PyValue): PyValue | undefined {
  if (owner instanceof Dict) return Array.isArray(key) || key instanceof Dict ? undefined : readKey(owner, key)
  if (owner instanceof Instance) return owner.item?.(key)
  const index = intOf(key)
  if (index === undefined) return undefined
  const text = textOf(owner)
  if (text === undefined) return itemsOf(owner)?.at(Number(index))
  const character = codePoints(text).at(Number(index))
  return character && likeOriginal(owner, character)
}

function namesIn(owner: PyValue): Iterable<string> {
  if (owner instanceof Dict) return owner.keys().filter((key) => typeof key === 'string')
  if (owner instanceof PyObject) return owner.attributes.keys()
  if (Array.isArray(owner)) return LIST_METHODS.keys()
  return typeof owner === 'string' ? STRING_METHODS.keys() : []
}

/** Only its name, which templates use to tell types apart. */
function classOf(value: PyValue): PyObject {
  return new PyObject('type', tableOf<PyValue>({ __name__: typeName(value) }), `<class '${typeName(value)}'>`)
}

function textMethod(owner: string | Markup, name: string): PyFunction | undefined {
  if (name === 'format' || name === 'format_map') return formatMethod(owner, name)
  const method = owner instanceof Markup ? markupMethod(owner, name) : boundMethod(STRING_METHODS, owner, name)
  if (!method) return undefined
  return new PyFunction(name, (args, kwargs) => {
    reserveCall(name, owner, args, kwargs)
    return method.call(args, kwargs)
  })
}

/** These two are not in the table of methods, since their fields read attributes in turn. */
function formatMethod(format: string | Markup, name: 'format' | 'format_map'): PyFunction {
  return new PyFunction(name, (args: PyValue[], kwargs: Kwargs) => {
    const named = name === 'format' ? new Dict(kwargs) : (bind('mapping', args, kwargs)[0] as PyValue)
    const fields = { args: name === 'format' ? args : [], named, attributeOf, requireItem }
    return likeOriginal(format, braceFormat(textOf(format) as string, fields, format instanceof Markup))
  })
}
