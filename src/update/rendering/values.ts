import { isDeepStrictEqual } from 'node:util'
import type { PlanOrigin } from '../../render/plan/plan.js'
import { collect, TplError } from '../../shared/errors.js'
import { formatArgumentValue } from '../../spec/arguments.js'
import type { Group, Var } from '../../spec/model.js'
import { type Given, type GivenValues, noLongerAllowed, readValue } from '../../spec/read-value.js'
import { hasTags } from '../../spec/tags.js'
import type { Value } from '../../spec/value.js'
import { fromValue, scalarsIn, toValue } from '../../spec/yaml/node.js'
import type { Generation, SavedVar } from '../record/generation.js'

/** A generation's values, brought over to the vars that its group has now. */
export interface Carried {
  /** The saved values and the user's new ones. */
  given: GivenValues
  /** The user's new ones alone. */
  changed: GivenValues
  /** What the record has for each var, under whichever name. */
  saved: Map<string, SavedVar & { name: string }>
  /** Secrets that had a value or need one, and were not given. */
  secrets: Set<Var>
  /** What someone gave, and no var takes any more. */
  lost: [string, SavedVar][]
  gained: Var[]
}

export function carryValues({ vars, isFormat1 }: Generation, group: Group, changed: GivenValues): Carried {
  const carried: Carried = { given: new Map(), changed, saved: new Map(), secrets: new Set(), lost: [], gained: [] }
  const unclaimed = new Map(vars)
  for (const variable of group.vars) {
    const names = [variable.name, ...(variable.was ?? [])]
    const name = names.find((one) => isChosen(vars.get(one))) ?? names.find((one) => vars.has(one))
    const saved = name === undefined ? undefined : vars.get(name)
    if (name) unclaimed.delete(name)
    if (name && saved) carried.saved.set(variable.name, { ...saved, name })
    // Format 1 does not list secrets.
    else if (!isFormat1 || !variable.secret) carried.gained.push(variable)
    const given = changed.get(variable.name) ?? (saved && savedValue(variable, saved, name !== variable.name))
    if (given) carried.given.set(variable.name, given)
    else if (variable.secret && (variable.required || saved?.state === 'secret' || isFormat1))
      carried.secrets.add(variable)
  }
  carried.lost = [...unclaimed].filter(([, saved]) => isChosen(saved))
  return carried
}

function isChosen(saved: SavedVar | undefined): boolean {
  return saved !== undefined && saved.state !== 'default' && saved.state !== 'unset'
}

/** A var that goes while another comes may be one var under a new name, which only a person can tell. */
export function mayBeRenamed(
  { lost, gained, changed }: Carried,
  isActive: (variable: Var) => boolean,
): TplError | undefined {
  const candidates = gained.filter(isActive)
  const isLostValue = (given: Given): boolean =>
    lost.some(([, { value }]) => JSON.stringify(value) === JSON.stringify(toValue(given.node)))
  // A required var has to be passed in any case, so that alone says nothing about the others.
  const settled = gained.filter(({ name, required }) => {
    const given = changed.get(name)
    return given && (!required || isLostValue(given))
  })
  const open = candidates.filter(({ name }) => !changed.has(name)).map(({ name }) => name)
  if (settled.length >= lost.length || open.length === 0) return undefined
  const only = lost.length === 1 && open.length === 1 ? lost[0]?.[1].value : undefined
  const pass = open.map((name) => `${name}=${only === undefined ? '…' : formatArgumentValue(only)}`).join(' or ')
  const message = `the group has dropped ${lost.map(shown).join(', ')} and gained ${open.join(', ')}, which may be a new name for it`
  return new TplError('missing-value', message, {
    hint: `nothing was changed; pass ${pass}${candidates[0]?.logic ? '' : `, or have the group's author add "was: [${lost[0]?.[0]}]" to the new var`}`,
  })
}

