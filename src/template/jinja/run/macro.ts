import { suggest } from '../../../shared/suggest.js'
import { fail } from '../python/fault.js'
import { missing } from '../python/running.js'
import { tableOf } from '../python/signature.js'
import { Dict, Instance, type Kwargs, type PyValue, Tuple } from '../python/values.js'
import type { MacroDefinition } from '../syntax/nodes.js'
import { evaluate } from './evaluate.js'
import { captured, type Frame, innerFrame } from './frame.js'

/** A macro, or the body of a `call`. It sees the variables of the place where it was written. */
export class Macro extends Instance {
  readonly typeName = 'Macro'

  constructor(
    private readonly definition: MacroDefinition,
    private readonly home: Frame,
  ) {
    super()
  }

  override call(args: PyValue[], kwargs: Kwargs): PyValue {
    const frame = innerFrame(this.home)
    return captured(frame.run, (output) => {
      bindArguments(this.definition, frame, args, new Map(kwargs))
      frame.run.execute(this.definition.body, frame, output)
    })
  }

  override attribute(name: string): PyValue | undefined {
    const { parameters, specials } = this.definition
    return tableOf<PyValue>({
      name: this.definition.name,
      arguments: new Tuple(parameters.map((parameter) => parameter.name)),
      catch_kwargs: specials.has('kwargs'),
      catch_varargs: specials.has('varargs'),
      caller: specials.has('caller'),
    }).get(name)
  }

  override repr(): string {
    return this.definition.name === 'caller' ? '<Macro anonymous>' : `<Macro '${this.definition.name}'>`
  }
}

function bindArguments(macro: MacroDefinition, frame: Frame, args: PyValue[], kwargs: Kwargs): void {
  const { parameters, specials } = macro
  const { variables } = frame.scope
  const take = (name: string): PyValue | undefined => {
    const value = kwargs.get(name)
    kwargs.delete(name)
    return value
  }
  const lacking = parameters.filter(({ name }, index) => {
    const value = index < args.length ? args[index] : take(name)
    variables.set(name, value === undefined ? missing(`parameter '${name}' was not provided`) : value)
    return value === undefined
  })
  if (specials.has('caller')) variables.set('caller', take('caller') ?? missing('the macro was not called with "call"'))
  if (specials.has('kwargs')) variables.set('kwargs', new Dict(kwargs))
  else for (const name of kwargs.keys()) rejectKeyword(macro, name)
  if (specials.has('varargs')) variables.set('varargs', new Tuple(args.slice(parameters.length)))
  else if (args.length > parameters.length) {
    fail(`too many arguments for "${macro.name}"`, { hint: `it takes at most ${parameters.length}` })
  }
  for (const { name, fallback } of lacking) if (fallback) variables.set(name, evaluate(fallback, frame))
}

function rejectKeyword(macro: MacroDefinition, name: string): never {
  if (name === 'caller') fail(`"${macro.name}" cannot be used with "call"`, { hint: 'have it print caller()' })
  const names = macro.parameters.map((parameter) => parameter.name)
  if (names.includes(name)) fail(`the argument "${name}" is given twice`, { hint: 'give it by place or by name' })
  return fail(`"${macro.name}" has no such argument`, { quote: name, hint: suggest(name, names) })
}
