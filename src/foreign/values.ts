import { collect } from '../shared/errors.js'
import { isObject } from '../shared/json.js'
import type { Value } from '../spec/value.js'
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
