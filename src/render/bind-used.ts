import { TplError } from '../shared/errors.js'
import type { Site } from '../spec/code.js'
import { givenInYaml } from '../spec/given.js'
import type { Rules } from '../spec/model.js'
import { chosenVariant } from '../spec/variants.js'
import { toValue } from '../spec/yaml/node.js'
import type { Evaluator } from '../template/evaluator.js'
import { emptyScope, type Scope } from '../template/scope.js'
import type { Binding } from './bind-one.js'
import { bindAll } from './bind-vars.js'
import type { DerivedSecret } from './exposed.js'
import { fillNode } from './fill-node.js'
import { siteOfUsed } from './foreign-run.js'

/** Gives a group in `$use` its values from `$with`. `passed` are its secrets that were filled from no secret. */
export function bindUsed(
  { group, values, at, source }: NonNullable<Rules['use']>,
  user: { id: string; parent: string; scope: Scope },
  evaluator: Evaluator,
  { masks, here, site }: Pick<Binding, 'masks' | 'here'> & { site?: Site },
): { scope: Scope; passed: DerivedSecret[] } {
  if (!group) throw new TplError('not-found', `"${source}" was not loaded`, { at, hint: 'load groups with loadGroup' })
  const given = givenInYaml(values, at.source)
  const secrets = new Set<string>()
  const passed: DerivedSecret[] = []
  for (const [name, value] of given) {
    const isSecret = group.vars.some((variable) => variable.name === name && variable.secret)
    evaluator.begin(`${user.id}/with/${name}`, isSecret)
    value.isSettled = true
    value.node = fillNode(value.node, at.source, user.scope, evaluator)
    value.isDrawn = isSecret && evaluator.hasDrawn
    if (evaluator.readSecret) secrets.add(name)
    else if (isSecret) passed.push({ name, value: toValue(value.node), at, isPassedOn: true, isPlain: !value.isDrawn })
    if (evaluator.readSecret || isSecret) evaluator.hide(toValue(value.node))
  }
  const scope = { ...emptyScope(chosenVariant(group, given), site && siteOfUsed(site, user.parent, given)), secrets }
  try {
    return { scope: bindAll({ evaluator, scope, given, stream: user.id, masks, here }, at), passed }
  } finally {
    evaluator.readSecret = secrets.size > 0
  }
}
