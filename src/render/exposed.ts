import { type Spot, TplError } from '../shared/errors.js'
import type { Value, Values } from '../spec/value.js'

/** A secret's value that was not typed for it, but came from its default or a `$with`. */
export interface DerivedSecret {
  name: string
  value: Value
  at: Spot
  isPassedOn?: boolean
}

/** A secret that is the same as a plain var's value, which a record holds for all to read. */
export interface Exposure {
  problem: TplError
  /** Whoever gave the value takes it for a secret, so it must not be recorded. */
  isPassedOn: boolean
}

/** `chosen` has the plain values that were given or drawn: the others can be read in the spec anyway. */
export function findExposures(secrets: DerivedSecret[], chosen: Values): Exposure[] {
  return secrets.flatMap(({ name, value, at, isPassedOn = false }) => {
    const plain = Object.keys(chosen).find((one) => value !== '' && chosen[one] === value)
    if (plain === undefined || typeof value !== 'string') return []
    const message = `the secret "${name}" is the value of "${plain}", which a tracking record holds in clear`
    return {
      isPassedOn,
      problem: new TplError('invalid-spec', message, { at, hint: `give ${plain} "secret: true" too` }),
    }
  })
}
