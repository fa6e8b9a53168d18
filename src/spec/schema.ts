import { type Source, TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { type SchemaError, validate } from './schema-validator.js'
import { entriesOf, itemsOf, textOf, toValue, type YamlNode } from './yaml/node.js'

const MOST_ERRORS = 100
const TYPE_NAMES: Record<string, string> = {
  object: 'a mapping',
  array: 'a list',
  string: 'text',
  number: 'a number',
  integer: 'a number',
  boolean: 'true or false',
  null: 'empty',
}

/** What the JSON schema finds wrong with a spec, in the author's terms. */
export function schemaProblems(document: YamlNode, source: Source): TplError[] {
  if (validate(toValue(document))) return []
  return (validate.errors ?? []).slice(0, MOST_ERRORS).map((error) => {
    const keys = error.instancePath
      .split('/')
      .slice(1)
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
    const node = keys.reduce(childOf, document)
    const [message, hint, offset = node.offset] = describe(error, keys, node)
    return new TplError('invalid-spec', message, { at: { source, offset }, hint })
  })
}

function childOf(node: YamlNode, key: string): YamlNode {
  return itemsOf(node)[Number(key)] ?? entriesOf(node).find((entry) => entry.key === key)?.value ?? node
}

function describe(error: SchemaError, keys: string[], node: YamlNode): [string, string, number?] {
  const { keyword, params, parentSchema } = error
  const subject = keys.length > 0 ? `"${keys.at(-1)}"` : 'the spec'
  const known = Object.keys(parentSchema.properties ?? {})
  const about = parentSchema.description ?? 'see docs/spec.md'
  if (keyword === 'additionalProperties') {
    const key = String(params.additionalProperty)
    const asName = parentSchema.patternProperties && `for a file called ${key}, write $${key}`
    const offset = entriesOf(node).find((entry) => entry.key === key)?.offset
    return [`unknown key "${key}"`, suggest(key, known, asName), offset]
  }
  if (keyword === 'required') return [`${subject} has no "${params.missingProperty}"`, `add ${params.missingProperty}:`]
  if (keyword === 'enum') {
    const allowed = params.allowedValues as string[]
    return [`${subject} must be one of ${allowed.join(', ')}`, suggest(textOf(node) ?? '', allowed)]
  }
  if (keyword === 'type') {
    const types = [params.type].flat().map((type) => TYPE_NAMES[String(type)])
    return [`${subject} must be ${types.join(' or ')}`, typeHint(keys, node, known, [params.type].flat()) ?? about]
  }
  return [`${subject} must not be empty`, about]
}

function typeHint(keys: string[], node: YamlNode, known: string[], types: unknown[]): string | undefined {
  const key = keys.at(-1)
  if (key === undefined) return 'a spec has at least "tree:"; `tpl init <dir>` writes an example'
  if (known.includes('default')) return `for a default, write ${key}: {default: …}`
  if (known.includes(`$${key}`)) return `did you mean "$${key}"?`
  if (known.includes('$content') && node.kind === 'scalar' && keys.length > 1) {
    return `for a file's text, write ${key}: {$content: …}; for children, end each name with ":"`
  }
  if (types.includes('object')) return 'write each entry on its own line as "name:", with no "-"'
  return types.includes('array') && !types.includes('string') ? 'write each item on its own line after "- "' : undefined
}
