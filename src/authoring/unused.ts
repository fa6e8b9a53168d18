import path from 'node:path'
import { environmentName } from '../render/hooks.js'
import { namesIn } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { TEMPLATE_SUFFIX } from '../spec/group-files.js'
import { descendants, type Group } from '../spec/model.js'
import { STRING_OR_COMMENT } from '../template/eta/find-tags.js'
import { type Compiled, tagsOf } from './compile.js'

const IDENTIFIER = /(?<![\p{L}\p{N}_$])(?<!(?<!\bit\??|\.\.)\.)[\p{L}_$][\p{L}\p{N}_$]*/gu
const BY_KEY = /\bit\[\s*(['"])(.+?)\1\s*\]/g
const BY_DOT = /\bit\.([\p{L}_$][\p{L}\p{N}_$]*)/gu
const ALL_VARS = /(?<![\w.$])it(?![\w$]|\s*(?:\??\.|\[\s*['"]))/

/** Vars and templates that nothing uses, and `it.name` for names that do not exist. */
export function findUnused(group: Group, { templates, included, items }: Compiled): TplError[] {
  const warnings: TplError[] = []
  const declared = [...group.vars.map(({ name }) => name), ...items]
  const used = new Set<string>()
  let includesByValue = false
  for (const template of templates) {
    for (const { code, offset } of tagsOf(template)) {
      // Template literals stay, since they hold code.
      const bare = code.replace(STRING_OR_COMMENT, (found) => (found.startsWith('`') ? found : "''"))
      for (const name of [code, ...(bare.match(IDENTIFIER) ?? []), ...(ALL_VARS.test(bare) ? declared : [])]) {
        used.add(name)
      }
      for (const [, , name = ''] of code.matchAll(BY_KEY)) used.add(name)
      includesByValue ||= /\binclude\((?!\s*''\s*[,)])/.test(bare)
      for (const [, name = ''] of included.has(template.file ?? '') ? [] : bare.matchAll(BY_DOT)) {
        const details = { at: template.spotOf(offset), hint: suggest(name, declared, 'declare it under vars:') }
        if (!declared.includes(name)) warnings.push(new TplError('template', `it.${name} is always undefined`, details))
      }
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
