import { absent, attributeOf } from '../../python/attributes.js'
import { isTruthy } from '../../python/compare.js'
import { fail } from '../../python/fault.js'
import { account } from '../../python/memory.js'
import { Lazy } from '../../python/objects/iterators.js'
import { iterate } from '../../python/sequences.js'
import { bind, needText, takes } from '../../python/signature.js'
import { type Kwargs, type PyValue, Undefined } from '../../python/values.js'
import type { Environment, Filter } from '../library.js'
import { type Getter, getterOf } from './keys.js'

export const SELECTING_FILTERS: Record<string, Filter> = {
  map: (value, args, kwargs, environment) => new Lazy(mapped(value, args, kwargs, environment)),
  select: selecting(true, false),
  reject: selecting(false, false),
  selectattr: selecting(true, true),
  rejectattr: selecting(false, true),
  attr: takes('name', (owner, name) => {
    if (owner instanceof Undefined) return owner.fail()
    const found = attributeOf(owner, needText(name))
    return found === undefined ? absent(owner, name) : found
  }),
}

function* mapped(value: PyValue, args: PyValue[], kwargs: Kwargs, environment: Environment): Iterable<PyValue> {
  if (!isTruthy(value)) return
  const [attribute = null, fallback] = args.length === 0 ? bind('attribute default?', args, kwargs) : []
  const change = args.length === 0 ? getterOf(attribute, fallback) : calling('filter', args, kwargs, environment)
  for (const item of iterate(value)) yield account(change(item))
}

function selecting(keeps: boolean, isByAttribute: boolean): Filter {
  function* selected(value: PyValue, args: PyValue[], kwargs: Kwargs, environment: Environment): Iterable<PyValue> {
    if (!isTruthy(value)) return
    if (isByAttribute && args.length === 0) fail('the name of an attribute is missing')
    const get = getterOf(isByAttribute ? (args[0] as PyValue) : null)
    const rest = args.slice(isByAttribute ? 1 : 0)
    const test = rest.length === 0 ? isTruthy : calling('test', rest, kwargs, environment)
    for (const item of iterate(value)) if (isTruthy(test(get(item))) === keeps) yield item
  }
  return (value, args, kwargs, environment) => new Lazy(selected(value, args, kwargs, environment))
}

/** The filter or test that the first argument names, given the other arguments. */
function calling(
  kind: 'filter' | 'test',
  [name = null, ...args]: PyValue[],
  kwargs: Kwargs,
  environment: Environment,
): Getter {
  return (item) => {
    const usable = environment.find(kind, needText(name)) ?? fail(`unknown ${kind}`, { quote: `"${needText(name)}"` })
    return usable(item, args, kwargs, environment)
  }
}
