import { type Spot, TplError } from '../shared/errors.js'
import { SHORTEST } from '../shared/secrets.js'
import type { Value, Values } from '../spec/value.js'

/** A secret's value that was not typed for it, but came from its default or a `$with`. */
export interface DerivedSecret {
  name: string
  value: Value
  at: Spot
  isPassedOn?: boolean
  /** Nothing secret or random went into it, so any plain value in it is all that there is to know. */
  isPlain?: boolean
}

/** A secret that is, or is made from, a plain var's value, which a record holds for all to read. */
export interface Exposure {
  problem: TplError
  /** Whoever gave the value takes it for a secret, so it must not be recorded. */
  isPassedOn: boolean
}

/** `chosen` has the plain values that were given or drawn: the others can be read in the spec anyway. */
export function findExposures(secrets: DerivedSecret[], chosen: Values): Exposure[] {
  return secrets.flatMap(({ name, value, at, isPassedOn = false, isPlain }) => {
    if (typeof value !== 'string' || value === '') return []
    const isPart = (part: Value | undefined): boolean =>
      isPlain === true && typeof part === 'string' && part.length >= SHORTEST && value.includes(part)
    const same = Object.keys(chosen).find((one) => chosen[one] === value)
    const plain = same ?? Object.keys(chosen).find((one) => isPart(chosen[one]))
    if (plain === undefined) return []
    const relation = same === undefined ? 'holds' : 'is'
    const message = `the secret "${name}" ${relation} the value of "${plain}", which a tracking record holds in clear`
    return {
      isPassedOn: isPassedOn && same !== undefined,
      problem: new TplError('invalid-spec', message, { at, hint: `give ${plain} "secret: true" too` }),
    }
  })
}
