import { collect } from '../shared/errors.js'
import { isObject } from '../shared/stored.js'
import { EARLIER_VALUES, type Setting } from '../spec/code.js'
import type { Value, Values } from '../spec/value.js'
import type { YamlNode } from '../spec/yaml/node.js'
import { Dict, dumpYaml, fromValue, type PyValue, parseYaml, repr, toValue } from '../template/python.js'

/**
 * Between Python's values and ours. What JSON would change, such as 19.0 or the order of the keys 10 and 9, is held as
 * `{ $yaml: text }`, so that it comes through a record whole.
 */
const AS_YAML = '$yaml'

export function toStored(value: PyValue): Value {
  if (typeof value === 'string') return value
  const plain = collect([], () => toValue(value))
  const isWhole = plain !== undefined && repr(fromValue(JSON.parse(JSON.stringify(plain)))) === repr(value)
  return isWhole ? plain : { [AS_YAML]: dumpYaml(value, { sortKeys: false }) }
}

export function fromStored(value: Value): PyValue {
  return isObject(value) && typeof value[AS_YAML] === 'string' ? parseYaml(value[AS_YAML]) : fromValue(value)
}

/** A value as Python would have read it from a file. */
export function fromNode(node: YamlNode): PyValue {
  if (node.kind === 'list') return node.items.map(fromNode)
  if (node.kind === 'scalar') {
    const parsed = node.quoted ? undefined : collect([], () => parseYaml(node.text))
    const isScalar =
      parsed !== undefined && typeof parsed !== 'string' && !Array.isArray(parsed) && !(parsed instanceof Dict)
    return isScalar ? parsed : node.text
  }
  const [first] = node.entries
  if (first?.key === AS_YAML && first.value.kind === 'scalar') return parseYaml(first.value.text)
  return new Dict(node.entries.map(({ key, value }) => [key, fromNode(value)]))
}

/** Makes state that lasts for one run of a template. */
export function perRun<T>(create: (setting: Setting) => T): (setting: Setting) => T {
  const states = new WeakMap<object, T>()
  return (setting) => {
    if (!states.has(setting.values)) states.set(setting.values, create(setting))
    return states.get(setting.values) as T
  }
}

/** A fact of this machine as the record has it, if it does, and from now on. */
export function keptFact({ site }: Setting, key: string, now: string): string {
  const value = String(site.recall(key) ?? now)
  site.keep(key, value)
  return value
}

/** The saved values that no var takes any more. A template may still read them, so the record keeps them. */
export function earlierValues({ site }: Setting): Values {
  const values = site.recall(EARLIER_VALUES)
  if (!isObject(values) || Object.keys(values).length === 0) return {}
  site.keep(EARLIER_VALUES, values)
  return values
}
