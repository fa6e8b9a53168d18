import type { Plan } from '../../render/plan/plan.js'
import type { Group } from '../../spec/model.js'
import type { GivenValues } from '../../spec/read-value.js'
import type { Value } from '../../spec/value.js'
import { fromValue, toValue } from '../../spec/yaml/node.js'
import type { Generation } from '../record/generation.js'
import { DISGUISE } from '../rendering/disguise.js'
import { answersIn } from './answers-file.js'

interface AnswerSources {
  group: Group
  /** The file's answers. Those that may hold a secret are taken out. */
  given: GivenValues
  earlier?: Generation
  onNote?: (note: string) => void
}

/**
 * An answers file leaves out the secret questions, but may have a secret inside another answer.
 *
 * Renders once, with disguises, to find the answers that may hold a secret. One that is just its default is computed
 * again. Any other becomes a secret in the group that this returns.
 */
export async function withoutSecretAnswers(
  { group, given, earlier, onNote }: AnswerSources,
  render: (given: GivenValues) => Promise<Plan>,
): Promise<Group> {
  if (!group.vars.some(({ secret }) => secret)) return group
  const defaults = new Map<string, Value | undefined>()
  const watched: GivenValues = new Map()
  for (const [name, one] of given) watched.set(name, { ...one, onDerived: (value) => defaults.set(name, value) })
  const { mixed = [] } = (await render(watched)).origin ?? {}
  const secrets = new Set<string>()
  for (const [name, { node }] of [...given].filter(([one]) => defaults.has(one))) {
    const answer = toValue(node)
    // A yes or no has no room for a secret.
    if (typeof answer === 'boolean') continue
    if (!fits(answer, defaults.get(name))) secrets.add(name)
    given.delete(name)
  }
  for (const name of mixed.filter((one) => !defaults.has(one))) {
    const value = earlier?.vars.get(name)?.value
    if (value !== undefined) given.set(name, { node: fromValue(value), isSaved: true, isSettled: true })
    else if (given.delete(name))
      onNote?.(`the template has put a secret into the answer ${name}, so its default is taken`)
  }
  return withSecrets(group, (name) => secrets.has(name))
}

/** The answers that a takeover found to be secrets stay so, for as long as the answers file has them. */
export function withRecordedSecrets(group: Group, { answers, vars }: Generation, root: string): Group {
  const isOnFile = (name: string): boolean => !!answers && !!answersIn(root, answers.file)?.values.has(name)
  return withSecrets(group, (name) => vars.get(name)?.state === 'secret' && isOnFile(name))
}

function withSecrets(group: Group, isSecret: (name: string) => boolean): Group {
  const vars = group.vars.map((one) => (!one.secret && isSecret(one.name) ? { ...one, secret: true } : one))
  return { ...group, vars }
}

/** Whether an answer is its default, with any text in the place of each disguise. */
function fits(answer: Value, ownDefault: Value | undefined): boolean {
  const text = JSON.stringify(answer)
  const [first = '', ...rest] = (JSON.stringify(ownDefault) ?? '').split(DISGUISE)
  const last = rest.pop()
  if (last === undefined) return text === first
  const end = rest.reduce(
    (at, part) => (text.includes(part, at) ? text.indexOf(part, at) + part.length : Infinity),
    first.length,
  )
  return text.startsWith(first) && text.endsWith(last) && end <= text.length - last.length
}
