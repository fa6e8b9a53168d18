import { environmentName } from '../render/hooks.js'
import type { Plan, PlanOrigin } from '../render/plan/plan.js'
import { isEnvFile } from '../shared/env-files.js'
import { type Spot, TplError } from '../shared/errors.js'
import { descendants, type Group, type TreeNode } from '../spec/model.js'
import { HELPERS } from '../template/helpers.js'
import { assigns } from '../template/snippets.js'

type Slip = [message: string, hint: string, at: Spot | undefined]

/** Things in a spec that are valid, but seldom what the author meant. */
export function findSlips(group: Group): TplError[] {
  const names = group.vars.map(({ name }) => name)
  const nodes = [group.root, ...descendants(group.root)]
  const slips = [...varSlips(group), ...nodes.flatMap((node) => nodeSlips(node, names)), ...hookSlips(group, names)]
  return slips.map(([message, hint, at]) => new TplError('invalid-spec', message, { at, hint }))
}

/** Random numbers in `.env` files, which are likely to be meant as keys. */
export function guessableSecrets({ entries, origin }: Plan): TplError[] {
  const { draws } = origin as PlanOrigin
  const starts = [...draws.values()].flat().map((hex) => hex.slice(0, 8))
  return entries.flatMap(({ path, id = '', content = '', edits = [], at }) => {
    if (!isEnvFile(path)) return []
    const text = [content, ...edits.map((edit) => edit.content)].join().toLowerCase()
    const hasDrawn = [id, ...edits.map((edit) => edit.id ?? '')].some((one) => draws.has(one))
    if (!hasDrawn && !starts.some((start) => text.includes(start))) return []
    const hint = 'if it is a key, make it the default of a var with "secret: true"'
    return new TplError('invalid-spec', `${path} has a uuid() that anyone can work out from a tracking record`, {
      at,
      hint,
    })
  })
}

function varSlips({ vars }: Group): Slip[] {
  return vars.flatMap(({ name, type, choices, defaultNode, at }): Slip[] => {
    const word = defaultNode?.kind === 'scalar' && !defaultNode.quoted ? defaultNode.text : ''
    if (type !== 'string' || choices || !/^(?:yes|no|on|off)$/i.test(word)) return []
    return [[`the default of "${name}" is the text "${word}", which counts as true`, 'write true or false', at]]
  })
}

function nodeSlips({ name, body, rules, at }: TreeNode, names: string[]): Slip[] {
  const slips: Slip[] = []
  const braced = /\{\{ ?(\w+) ?\}\}/.exec(name)?.[1]
  if (rules && braced && names.includes(braced))
    slips.push([`{{${braced}}} is plain text in a spec`, `write \${${braced}}`, at])
  if (assigns(rules?.condition?.text ?? '')) {
    slips.push(['this $if assigns, and does not compare', 'write ===', rules?.condition?.at])
  }
  if (body?.kind !== 'inline') return slips
  const { text, at: textAt } = body.snippet
  const call = [...text.matchAll(/(?<!\$)\$\{((\w+)\([^{}\n]*\))\}/g)].find(([, , helper = '']) => HELPERS.has(helper))
  if (call) slips.push([`${call[0]} is plain text in $content`, `write <%= ${call[1]} %>`, textAt])
  if (/^\.\/\S+$/.test(text)) {
    slips.push([`the group has no ${text}, so that is the file's text`, 'mend the path, or add $raw: true', textAt])
  }
  return slips
}

function hookSlips({ hooks }: Group, names: string[]): Slip[] {
  return hooks.flatMap(({ run, at }) => {
    const unrendered = typeof run === 'string' ? names.filter((name) => run.includes(`\${${name}}`)) : []
    return unrendered.map(
      (name): Slip => [
        `a shell hook is not rendered, so \${${name}} is empty`,
        `write "$${environmentName(name)}"`,
        at,
      ],
    )
  })
}
