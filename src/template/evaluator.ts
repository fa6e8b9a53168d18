import { TplError } from '../shared/errors.js'
import { MAX_TEMPLATE_BYTES, MAX_TEMPLATE_MS, overLimit } from '../shared/limits.js'
import { Chance, type Moment } from '../shared/moment.js'
import { noteSecret } from '../shared/secrets.js'
import { type Code, detachedSite } from '../spec/code.js'
import type { Snippet } from '../spec/model.js'
import { hasTags } from '../spec/tags.js'
import type { Value, Values } from '../spec/value.js'
import { LANGUAGES } from './languages.js'
import { findInclude, type LoadedTemplate, loadTemplate } from './load.js'
import { extendScope, type Scope } from './scope.js'
import { parseExpression, parseSnippet } from './snippets.js'
import type { Timed } from './steps.js'
import type { Context, Template } from './template.js'

const MAX_INCLUDE_DEPTH = 20
const MOST_CACHED = 200

/** Runs the templates and expressions of one run, in any language. Call it inside `runSteps`. */
export class Evaluator implements Timed {
  readonly timeLimitMs = MAX_TEMPLATE_MS
  /** Whether a secret has been read since `begin`. */
  readSecret = false
  /** Every template file that was read. */
  readonly filesRead = new Set<string>()
  /** Every secret that it was told of. */
  readonly hidden: unknown[] = []
  private readonly earlierDraws = new Map<string, string[]>()
  private readonly cache = new Map<string, LoadedTemplate>()
  /** The template that is running, or that ran last. */
  private current?: Pick<Template, 'file' | 'suspect'>
  private chance: Chance
  private isSecretStream = false
  private includeDepth = 0

  /** Any `route` but `fastest` is for tests: see `allowsShortcuts`. */
  constructor(
    readonly moment: Moment,
    private readonly route = 'fastest',
  ) {
    this.chance = new Chance(moment, '')
  }

  /**
   * Starts the work on one var or node. `stream` names it, and picks its random numbers. Those of a secret come from
   * no seed, since a record holds that.
   */
  begin(stream: string, isSecret = false): void {
    this.keepDraws()
    this.isSecretStream = isSecret
    this.chance = new Chance(this.moment, stream, isSecret && !this.moment.isSample)
    this.readSecret = false
  }

  /** Whether a random number has been drawn since `begin`. */
  get hasDrawn(): boolean {
    return this.chance.drawn.length > 0
  }

  /** Keeps a value out of all output. */
  hide(value: unknown): void {
    this.hidden.push(value)
    noteSecret(value)
  }

  /** The random numbers of the run, by stream. */
  get draws(): Map<string, string[]> {
    this.keepDraws()
    return this.earlierDraws
  }

  load(file: string): LoadedTemplate {
    const cached = this.cache.get(file)
    if (cached) return cached
    this.current = { file, suspect: () => undefined }
    const loaded = loadTemplate(file)
    // Most templates are used once, and keeping those only makes work for the garbage collector.
    if (this.filesRead.has(file)) {
      if (this.cache.size >= MOST_CACHED) this.cache.clear()
      this.cache.set(file, loaded)
    }
    this.filesRead.add(file)
    return loaded
  }

  /** Renders a name, a default, a target and the like. */
  fillSnippet(snippet: Snippet, scope: Scope): string {
    return hasTags(snippet.text) ? this.fill(parseSnippet(snippet, 'expressions'), scope) : snippet.text
  }

  fill(template: Template, scope: Scope, mark?: Context['mark']): string {
    return template.render(this.enter(template, scope, mark))
  }

  evaluate(snippet: Snippet, scope: Scope): Value | undefined {
    const expression = parseExpression(snippet)
    return expression.evaluate(this.enter(expression, scope))
  }

  run<T>(code: Code<T>, { values, secrets, site = detachedSite(), group }: Scope): T {
    return code({
      values,
      secrets,
      site,
      release: group.origin?.release,
      chance: this.chance,
      maxLength: MAX_TEMPLATE_BYTES,
      hasReadSecret: () => this.readSecret,
      onSecret: () => {
        this.readSecret = true
      },
      onFile: (file) => this.filesRead.add(file),
      watch: (suspect) => {
        this.current = { suspect }
      },
    })
  }

  /** Finds syntax errors without running anything. */
  check(template: Template, scope: Scope): void {
    template.check(this.enter(template, scope))
  }

  onTimeout(): never {
    for (const language of LANGUAGES) language.recover?.()
    throw overLimit('time', { at: this.current?.suspect(), file: this.current?.file })
  }

  private keepDraws(): void {
    const { stream, drawn } = this.chance
    if (drawn.length > 0 && !this.isSecretStream) this.earlierDraws.set(stream, drawn)
  }

  private enter(template: Template, scope: Scope, mark?: Context['mark']): Context {
    this.current = template
    return {
      scope,
      mark,
      maxLength: MAX_TEMPLATE_BYTES,
      chance: this.chance,
      allowsShortcuts: this.route === 'fastest',
      include: (name, values) => this.include(name, values, template, scope),
      hasReadSecret: () => this.readSecret,
      onSecret: () => {
        this.readSecret = true
      },
    }
  }

  private include(name: string, values: Values, from: Template, scope: Scope): string {
    if (this.includeDepth >= MAX_INCLUDE_DEPTH) {
      const hint = 'look for a template that includes itself'
      throw new TplError('limit', `includes are nested over the limit of ${MAX_INCLUDE_DEPTH}`, { hint })
    }
    const { template } = this.load(findInclude(name, scope.group, from.file).file)
    this.includeDepth++
    try {
      return this.fill(template, extendScope(scope, Object.entries(values), false))
    } finally {
      this.includeDepth--
      this.current = from
    }
  }
}
