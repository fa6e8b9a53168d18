import { isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap } from 'yaml'
import { shortTag, yamlSpelling } from '../../shared/yaml-spelling.js'
import type { Written, WrittenEntry, WrittenScalar } from '../written.js'

/** A YAML node with its spellings. Aliases and merge keys are written out. */
export function readYaml(text: string, node: ParsedNode | null, anchors = new Map<string, Written>()): Written {
  if (!node) return { kind: 'scalar', value: null, text: '' }
  if (isAlias(node)) return anchors.get(node.source) ?? { kind: 'scalar', value: `*${node.source}` }
  const source = text.slice(node.range[0], node.range[1])
  const written: Written = isScalar(node)
    ? { kind: 'scalar', value: meaningOfScalar(node), text: yamlSpelling(source, String(node.value)) }
    : isMap(node)
      ? { kind: 'map', entries: readEntries(text, node, anchors) }
      : { kind: 'list', items: node.items.map((item) => readYaml(text, item, anchors)) }
  if (node.tag) written.tag = shortTag(node.tag)
  // What follows a tag is as a rule a call, such as `!Join [",", [a, b]]`, and is best left on its line.
  if (node.tag && !isScalar(node) && node.flow && !/[\n*]/.test(source)) written.text = source
  if (node.anchor) anchors.set(node.anchor, written)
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

function readEntries(text: string, map: YAMLMap.Parsed, anchors: Map<string, Written>): WrittenEntry[] {
  const entries = map.items.map(({ key, value }) => ({
    key: keyOf(text, key),
    isBare: isScalar(key) && key.type === 'PLAIN',
    value: readYaml(text, value, anchors),
  }))
  const isMergeKey = ({ key, isBare }: WrittenEntry): boolean => key === '<<' && isBare === true
  const taken = new Set(entries.map(({ key }) => key))
  return entries.flatMap((entry) => {
    if (!isMergeKey(entry)) return entry
    const sources = entry.value.kind === 'list' ? entry.value.items : [entry.value]
    const inherited = sources.flatMap((source) => (source.kind === 'map' ? source.entries : []))
    return inherited.filter(({ key }) => !taken.has(key) && taken.add(key))
  })
}
