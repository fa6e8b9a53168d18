import { EARLIER_VALUES } from '../../spec/code.js'
import type { Group } from '../../spec/model.js'
import type { GivenValues } from '../../spec/read-value.js'
import type { Value, Values } from '../../spec/value.js'
import { fromValue } from '../../spec/yaml/node.js'
import type { Generation } from '../record/generation.js'
import { answersIn } from './answers-file.js'

/** The facts that a template of another tool may ask a record for. With `isMoved`, not where it came from. */
export function factsFor({ here = {}, vars }: Generation, group: Group, isMoved = false): Values {
  const { _src_path, _template, ...others } = here
  const saved = [...vars].flatMap(([name, { value }]): [string, Value][] =>
    value === undefined ? [] : [[name, value]],
  )
  return {
    ...(isMoved ? others : here),
    [EARLIER_VALUES]: undeclared([...Object.entries(Object(here[EARLIER_VALUES]) as Values), ...saved], group),
  }
}

export function undeclared(values: [string, Value][], { vars }: Group): Values {
  return Object.fromEntries(values.filter(([name]) => !vars.some((variable) => variable.name === name)))
}

/** No record has these, but the answers file does, and so nobody needs to pass them. */
export function secretsOnFile(root: string, { answers }: Generation, { vars }: Group): GivenValues {
  const secrets = vars.filter(({ secret }) => secret)
  const values = answers && secrets.length > 0 ? answersIn(root, answers.file)?.values : undefined
  const known = secrets.filter(({ name }) => values?.has(name))
  return new Map(known.map(({ name }) => [name, { node: fromValue(values?.get(name) ?? null), isSettled: true }]))
}
