import { isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap } from 'yaml'
import { MAX_VALUES, tooMany } from '../../shared/data-limits.js'
import { shortTag, yamlSpelling } from '../../shared/yaml-spelling.js'
import type { Written, WrittenEntry, WrittenScalar } from '../written.js'

interface Reading {
  anchors: Map<string, Written>
  /** How many entries the merge keys have brought in so far. */
  inherited: number
}

/** A YAML node with its spellings. Aliases and merge keys are written out. */
export function readYaml(
  text: string,
  node: ParsedNode | null,
  reading: Reading = { anchors: new Map(), inherited: 0 },
): Written {
  if (!node) return { kind: 'scalar', value: null, text: '' }
  if (isAlias(node)) return reading.anchors.get(node.source) ?? { kind: 'scalar', value: `*${node.source}` }
  const source = text.slice(node.range[0], node.range[1])
  const written: Written = isScalar(node)
    ? { kind: 'scalar', value: meaningOfScalar(node), text: yamlSpelling(source, String(node.value)) }
    : isMap(node)
      ? { kind: 'map', entries: readEntries(text, node, reading) }
      : { kind: 'list', items: node.items.map((item) => readYaml(text, item, reading)) }
  if (node.tag) written.tag = shortTag(node.tag)
  // What follows a tag is as a rule a call, such as `!Join [",", [a, b]]`, and is best left on its line.
  if (node.tag && !isScalar(node) && node.flow && !/[\n*]/.test(source)) written.text = source
  if (node.anchor) reading.anchors.set(node.anchor, written)
  return written
}

export function keyOf(text: string, key: ParsedNode | null): string {
  return isScalar(key) ? key.source : key ? text.slice(key.range[0], key.range[1]) : ''
}

/** Numbers are often versions or modes, and then 3.10 is not another spelling of 3.1, nor 0644 of 644. */
function meaningOfScalar({ value, source }: Scalar.Parsed): WrittenScalar['value'] {
  if (typeof value === 'number') return String(value) === source.replace(/\.0$/, '') ? value : `number ${source}`
  return typeof value === 'boolean' || typeof value === 'string' || value === null ? value : source
}

function readEntries(text: string, map: YAMLMap.Parsed, reading: Reading): WrittenEntry[] {
  const entries = map.items.map(({ key, value }) => ({
    key: keyOf(text, key),
    isBare: isScalar(key) && key.type === 'PLAIN',
    value: readYaml(text, value, reading),
  }))
  const isMergeKey = ({ key, isBare }: WrittenEntry): boolean => key === '<<' && isBare === true
  const taken = new Set(entries.map(({ key }) => key))
  return entries.flatMap((entry) => {
    if (!isMergeKey(entry)) return entry
    const sources = entry.value.kind === 'list' ? entry.value.items : [entry.value]
    for (const source of sources) reading.inherited += source.kind === 'map' ? source.entries.length : 1
    if (reading.inherited > MAX_VALUES) throw tooMany('values', MAX_VALUES)
    const inherited = sources.flatMap((source) => (source.kind === 'map' ? source.entries : []))
    return inherited.filter(({ key }) => !taken.has(key) && taken.add(key))
  })
}
