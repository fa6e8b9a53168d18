import { refuse } from '../fault.js'
import { repr } from '../print.js'
import { readEntries } from '../running.js'
import { Dict, Instance, type PyValue, Tuple } from '../values.js'

/** What `map`, `select` and their like give. As in Python it is always true, has no length, and runs only once. */
export class Lazy extends Instance {
  readonly typeName = 'generator'
  private readonly iterator: Iterator<PyValue>

  constructor(items: Iterable<PyValue>) {
    super()
    this.iterator = items[Symbol.iterator]()
  }

  override iterate(): Iterable<PyValue> {
    // Without `return`, a loop that stops early leaves the rest for the next one.
    return { [Symbol.iterator]: () => ({ next: () => this.iterator.next() }) }
  }
}

/** What `keys()`, `values()` and `items()` give. It follows later changes to the dict. */
export class DictView extends Instance {
  readonly typeName: string

  constructor(
    private readonly dict: Dict,
    private readonly part: 'keys' | 'values' | 'items',
  ) {
    super()
    this.typeName = `${dict.typeName === 'dict' ? 'dict' : 'odict'}_${part}`
    // Keys and items compare as sets do.
    if (part === 'keys') this.comparable = () => new Dict(dict.keys().map((key) => [key, null]))
    if (part === 'items') this.comparable = () => dict
  }

  override iterate(): PyValue[] {
    if (this.part === 'keys') return this.dict.keys()
    return readEntries(this.dict).map(([key, value]) => (this.part === 'values' ? value : new Tuple([key, value])))
  }

  override size(): number {
    return this.dict.size
  }

  override operate(operator: string): undefined {
    if (operator === '-') refuse('a set, whose order differs from run to run in Python,', `use "| reject('in', …)"`)
  }

  override repr(): string {
    return `${this.typeName}(${repr(this.iterate())})`
  }
}
