import { suggest } from '../../../shared/suggest.js'
import { fail } from './fault.js'
import { intOf, numberOf, toDouble } from './numbers.js'
import { type Kwargs, type PyValue, textOf, typeName, Undefined } from './values.js'

/** A method, filter or test: `self` is the value before the dot, the bar or the "is". */
export type Method<Self> = (self: Self, args: PyValue[], kwargs: Kwargs) => PyValue

/**
 * Binds arguments as Python does. `parameters` names them, as in 'old new count?', where a question mark means
 * optional. One that is left out arrives as undefined, so `run` must give it a default.
 */
export function takes<Self = PyValue>(
  parameters: string,
  run: (self: Self, ...args: PyValue[]) => PyValue,
): Method<Self> {
  let fittingCount = -1
  return (self, args, kwargs) => {
    // Plain arguments need no second check, once that many have fitted.
    if (kwargs.size === 0 && args.length === fittingCount) return run(self, ...args)
    const bound = bind(parameters, args, kwargs)
    if (kwargs.size === 0) fittingCount = args.length
    return run(self, ...bound)
  }
}

export function bind(parameters: string, args: PyValue[], kwargs: Kwargs): PyValue[] {
  const declared = parameters === '' ? [] : parameters.split(' ')
  const usage = (): string => (declared.length === 0 ? 'it takes no arguments' : `it takes: ${declared.join(', ')}`)
  if (args.length > declared.length) fail('too many arguments', { hint: usage() })
  const bound = [...args]
  for (const [name, value] of kwargs) {
    const names = declared.map((one) => one.replace('?', ''))
    const index = names.indexOf(name)
    if (index === -1) fail('no such argument', { quote: name, hint: suggest(name, names, usage()) })
    if (index < args.length) fail(`the argument "${name}" is given twice`, { hint: usage() })
    bound[index] = value
  }
  const lacking = declared.find((name, index) => bound[index] === undefined && !name.endsWith('?'))
  return lacking === undefined ? bound : fail(`the argument "${lacking}" is missing`, { hint: usage() })
}

/** Templates look names up only in Maps, where JavaScript's own properties cannot be found. */
export function tableOf<T>(members: Record<string, T>): Map<string, T> {
  return new Map(Object.entries(members))
}

export function needText(value: PyValue): string {
  return textOf(value) ?? wrongType('a string', value, 'add "| string"')
}

/** For counts and positions, where digits beyond 2^53 make no difference. */
export function needInt(value: PyValue): number {
  return Number(intOf(value) ?? wrongType('an int', value, 'add "| int"'))
}

export function needNumber(value: PyValue): number {
  return toDouble(numberOf(value) ?? wrongType('a number', value, 'add "| float"'))
}

export function wrongType(expected: string, value: PyValue, hint?: string): never {
  if (value instanceof Undefined) value.fail()
  return fail(`expected ${expected}, but got ${typeName(value)}`, { hint })
}
