import { readVar } from '../../scope.js'
import type { Context } from '../../template.js'
import { type Budget, ITEM } from './budget.js'
import { asData, type Data } from './data.js'
import { handOver } from './hand-over.js'

/** What all the frames of one running template share. */
export interface Run {
  context: Context
  budget: Budget
  /** Prints the nth stretch of text and output tags. */
  print: (stretch: number, frame: Frame) => void
}

export type Evaluate = (frame: Frame) => Data

/** Stands for a name above its declaration, where reading it is an error. */
const TOO_EARLY = Symbol()

/** The names of one block. Around the outermost are the vars, and around those the helpers. */
export class Frame {
  constructor(
    readonly run: Run,
    private readonly names?: Map<string, Data | typeof TOO_EARLY>,
    private readonly outer?: Frame,
  ) {}

  /** A frame inside this one, for a block that declares these names. */
  enter(declared: string[]): Frame {
    this.run.budget.spend(ITEM * (declared.length + 1))
    if (declared.length === 0) return this
    const names = new Map<string, typeof TOO_EARLY>()
    for (const name of declared) names.set(name, TOO_EARLY)
    return new Frame(this.run, names, this)
  }

  define(name: string, value: Data): void {
    this.names?.set(name, value)
  }

  /** Whether a declaration or a var hides what the name would mean otherwise. */
  hides(name: string): boolean {
    return this.outer ? this.names?.has(name) || this.outer.hides(name) : this.run.context.scope.values.has(name)
  }

  read(name: string): Data {
    if (!this.outer) return this.hides(name) || name === 'undefined' ? this.readVar(name) : handOver()
    if (!this.names?.has(name)) return this.outer.read(name)
    const value = this.names.get(name)
    return value === TOO_EARLY ? handOver() : value
  }

  /** `it[name]`. A secret that is out of scope is not read. */
  readVar(name: string): Data {
    const { context } = this.run
    return context.scope.values.has(name) ? asData(readVar(context, name)) : undefined
  }
}
