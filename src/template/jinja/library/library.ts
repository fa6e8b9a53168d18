import type { Chance } from '../../../shared/moment.js'
import type { Method } from '../python/signature.js'
import type { Kwargs, PyValue } from '../python/values.js'
import type { Syntax } from '../syntax/syntax.js'

/** What filters and globals may know about the render that calls them. */
export interface Environment {
  syntax: Syntax
  autoescape: boolean
  host: { chance: Chance }
  /** Gives undefined if there is no filter or test of that name. */
  find: (kind: 'filter' | 'test', name: string) => Filter | undefined
}

/** A filter or a test. */
export type Filter = (value: PyValue, args: PyValue[], kwargs: Kwargs, environment: Environment) => PyValue

export interface Library {
  filter: Map<string, Filter>
  test?: Map<string, Filter>
  /** Each is a function, which gets the environment in place of a value before the dot. */
  globals?: Map<string, Method<Environment>>
}

/** For a filter that needs the environment. */
export function inEnvironment(make: (environment: Environment) => Method<PyValue>): Filter {
  return (value, args, kwargs, environment) => make(environment)(value, args, kwargs)
}
