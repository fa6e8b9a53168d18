import type { Source, Spot } from '../../../shared/errors.js'
import type { Arithmetic } from '../python/arithmetic.js'
import type { Comparison } from '../python/operators.js'
import type { PyValue } from '../python/values.js'
import type { Syntax } from './syntax.js'

export interface Parsed {
  source: Source
  syntax: Syntax
  body: Statement[]
  blocks: Map<string, Block>
  /** Every variable that is read. */
  names: string[]
  /** What `include`, `import`, `from` and `extends` name. */
  templates: Expression[]
  /** The place of a node's `at`. */
  spotOf: (offset: number) => Spot | undefined
}

export type Expression = { at: number } & (
  | { kind: 'constant'; value: PyValue }
  | { kind: 'name'; name: string }
  | { kind: 'list' | 'tuple' | 'concat'; items: Expression[] }
  | { kind: 'dict'; entries: [Expression, Expression][] }
  | { kind: 'attribute'; owner: Expression; name: string }
  | { kind: 'item'; owner: Expression; key: Expression }
  | { kind: 'slice'; owner: Expression; parts: (Expression | undefined)[] }
  | { kind: 'call'; callee: Expression; args: Arguments }
  | { kind: 'filter' | 'test'; subject: Expression; use: Use }
  | { kind: 'not'; operand: Expression }
  | { kind: 'sign'; sign: '+' | '-'; operand: Expression }
  | { kind: 'and' | 'or'; left: Expression; right: Expression }
  | { kind: 'arithmetic'; operator: Arithmetic; left: Expression; right: Expression }
  | { kind: 'compare'; first: Expression; rest: { operator: Comparison; operand: Expression }[] }
  | { kind: 'choice'; test: Expression; yes: Expression; no?: Expression }
)

export interface Arguments {
  positional: Expression[]
  named: Map<string, Expression>
  /** After `*`. */
  spread?: Expression
  /** After `**`. */
  spreadNamed?: Expression
}

/** A filter or test, with its arguments. */
export interface Use {
  kind: 'filter' | 'test'
  name: string
  args: Arguments
  at: number
  /** It is in an `if`, where an unknown name is an error only when it is reached. */
  isConditional: boolean
}

export type Target =
  | { kind: 'name'; name: string }
  | { kind: 'tuple'; items: Target[] }
  | { kind: 'attribute'; owner: string; name: string }

export interface MacroDefinition {
  name: string
  parameters: { name: string; fallback?: Expression }[]
  body: Statement[]
  /** Those of `caller`, `varargs` and `kwargs` that the body reads. Only then does the macro accept them. */
  specials: Set<string>
}

export type Statement = { at: number } & (
  | { kind: 'text'; text: string }
  /** No tag: see regions.ts. */
  | { kind: 'declare'; names: Set<string> }
  | { kind: 'print' | 'do'; value: Expression }
  | { kind: 'if'; branches: { test: Expression; body: Statement[] }[]; otherwise: Statement[] }
  | {
      kind: 'for'
      target: Target
      items: Expression
      test?: Expression
      body: Statement[]
      otherwise: Statement[]
      isRecursive: boolean
      needsLoop: boolean
    }
  | { kind: 'break' | 'continue' }
  | { kind: 'set'; target: Target; value: Expression }
  | { kind: 'capture'; target: Target; filters: Use[]; body: Statement[] }
  | { kind: 'filter'; filters: Use[]; body: Statement[] }
  | { kind: 'with'; bindings: { target: Target; value: Expression }[]; body: Statement[] }
  | { kind: 'autoescape'; value: Expression; body: Statement[] }
  | { kind: 'macro'; macro: MacroDefinition }
  | { kind: 'call'; callee: Expression; args: Arguments; caller: MacroDefinition }
  | { kind: 'block'; name: string; isScoped: boolean; isRequired: boolean; body: Statement[] }
  | { kind: 'extends'; template: Expression }
  | { kind: 'include'; template: Expression; ignoresMissing: boolean; hasContext: boolean }
  | { kind: 'import'; template: Expression; alias: string; hasContext: boolean }
  | { kind: 'from'; template: Expression; names: { name: string; alias: string }[]; hasContext: boolean }
  | { kind: 'now'; zone: Expression; shift?: { sign: string; amount: Expression }; format?: Expression }
  | { kind: 'yield'; name: string; items: Expression; body: Statement[] }
)

export type StatementOf<Kind extends Statement['kind']> = Statement & { kind: Kind }
export type Block = StatementOf<'block'>
