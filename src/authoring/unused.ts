import path from 'node:path'
import { environmentName } from '../render/hooks.js'
import { namesIn } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { TEMPLATE_SUFFIX } from '../spec/group-files.js'
import { descendants, type Group } from '../spec/model.js'
import type { Compiled } from './compile.js'

/** Vars and templates that nothing uses, and `it.name` for names that do not exist. */
export function findUnused(group: Group, { templates, included, items }: Compiled): TplError[] {
  const warnings: TplError[] = []
  const declared = [...group.vars.map(({ name }) => name), ...items]
  const used = new Set<string>()
  let includesByValue = false
  for (const template of templates) {
    const mentions = template.mentions()
    for (const name of [...mentions.names, ...(mentions.readsAll ? declared : [])]) used.add(name)
    includesByValue ||= mentions.includesByValue
    // An included template may be given more values.
    for (const { name, at } of included.has(template.file ?? '') ? [] : mentions.optional) {
      const details = { at, hint: suggest(name, declared, 'declare it under vars:') }
      if (!declared.includes(name)) warnings.push(new TplError('template', `it.${name} is always undefined`, details))
    }
  }
  const hookText = group.hooks.flatMap(({ run }) => run).join(' ')
  for (const { name, at } of group.vars) {
    if (used.has(name) || new RegExp(`${environmentName(name)}(?!\\w)`).test(hookText)) continue
    warnings.push(new TplError('invalid-spec', `the var "${name}" is never used`, { at, hint: 'use it, or remove it' }))
  }
  return includesByValue ? warnings : [...warnings, ...unusedTemplates(group, templates)]
}

function unusedTemplates(group: Group, reached: Compiled['templates']): TplError[] {
  const copied = descendants(group.root).map(({ body }) => body?.kind === 'copy' && body.file)
  const used = new Set([...reached.map(({ file }) => file), ...copied])
  const hint = 'give it to a node in $content, include it, or remove it'
  const declared = [...group.templates].filter(([, { file }]) => !used.has(file))
  for (const [, { file }] of declared) used.add(file)
  const strays = namesIn(group.files.root).filter(
    (name) => TEMPLATE_SUFFIX.test(name) && !used.has(path.join(group.files.root, name)),
  )
  return [
    ...declared.map(
      ([name, { at }]) => new TplError('invalid-spec', `the template "${name}" is never used`, { at, hint }),
    ),
    ...strays.map(
      (name) =>
        new TplError('invalid-spec', `the template file "${name}" is never used`, { file: group.spec.file, hint }),
    ),
  ]
}
