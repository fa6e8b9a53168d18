import { MAX_DEPTH } from '../../../shared/limits.js'
import { spend } from '../../../shared/memory.js'
import type { Block, Expression, Use } from './nodes.js'
import { Region } from './regions.js'
import type { Syntax } from './syntax.js'
import type { Reject, Token } from './tokens.js'

const DESCRIPTIONS: Partial<Record<Token['kind'], string>> = {
  close: 'the end of the tag',
  end: 'the end of the template',
  string: 'a string',
}

/** What surrounds the statement that is being read. */
export interface Surroundings {
  /** Directly in an `if`. */
  isConditional: boolean
  /** In nothing but `if`s. */
  isTopLevel: boolean
  /** `break` and `continue` have a loop to act on. */
  canLeaveLoop: boolean
  /** Anywhere in a `for`. */
  isInLoop: boolean
  region: Region
}

/** The parser's place in the tokens, and what it has met so far. */
export class Reader {
  /** Every variable that is read, in order. */
  readonly names: string[] = []
  readonly uses: Use[] = []
  readonly blocks = new Map<string, Block>()
  /** What `include`, `import`, `from` and `extends` name. */
  readonly templates: Expression[] = []
  surroundings: Surroundings = {
    isConditional: false,
    isTopLevel: true,
    canLeaveLoop: false,
    isInLoop: false,
    region: new Region(),
  }
  /** The one that comes next. */
  token: Token
  private index = 0
  private depth = 0

  constructor(
    private readonly tokens: Token[],
    readonly syntax: Syntax,
    readonly reject: Reject,
  ) {
    this.token = tokens[0] as Token
  }

  next(): Token {
    spend()
    const { token } = this
    if (token.kind !== 'end') this.token = this.tokens[++this.index] as Token
    return token
  }

  /** Whether this name or operator comes next. */
  sees(text: string): boolean {
    return isWord(this.token, text)
  }

  seesSecond(text: string): boolean {
    return isWord(this.tokens[this.index + 1] ?? this.token, text)
  }

  seesClose(): boolean {
    return this.token.kind === 'close'
  }

  skip(text: string): boolean {
    const isThere = isWord(this.token, text)
    if (isThere) this.next()
    return isThere
  }

  expect(text: string): void {
    if (!this.skip(text)) this.unexpected(`"${text}"`)
  }

  expectName(): string {
    return this.token.kind === 'name' ? this.next().text : this.unexpected('a name')
  }

  expectClose(): void {
    if (this.seesClose()) this.next()
    else this.unexpected('the end of the tag')
  }

  unexpected(expected: string): never {
    const { kind, text, at } = this.token
    const found = DESCRIPTIONS[kind] ?? `"${text}"`
    return this.reject(at, `expected ${expected}, but found ${found}`, 'if this is not Jinja, put it in a raw block')
  }

  noteRead(name: string): void {
    this.names.push(name)
    this.surroundings.region.noteRead(name)
  }

  noteSet(names: string[]): void {
    const { region, isConditional } = this.surroundings
    for (const name of names) region.noteSet(name, isConditional)
  }

  /** The surroundings of a body that has variables of its own, as all do but that of an `if`. */
  inner(changes: Partial<Surroundings> = {}): Partial<Surroundings> {
    return {
      isConditional: false,
      isTopLevel: false,
      region: changes.region ?? this.surroundings.region.addChild(),
      ...changes,
    }
  }

  /** Reads items up to and with `closer`. A comma may follow the last. */
  separated<T>(closer: string, readItem: () => T): T[] {
    const items: T[] = []
    while (!this.skip(closer)) {
      items.push(readItem())
      if (!this.sees(closer) && !this.skip(',')) this.unexpected(`"," or "${closer}"`)
    }
    return items
  }

  /** Every recursion of the parser goes through here, which keeps it off the end of the stack. */
  nested<T>(read: () => T): T {
    if (++this.depth > MAX_DEPTH) this.reject(this.token.at, 'the nesting is over the depth limit of 100', 'flatten it')
    const result = read()
    this.depth--
    return result
  }

  within<T>(changes: Partial<Surroundings>, read: () => T): T {
    const outer = this.surroundings
    this.surroundings = { ...outer, ...changes }
    const result = this.nested(read)
    this.surroundings = outer
    return result
  }
}

function isWord(token: Token, text: string): boolean {
  return token.text === text && (token.kind === 'name' || token.kind === 'operator')
}
