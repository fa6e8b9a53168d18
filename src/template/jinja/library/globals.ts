import { fail, refuse } from '../python/fault.js'
import { update } from '../python/methods/dict.js'
import { functionOf } from '../python/objects/host-objects.js'
import { Range } from '../python/objects/range.js'
import { repr } from '../python/print.js'
import { type Method, needInt, tableOf, takes } from '../python/signature.js'
import { Dict, Instance, type PyValue, Tuple } from '../python/values.js'
import type { Environment } from './library.js'

export const GLOBALS = tableOf<Method<Environment>>({
  range: takes('start stop? step?', (_, ...args) => range(args.map(needInt))),
  dict: (_, args, kwargs) => update(new Dict(), args, kwargs),
  namespace: (_, args, kwargs) => new Namespace(update(new Dict(), args, kwargs)),
  cycler: (_, items) => (items.length > 0 ? new Cycler(items) : fail('there is nothing to cycle through')),
  joiner: takes('sep?', (_, separator = ', ') => {
    let calls = 0
    return functionOf('joiner', '', () => (calls++ === 0 ? '' : separator))
  }),
  lipsum: () => refuse('lipsum', 'write the filler text into the template'),
})

/** The one kind of value whose attributes `set` can assign. */
export class Namespace extends Instance {
  readonly typeName = 'Namespace'

  constructor(readonly members: Dict) {
    super()
  }

  override attribute(name: string): PyValue | undefined {
    return this.members.get(name)
  }

  override repr(): string {
    return `<Namespace ${repr(this.members)}>`
  }
}

class Cycler extends Instance {
  readonly typeName = 'Cycler'
  private position = 0

  constructor(private readonly items: PyValue[]) {
    super()
  }

  override attribute(name: string): PyValue | undefined {
    const { items, position } = this
    if (name === 'next') return functionOf(name, '', () => items[this.position++ % items.length] as PyValue)
    if (name !== 'reset') return tableOf({ current: items[position % items.length], items: new Tuple(items) }).get(name)
    return functionOf(name, '', () => {
      this.position = 0
      return null
    })
  }
}

function range(bounds: number[]): Range {
  const [start = 0, stop = 0, step = 1] = bounds.length === 1 ? [0, ...bounds] : bounds
  if (step === 0) fail('the step of a range cannot be zero')
  if (![...bounds, stop - start].every(Number.isSafeInteger)) refuse('a range beyond 2^53', 'use smaller numbers')
  return new Range(start, stop, step)
}