/** The vars as the record will have them. `carried` is missing on the first run. */
export function savedVars(group: Group, origin: PlanOrigin, carried?: Carried): Generation['vars'] {
  const { values, defaulted, inactive, secrets } = origin
  const stateOf = ({ name }: Var): SavedVar => {
    if (!Object.hasOwn(values, name)) return { state: secrets.has(name) ? 'secret' : 'unset' }
    const saved = carried?.saved.get(name)
    const isKept =
      !carried?.changed.has(name) &&
      saved?.state === 'default' &&
      isDeepStrictEqual(plain(saved.value), plain(values[name]))
    const isDefault = defaulted.includes(name) || (isKept && !keepsDraw(saved.name, name, group))
    return { state: isDefault ? 'default' : inactive.has(name) ? 'forced' : 'given', value: values[name] }
  }
  return new Map(group.vars.map((variable) => [variable.name, stateOf(variable)]))
}

/** What becomes of saved values without the user having asked for it. A value for a whole fleet may not be meant for all. */
export function valueNotes(carried: Carried, now: Generation['vars'], isFleet = false): string[] {
  const { saved, lost, changed } = carried
  const notes = [
    ...lost.map((one) => `the group no longer has ${shown(one)}`),
    ...newlySecret(carried, now).map(
      (name) => `${name} is now a secret, but earlier records in version control have its value: replace it`,
    ),
  ]
  for (const [name, before] of saved) {
    const after = now.get(name)
    const isReplaced = changed.has(name) && after && !isDeepStrictEqual(plain(before.value), plain(after.value))
    if (isFleet && isReplaced && before.state === 'given') {
      notes.push(`${shown([name, after])} takes the place of this project's own ${shown([before.name, before])}`)
    }
    if (changed.has(name) || before.state === 'unset') continue
    const state = after?.state
    if (before.state === 'given' && (state === 'default' || state === 'unset')) {
      notes.push(`${shown([name, before])} is let go, as its "when" is now false`)
    } else if (before.name !== name) notes.push(`${shown([before.name, before])} is now called ${name}`)
  }
  return notes
}

export function newlySecret({ saved }: Carried, now: Generation['vars']): string[] {
  return [...saved].flatMap(([name, { value }]) => (value && now.get(name)?.state === 'secret' ? name : []))
}

function savedValue(variable: Var, { state, value }: SavedVar, isRenamed: boolean): Given | undefined {
  const { name } = variable
  const hint = `pass ${name}=…`
  if (state === 'secret' && !variable.secret) {
    const problem = new TplError('missing-value', `"${name}" was a secret, so its value was never saved`, { hint })
    return { node: fromValue(''), isSaved: true, problem }
  }
  // As in the tool that it was written for, every answer stays.
  if (value !== undefined && variable.logic)
    return { node: fromValue(value), isSaved: state !== 'forced', isSettled: true }
  if (value === undefined || (state === 'default' && followsDefault(variable, value, isRenamed))) return undefined
  const given = { node: fromValue(value), isSaved: state !== 'forced', isSettled: true }
  const problems: TplError[] = []
  collect(problems, () => readValue(variable, given))
  if (problems[0]?.code !== 'invalid-value') return given
  return { ...given, isSaved: true, problem: noLongerAllowed(variable, problems[0]) }
}

/** A computed default follows the vars that it is made from. A fixed one was in effect chosen, and stays. */
function followsDefault(variable: Var, saved: Value, isRenamed: boolean): boolean {
  if (isRenamed && isDrawn(variable)) return false
  return (
    scalarsIn(variable.defaultNode).some(({ text }) => hasTags(text)) ||
    isDeepStrictEqual(plain(variable.default), saved)
  )
}

/** Random numbers go by the var's name, so under a new name a drawn default is kept as if it had been given. */
function keepsDraw(before: string, name: string, { vars }: Group): boolean {
  return before !== name && vars.some((variable) => variable.name === name && isDrawn(variable))
}

function isDrawn({ defaultNode }: Var): boolean {
  return scalarsIn(defaultNode).some(({ text }) => hasTags(text) && /\b(?:uuid|random)\(/.test(text))
}

/** As a record has it: mappings in specs have no prototype. */
export function plain(value: unknown): unknown {
  return value === undefined ? undefined : JSON.parse(JSON.stringify(value))
}

function shown([name, { value }]: [string, SavedVar]): string {
  return value === undefined ? name : `${name}=${formatArgumentValue(value)}`
}
