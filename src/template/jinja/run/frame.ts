import type { Spot } from '../../../shared/errors.js'
import type { Chance } from '../../../shared/moment.js'
import type { Environment } from '../library/library.js'
import { fail } from '../python/fault.js'
import { isWide, reserveText, spend } from '../python/memory.js'
import { setWatch, type Watch } from '../python/running.js'
import { type Dict, Markup, type PyValue } from '../python/values.js'
import type { Block, Parsed, Statement } from '../syntax/nodes.js'

/** About as deep as Python's own stack lets Jinja2 go. */
const MAX_CALL_DEPTH = 250

/** All that a running template can reach. */
export interface Host {
  /** A top-level name. Its value is shared, so a change that a template makes to it lasts. */
  lookup(name: string): PyValue | undefined
  /** For "did you mean". */
  names(): string[]
  /** For include, import, from and extends. Gives undefined if there is no such template. */
  load(name: string, at: Spot | undefined): Parsed | undefined
  chance: Chance
  maxLength: number
  /** Wraps each printed value that goes straight to the final output. */
  mark?: (printed: string) => string
  /** If so, an error does not quote values. */
  hasReadSecret(): boolean
  /** The value of a key was read. Printing or dumping a dict reads all of them. */
  onRead?(owner: Dict, key: string): void
  onYield?(name: string, items: PyValue[]): void
}

/** How a body ended, if not at its end. */
export type Jump = 'break' | 'continue' | undefined

/** One call of `render`. */
export interface Run extends Environment {
  host: Host
  watch: Watch
  /** Handed down, since the tags that have bodies are in files that `execute` imports. */
  execute: (body: Statement[], frame: Frame, output: Output) => Jump
  /** As the innermost running `autoescape` tag says. Filters and macro calls follow this, printing follows its frame. */
  autoescape: boolean
  depth: number
  /** Templates imported without context, which run only once. */
  modules: Map<string, PyValue>
  hasYielded?: boolean
}

export interface Scope {
  variables: Map<string, PyValue>
  parent?: Scope
  /** Names that are not looked for in the context, even before they are set here. */
  declared?: Set<string>
}

/** What a template shares with those that it extends. */
export interface Context {
  /** What blocks see: the variables set at the top level, over those of an including template. */
  scope: Scope
  seesHost: boolean
  /** Each block's versions, the most derived first. */
  blocks: Map<string, { block: Block; parsed: Parsed }[]>
  exported: Set<string>
}

/** Where a statement runs. */
export interface Frame {
  run: Run
  parsed: Parsed
  context: Context
  scope: Scope
  autoescape: boolean
  /** Only at the top level: the template that this one extends, once that is known. */
  top?: { parent?: Parsed }
}

export class Output {
  text = ''
  /** After `extends`, a template's own text is dropped. */
  isMuted = false
  private bytesPerCharacter = 1

  constructor(readonly mark?: (printed: string) => string) {}

  write(text: string): void {
    if (isWide(text)) this.bytesPerCharacter = 2
    reserveText((this.text.length + text.length) * this.bytesPerCharacter)
    spend()
    this.text += text
  }
}

export function newContext(parent: Scope | undefined, seesHost: boolean): Context {
  return { scope: newScope(parent), seesHost, blocks: new Map(), exported: new Set() }
}

export function newScope(parent: Scope | undefined): Scope {
  return { variables: new Map(), parent }
}

/** A frame whose assignments are gone when it ends. */
export function innerFrame({ run, parsed, context, scope, autoescape }: Frame): Frame {
  return { run, parsed, context, scope: newScope(scope), autoescape }
}

/** Notes the place of what runs next. It also takes the watch back, in case the host rendered something meanwhile. */
export function pointAt({ run, parsed }: Frame, offset: number): void {
  run.watch.spotOf = parsed.spotOf
  run.watch.offset = offset
  setWatch(run.watch)
}

/** Runs a macro, an included template or anything else that may lead back to itself. */
export function deeper<T>(run: Run, task: () => T): T {
  if (run.depth >= MAX_CALL_DEPTH) {
    fail(`macros and includes are nested over the limit of ${MAX_CALL_DEPTH}`, {
      hint: 'look for one that calls itself',
    })
  }
  const { spotOf, offset } = run.watch
  run.depth++
  const result = task()
  run.depth--
  run.watch.spotOf = spotOf
  run.watch.offset = offset
  return result
}

/** What `write` writes, as a value. */
export function captured(run: Run, write: (output: Output) => void): string | Markup {
  const output = new Output()
  deeper(run, () => write(output))
  return run.autoescape ? new Markup(output.text) : output.text
}
