import { equals } from '../python/compare.js'
import { fail } from '../python/fault.js'
import { reserveItems, spend } from '../python/memory.js'
import { PyFunction } from '../python/objects/host-objects.js'
import { missing } from '../python/running.js'
import { bind, tableOf } from '../python/signature.js'
import { Instance, type Kwargs, type PyValue } from '../python/values.js'

/** The variable `loop`. It reads ahead only as far as the template asks it to. */
export class Loop extends Instance {
  readonly typeName = 'LoopContext'
  index = -1
  current: PyValue = null
  previous: PyValue = null
  lastChanged?: PyValue[]
  private ahead: PyValue[] = []
  private taken = 0

  constructor(
    private readonly items: Iterator<PyValue>,
    readonly depth: number,
    private readonly recurse?: (children: PyValue) => PyValue,
  ) {
    super()
  }

  advance(): boolean {
    const next = this.peek()
    if (next === undefined) return false
    if (++this.taken === this.ahead.length) {
      this.ahead = []
      this.taken = 0
    }
    this.previous = this.current
    this.current = next
    this.index++
    return true
  }

  peek(): PyValue | undefined {
    if (this.ahead.length === 0) this.readAhead()
    return this.ahead[this.taken]
  }

  override size(): number {
    while (this.readAhead()) spend()
    return this.index + 1 + this.ahead.length - this.taken
  }

  override attribute(name: string): PyValue | undefined {
    return ATTRIBUTES.get(name)?.(this)
  }

  override call(args: PyValue[], kwargs: Kwargs): PyValue {
    if (!this.recurse) fail('this loop cannot be called', { hint: 'add "recursive" to its "for"' })
    return this.recurse(bind('iterable', args, kwargs)[0] as PyValue)
  }

  override repr(): string {
    return `<LoopContext ${this.index + 1}/${this.size()}>`
  }

  private readAhead(): boolean {
    const next = this.items.next()
    if (!next.done) reserveItems(this.ahead.push(next.value))
    return !next.done
  }
}

const ATTRIBUTES = tableOf<(loop: Loop) => PyValue>({
  index: (loop) => loop.index + 1,
  index0: (loop) => loop.index,
  revindex: (loop) => loop.size() - loop.index,
  revindex0: (loop) => loop.size() - loop.index - 1,
  first: (loop) => loop.index === 0,
  last: (loop) => loop.peek() === undefined,
  length: (loop) => loop.size(),
  depth: (loop) => loop.depth + 1,
  depth0: (loop) => loop.depth,
  previtem: (loop) => (loop.index === 0 ? missing('there is no previous item') : loop.previous),
  nextitem: (loop) => (loop.peek() === undefined ? missing('there is no next item') : (loop.peek() as PyValue)),
  cycle: (loop) =>
    new PyFunction('cycle', (args) =>
      args.length > 0 ? (args[loop.index % args.length] as PyValue) : fail('there is nothing to cycle through'),
    ),
  changed: (loop) =>
    new PyFunction('changed', (args) => {
      const isSame = loop.lastChanged !== undefined && equals(loop.lastChanged, args)
      loop.lastChanged = args
      return !isSame
    }),
})
