import { spend } from '../../../shared/memory.js'
import { fail } from './fault.js'

/** An int is a number while that is exact, and a bigint only beyond. An array is a list. */
export type PyValue =
  null | boolean | number | bigint | string | Float | Markup | PyValue[] | Tuple | Dict | Undefined | Instance

export type Kwargs = Map<string, PyValue>
export type Entry = [key: PyValue, value: PyValue]

/** Tuples that share their parts can be far larger spelled out than in memory. */
const LONGEST_TUPLE_KEY = 1_000_000

export class Float {
  constructor(readonly value: number) {}
}

/** A string that is safe in HTML. It escapes whatever is joined to it. */
export class Markup {
  constructor(readonly text: string) {}
}

export class Tuple {
  constructor(
    readonly items: PyValue[],
    /** The names of the items, for a named tuple. */
    readonly fields?: string[],
  ) {}
}

export class Dict {
  /** `OrderedDict` changes only how it is printed. */
  typeName: 'dict' | 'OrderedDict' = 'dict'
  private readonly byKey = new Map<unknown, Entry>()

  constructor(entries: Iterable<readonly [PyValue, PyValue]> = []) {
    for (const [key, value] of entries) this.set(key, value)
  }

  get size(): number {
    return this.byKey.size
  }

  get(key: PyValue): PyValue | undefined {
    return this.byKey.get(hashKey(key))?.[1]
  }

  set(key: PyValue, value: PyValue): this {
    spend()
    const hash = hashKey(key)
    const old = this.byKey.get(hash)
    this.byKey.set(hash, [old ? old[0] : key, value])
    return this
  }

  has(key: PyValue): boolean {
    return this.byKey.has(hashKey(key))
  }

  delete(key: PyValue): boolean {
    return this.byKey.delete(hashKey(key))
  }

  clear(): void {
    this.byKey.clear()
  }

  keys(): PyValue[] {
    return this.entries().map(([key]) => key)
  }

  values(): PyValue[] {
    return this.entries().map(([, value]) => value)
  }

  entries(): Entry[] {
    return [...this.byKey.values()]
  }
}

export type UndefinedMode = 'strict' | 'lenient'

/** Why a value is missing. It is worked out only if the value is used. */
export interface Absence {
  message: string
  hint?: string
  quote?: string
}

export class Undefined {
  constructor(
    readonly mode: UndefinedMode = 'strict',
    readonly explain: () => Absence = () => ({ message: 'the value is undefined' }),
  ) {}

  fail(): never {
    const { message, hint = 'test it with "is defined", or give it a default', quote } = this.explain()
    return fail(message, { hint, quote, isUndefined: true })
  }

  /** Gives `result`, for a use that only the mode `strict` forbids. */
  unlessStrict<T>(result: T): T {
    return this.mode === 'strict' ? this.fail() : result
  }
}

/** A value of any other type. A template can do with it only what these methods offer. */
export abstract class Instance {
  abstract readonly typeName: string

  attribute?(name: string): PyValue | undefined
  item?(key: PyValue): PyValue | undefined
  iterate?(): Iterable<PyValue>
  size?(): number
  call?(args: PyValue[], kwargs: Kwargs): PyValue
  /** What it is compared and hashed by, among values of its type. Without it, it equals only itself. */
  comparable?(): PyValue
  /** Gives undefined if the operator does not apply. */
  operate?(operator: string, other: PyValue, isOnRight: boolean): PyValue | undefined
  format?(spec: string): string
  isTruthy?(): boolean

  repr(): string {
    const hint = this.call ? 'call it, with ()' : this.iterate ? 'add "| list" or "| join"' : 'print an attribute of it'
    return fail(`a value of type ${this.typeName} cannot be printed`, { hint })
  }

  str(): string {
    return this.repr()
  }
}

export function typeName(value: PyValue): string {
  if (value === null) return 'NoneType'
  if (typeof value === 'string') return 'str'
  if (typeof value === 'boolean') return 'bool'
  if (typeof value !== 'object') return 'int'
  if (Array.isArray(value)) return 'list'
  if (value instanceof Float) return 'float'
  if (value instanceof Markup) return 'Markup'
  if (value instanceof Tuple) return 'tuple'
  return value instanceof Undefined ? 'Undefined' : value.typeName
}

/** The characters of a str, which a Markup is too. */
export function textOf(value: PyValue | undefined): string | undefined {
  if (typeof value === 'string') return value
  return value instanceof Markup ? value.text : undefined
}

/** The items of a list or tuple. */
export function itemsOf(value: PyValue | undefined): PyValue[] | undefined {
  if (Array.isArray(value)) return value
  return value instanceof Tuple ? value.items : undefined
}

/** The same for values that Python holds equal, such as 1, 1.0 and True. A leading NUL marks an encoded key. */
export function hashKey(value: PyValue): unknown {
  if (typeof value === 'string') return value.charCodeAt(0) === 0 ? `\0${value}` : value
  if (typeof value === 'boolean') return Number(value)
  if (value === null || typeof value !== 'object') return value
  if (value instanceof Markup) return hashKey(value.text)
  if (value instanceof Float) {
    return Number.isInteger(value.value) && !Number.isSafeInteger(value.value) ? BigInt(value.value) : value.value
  }
  if (value instanceof Tuple) return `\0(${value.items.reduce(addToKey, '')})`
  if (value instanceof Undefined) return value.unlessStrict('\0undefined')
  if (value instanceof Instance) return value.comparable ? `\0${value.typeName} ${spellKey(value.comparable())}` : value
  return fail(`a ${typeName(value)} cannot be a key`, { hint: 'use a string, a number or a tuple' })
}

function addToKey(start: string, item: PyValue): string {
  const key = `${start}${spellKey(item)},`
  return key.length > LONGEST_TUPLE_KEY ? fail('the tuple is too large to be a key') : key
}

function spellKey(value: PyValue): string {
  const key = hashKey(value)
  if (key instanceof Instance) fail(`a tuple that holds a ${key.typeName} cannot be a key`)
  return typeof key === 'string' ? `${key.length}:${key}` : String(key)
}
