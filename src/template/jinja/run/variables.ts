import { suggest } from '../../../shared/suggest.js'
import { Namespace } from '../library/globals.js'
import { findGlobal } from '../library/libraries.js'
import { fail } from '../python/fault.js'
import { unpack } from '../python/sequences.js'
import { type PyValue, Undefined } from '../python/values.js'
import type { Target } from '../syntax/nodes.js'
import type { Frame, Scope } from './frame.js'

export function lookUp(frame: Frame, name: string): PyValue {
  const value = find(frame, name)
  return value === undefined ? new Undefined(frame.run.syntax.undefined, () => explainAbsence(frame, name)) : value
}

export function assign(frame: Frame, target: Target, value: PyValue): void {
  if (target.kind === 'name') define(frame, target.name, value)
  else if (target.kind === 'tuple') {
    const values = unpack(value, target.items.length)
    for (const [index, item] of target.items.entries()) assign(frame, item, values[index] as PyValue)
  } else {
    const owner = lookUp(frame, target.owner)
    if (!(owner instanceof Namespace)) {
      fail(`"${target.owner}" is not a namespace`, { hint: 'make it with namespace(), or call update() on a dict' })
    }
    owner.members.set(target.name, value)
  }
}

/** What is set at the top level is also seen by blocks, and can be imported. */
export function define({ scope, context, top }: Frame, name: string, value: PyValue, isExported = true): void {
  scope.variables.set(name, value)
  if (!top) return
  context.scope.variables.set(name, value)
  if (isExported && !name.startsWith('_')) context.exported.add(name)
  else context.exported.delete(name)
}

/** The variables as they are now, in one scope that later assignments leave alone. */
export function snapshot({ variables, parent }: Scope): Scope {
  return { variables: new Map([...(parent ? snapshot(parent).variables : []), ...variables]) }
}

function find({ run, context, scope: innermost }: Frame, name: string): PyValue | undefined {
  let isOwn = true
  let isDeclared = false
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    isOwn &&= scope !== context.scope
    if (!isOwn && isDeclared) return undefined
    const value = scope.variables.get(name)
    if (value !== undefined) return value
    isDeclared ||= isOwn && scope.declared?.has(name) === true
  }
  const given = context.seesHost ? run.host.lookup(name) : undefined
  return given === undefined ? findGlobal(run, name) : given
}

function explainAbsence({ run, scope, context }: Frame, name: string): { message: string; hint: string } {
  const given = run.host.names()
  const hint =
    !context.seesHost && given.includes(name)
      ? 'import this template "with context"'
      : suggest(
          name,
          [...snapshot(scope).variables.keys(), ...given],
          'test it with "is defined", or give it a default',
        )
  return { message: `"${name}" is undefined`, hint }
}
