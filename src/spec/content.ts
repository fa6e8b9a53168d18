import path from 'node:path'
import { namesIn } from '../shared/disk.js'
import { collect, type Spot, TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { asTemplate, type Found, type GroupFiles, TEMPLATE_SUFFIX } from './group-files.js'
import type { Body } from './model.js'
import type { SpecReading } from './reading.js'
import { entriesOf, field, textOf, textsOf, type YamlNode, type YamlScalar } from './yaml/node.js'

/** Finds the file of each entry under `templates:`. */
export function readTemplates(declared: YamlNode | undefined, reading: SpecReading): void {
  const { source, files, problems } = reading
  for (const { key, offset, value } of entriesOf(declared)) {
    const at = { source, offset }
    const given = textOf(field(value, 'source'))
    const candidates = given === undefined ? [`${key}.eta`, `${key}.mako`] : [given]
    const template = collect(problems, () => {
      const found = candidates.reduce<Found | undefined>((hit, name) => hit ?? files.find(name, at), undefined)
      if (!found) throw missingFile(candidates[0] as string, at, files)
      return { ...asTemplate(found, at), scopes: textsOf(field(value, 'scopes')) }
    })
    reading.templates.set(key, template)
  }
}

/** Tells the three forms of `$content` apart: a declared template, a template's path, or the text itself. */
export function readContent(given: YamlScalar, at: Spot, { templates, files }: SpecReading): Body | undefined {
  const { text } = given
  const isOneLine = !text.includes('\n')
  if (isOneLine && text.startsWith('&') && (templates.has(text.slice(1)) || /^&\S+$/.test(text))) {
    const name = text.slice(1)
    const template = templates.get(name)
    if (templates.has(name)) return template && { kind: 'template', template }
    const hint = suggest(name, templates.keys(), 'declare it under templates:, or add $raw: true if this is the text')
    throw new TplError('invalid-spec', `template "${name}" is not declared`, { at, hint })
  }
  if (isOneLine && TEMPLATE_SUFFIX.test(text)) {
    const found = files.findContent(given, at)
    if (!found) throw missingFile(text, at, files)
    return { kind: 'template', template: asTemplate(found, at) }
  }
  const found = isOneLine && text.startsWith('./') ? files.find(text, at) : undefined
  if (found?.stats.isFile()) return { kind: 'template', template: asTemplate(found, at) }
  return { kind: 'inline', snippet: { text, at } }
}

function missingFile(name: string, at: Spot, files: GroupFiles): TplError {
  const neighbours = path.dirname(name) === '.' ? namesIn(files.root) : []
  const hint = suggest(name, neighbours, 'create it; its path is relative to the spec')
  return new TplError('invalid-spec', `the template file "${name}" is missing`, { at, hint })
}
