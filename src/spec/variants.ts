import type { Group } from './model.js'
import { type GivenValues, readValue } from './read-value.js'

/** The template that the values pick, for a group that offers several; any other group as it is. */
export function chosenVariant(group: Group, given: GivenValues): Group {
  const variable = group.vars.at(-1)
  if (!group.foreign?.variant || !variable) return group
  const answer = given.get(variable.name)
  const chosen = group.foreign.variant(String(answer ? readValue(variable, answer) : variable.default))
  return chosenVariant({ ...chosen, name: group.name, origin: group.origin }, given)
}
