import { suggest } from '../shared/suggest.js'
import type { Site } from '../spec/code.js'
import type { Group } from '../spec/model.js'
import type { Value } from '../spec/value.js'
import { HELPERS } from './helpers.js'

/** The names that template code can see. */
export interface Scope {
  group: Group
  /** A var whose `when` is false and that has no default is here as `undefined`. */
  values: Map<string, Value | undefined>
  /** Secret vars, and those computed from one. */
  secrets: Set<string>
  /** Gives `here` its facts. Only defaults and choices have it. */
  here?: ReadFact
  /** For the code of another tool's template. */
  site?: Site
}

export const FACTS = ['folder', 'user', 'email', 'dirs'] as const
export type ReadFact = (fact: (typeof FACTS)[number], folder?: string) => Value

export const NO_LOCALES =
  "templates have no locales: use date('DD.MM.YYYY') or toFixed(2), and a list of your own for names"

export function emptyScope(group: Group, site?: Site): Scope {
  return { group, site, values: new Map(), secrets: new Set() }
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

/** A var's value, for a running template. */
export function readVar({ scope, onSecret }: { scope: Scope; onSecret: () => void }, name: string): Value | undefined {
  if (scope.secrets.has(name)) onSecret()
  return scope.values.get(name)
}

export function unknownNameHint(name: string, { group, values }: Scope): string {
  const declared = group.vars.find((variable) => variable.name === name)
  if (declared?.scopes) return `it is visible only in templates with the scope ${declared.scopes.join(' or ')}`
  if (declared) return 'a var can use only the vars declared before it'
  if (name === 'here') return 'only defaults and choices can read here: give a var a default such as "${here.folder}"'
  if (name === 'Intl') return NO_LOCALES
  const otherwise = group.spec.text
    ? 'declare it under vars: or with const; if it is text, put it in quotes'
    : `pass ${name}=…`
  return suggest(name, [...values.keys(), ...HELPERS.keys()], otherwise)
}
