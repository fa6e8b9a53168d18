import type { Group, Value } from '../spec/model.js'

/** The names that template code can see. */
export interface Scope {
  group: Group
  /** A var whose `when` is false and that has no default is here as `undefined`. */
  values: Map<string, Value | undefined>
  /** Secret vars, and those computed from one. */
  secrets: Set<string>
}

export function emptyScope(group: Group): Scope {
  return { group, values: new Map(), secrets: new Set() }
}

export function extendScope(scope: Scope, values: Iterable<[string, Value | undefined]>, areSecret: boolean): Scope {
  const extended = { group: scope.group, values: new Map(scope.values), secrets: new Set(scope.secrets) }
  for (const [name, value] of values) {
    extended.values.set(name, value)
    if (areSecret) extended.secrets.add(name)
    else extended.secrets.delete(name)
  }
  return extended
}

/** What a template with these scopes may see. */
export function narrowScope(scope: Scope, scopes: string[] = []): Scope {
  const hidden = scope.group.vars.filter(
    (variable) => variable.scopes?.length && !variable.scopes.some((one) => one === '$all' || scopes.includes(one)),
  )
  if (hidden.length === 0) return scope
  const values = new Map(scope.values)
  for (const { name } of hidden) values.delete(name)
  return { ...scope, values }
}
