import type { Written } from '../edit/written.js'
import type { Source } from '../shared/errors.js'
import { yamlSpelling } from '../shared/yaml-spelling.js'
import { toValue, type YamlNode, type YamlScalar } from '../spec/yaml/node.js'

/**
 * A `$merge` mapping of a spec, with its values as the author spelled them. `filled` has been through `fillNode`, which
 * leaves no `end` on a text that it changes. Only YAML has tags, so elsewhere what looks like one is text.
 */
export function writtenOf(filled: YamlNode, source: Source, hasTags: boolean): Written {
  const node = (hasTags && filled.kind === 'scalar' && filled.untagged) || filled
  const tag = hasTags ? filled.tag : undefined
  if (node.kind === 'list')
    return { kind: 'list', tag, items: node.items.map((item) => writtenOf(item, source, hasTags)) }
  if (node.kind === 'scalar')
    return { kind: 'scalar', tag, value: toValue(node) as string, text: spellingOf(node, source) }
  const entries = node.entries.map(({ key, offset, value }) => ({
    key,
    isBare:
      (source.text.startsWith(key, offset) &&
        /^[^"']*$/.test(key) &&
        /^\s*:/.test(source.text.substr(offset + key.length, 9))) ||
      undefined,
    value: writtenOf(value, source, hasTags),
  }))
  return { kind: 'map', tag, entries }
}

function spellingOf({ text, quoted, offset, end }: YamlScalar, source: Source): string | undefined {
  const written = end === undefined ? undefined : source.text.slice(offset, end)
  return written !== undefined && quoted === /^["'|>]/.test(written) ? yamlSpelling(written, text) : undefined
}
