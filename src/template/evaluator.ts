import { collect, TplError } from '../shared/errors.js'
import { MAX_TEMPLATE_BYTES, overLimit } from '../shared/limits.js'
import { drawHex, type Moment } from '../shared/moment.js'
import { isObject } from '../shared/stored.js'
import { hasTags, type Snippet, type Value } from '../spec/model.js'
import { type DirectContext, evaluateDirectly } from './eta/direct-route.js'
import { explainFailure, type Failure, toProgram } from './eta/to-javascript.js'
import { HELPERS } from './helpers.js'
import { findInclude, type LoadedTemplate, loadTemplate } from './load.js'
import { printAsPython } from './mako/mako.js'
import { extendScope, type Scope } from './scope.js'
import { parseExpression, parseSnippet, type Tag, type Template } from './snippets.js'
import { runningEngine, type Watched } from './steps.js'

const MAX_INCLUDE_DEPTH = 20
const MOST_CACHED = 200

interface Outcome {
  /** Printed values, and indexes of the template's own text. */
  pieces: (string | number | null)[]
  value?: Value
  failure?: Failure
}

/** Runs templates and expressions. Call it inside `runSteps`, which starts the engine and keeps the time. */
export class Evaluator implements Watched {
  /** Whether a secret has been read since `begin`. */
  readSecret = false
  /** The template that is running, or that ran last. */
  current?: Template
  /** Every template file that was read. */
  readonly filesRead = new Set<string>()
  private readonly cache = new Map<string, LoadedTemplate>()
  private stream = ''
  private draws = 0
  private includeDepth = 0

  constructor(
    readonly moment: Moment,
    private readonly route: 'fastest' | 'engine' = 'fastest',
  ) {}

  /** Starts the work on one var or node. `stream` names it, and picks its random numbers. */
  begin(stream: string): void {
    this.stream = stream
    this.draws = 0
    this.readSecret = false
  }

  load(file: string): LoadedTemplate {
    let loaded = this.cache.get(file)
    if (!loaded) {
      this.current = { parts: [], file, spotOf: () => undefined }
      loaded = loadTemplate(file)
      if (this.cache.size >= MOST_CACHED) this.cache.clear()
      this.cache.set(file, loaded)
      this.filesRead.add(file)
    }
    return loaded
  }

  /** Renders a name, a default, a target and the like. */
  fillSnippet(snippet: Snippet, scope: Scope): string {
    return hasTags(snippet.text) ? this.fill(parseSnippet(snippet, 'expressions'), scope) : snippet.text
  }

  /** `mark` stands in for each printed value, for a caller that must tell values from the template's text. */
  fill(template: Template, scope: Scope, mark?: (value: string) => string): string {
    const texts: string[] = []
    let size = 0
    for (const piece of this.run(template, scope).pieces) {
      const text = typeof piece === 'string' ? (mark?.(piece) ?? piece) : template.parts[piece ?? -1]
      if (typeof text !== 'string') continue
      size += text.length
      if (size > MAX_TEMPLATE_BYTES) throw overLimit('memory', { at: template.spotOf(0) })
      texts.push(text)
    }
    return texts.join('')
  }

  evaluate(expression: Snippet, scope: Scope): Value | undefined {
    const template = parseExpression(expression)
    return this.run(template, scope).value
  }

  /** Finds syntax errors without running anything. */
  compile(template: Template, scope: Scope): void {
    if (template.parts.some((part) => typeof part !== 'string' && part.kind !== 'mako')) {
      this.runInEngine(template, scope, true)
    }
  }

  private run(template: Template, scope: Scope): Outcome {
    this.current = template
    const { draws } = this
    const isMako = template.file?.endsWith('.mako')
    const outcome = this.route === 'fastest' || isMako ? this.runDirectly(template, scope) : undefined
    if (outcome) return outcome
    this.draws = draws
    return this.runInEngine(template, scope, false)
  }

  private runDirectly({ parts }: Template, scope: Scope): Outcome | undefined {
    if (parts.some((part) => typeof part !== 'string' && part.kind === 'statement')) return undefined
    const context: DirectContext = {
      has: (name) => scope.values.has(name),
      read: (name) => {
        if (scope.secrets.has(name)) this.readSecret = true
        return scope.values.get(name)
      },
      callHelper: (name, args) => this.callHelper(name, args),
    }
    const pieces: Outcome['pieces'] = []
    for (const part of parts) {
      if (typeof part === 'string') {
        pieces.push(pieces.length)
        continue
      }
      const value = collect([], () => evaluateDirectly(part, context))
      if (value === undefined) return undefined
      if (part.kind === 'value') return { pieces, value }
      const text = print(part, value)
      if (text === undefined) return undefined
      pieces.push(text)
    }
    return { pieces }
  }

  private runInEngine(template: Template, scope: Scope, onlyCompile: boolean): Outcome {
    const engine = runningEngine()
    const program = toProgram(template, scope, onlyCompile)
    const unset = [...scope.values.keys()].filter((name) => scope.values.get(name) === undefined)
    const secrets = [...scope.secrets].filter((name) => scope.values.has(name))
    const request = JSON.stringify([program.code, Object.fromEntries(scope.values), unset, secrets])
    let cause: TplError | undefined
    const answer = engine.run(request, this, (name, json) => {
      try {
        const args = (JSON.parse(json) as { argument: unknown }[]).map(({ argument }) => argument)
        return JSON.stringify(this.answer(name, args, template, scope))
      } catch (error) {
        if (error instanceof TplError) cause = error
        throw new Error((error as Error).message)
      }
    })
    const outcome = JSON.parse(answer) as Outcome
    if (!outcome.failure) return outcome
    if (outcome.failure.outOfMemory) engine.discard()
    throw explainFailure(
      outcome.failure,
      template,
      program,
      scope,
      cause?.message === outcome.failure.message ? cause : undefined,
    )
  }

  private answer(name: string, args: unknown[], template: Template, scope: Scope): string | number | boolean {
    if (name === '#now') return Date.parse(this.moment.clock)
    if (name === '#random') return Number.parseInt(this.draw().slice(0, 13), 16) / 2 ** 52
    if (name === 'include') return this.include(args, template, scope)
    if (name !== '#secret') return this.callHelper(name, args)
    this.readSecret = true
    return true
  }

  private include([name, data]: unknown[], from: Template, scope: Scope): string {
    if (this.includeDepth >= MAX_INCLUDE_DEPTH) {
      const hint = 'look for a template that includes itself'
      throw new TplError('limit', `includes are nested over the limit of ${MAX_INCLUDE_DEPTH}`, { hint })
    }
    const { template } = this.load(findInclude(String(name), scope.group, from.file).file)
    const extra = isObject(data) ? (Object.entries(data) as [string, Value][]) : []
    this.includeDepth++
    try {
      return this.fill(template, extendScope(scope, extra, false))
    } finally {
      this.includeDepth--
      this.current = from
    }
  }

  private callHelper(name: string, args: unknown[]): string {
    return HELPERS.get(name)?.(args, { moment: this.moment, drawHex: () => this.draw() }) ?? ''
  }

  private draw(): string {
    return drawHex(this.moment, this.stream, this.draws++)
  }
}

function print(tag: Tag, value: Value): string | undefined {
  if (tag.kind === 'mako') return printAsPython(value)
  return typeof value === 'object' ? undefined : String(value)
}
