import { HIDDEN } from '../shared/secrets.js'
import { quoteForShell } from '../shared/shell.js'
import type { Hook, Snippet } from '../spec/model.js'
import type { Evaluator } from '../template/evaluator.js'
import type { Scope } from '../template/scope.js'
import type { PlanHook } from './plan/plan.js'

/** Values reach a command as whole arguments or as environment variables, never as shell syntax. */
export function renderHook({ run, at }: Hook, folder: string, scope: Scope, evaluator: Evaluator): PlanHook {
  const env: Record<string, string> = {}
  for (const [name, value] of scope.values) {
    if (value === undefined) continue
    env[environmentName(name)] = typeof value === 'object' ? JSON.stringify(value) : String(value)
  }
  if (typeof run === 'string') return { run, env, folder, shown: run }
  const shown: string[] = []
  const argv = run.map((text) => {
    evaluator.readSecret = false
    const argument = evaluator.fillSnippet({ text, at }, scope)
    shown.push(evaluator.readSecret ? HIDDEN : quoteForShell(argument))
    return argument
  })
  return { run: argv, env, folder, shown: shown.join(' ') }
}

export function environmentName(name: string): string {
  return `TPL_VAR_${name.toUpperCase().replaceAll('-', '_')}`
}

export function renderMessage(message: Snippet, scope: Scope, evaluator: Evaluator): string {
  const values = new Map(scope.values)
  for (const name of scope.secrets) values.set(name, HIDDEN)
  return evaluator.fillSnippet(message, { ...scope, values }).trimEnd()
}
