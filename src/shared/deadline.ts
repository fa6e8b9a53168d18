import vm from 'node:vm'
import { MAX_TEMPLATE_MS, overLimit } from './limits.js'
import { withMemoryLimit } from './memory.js'
import { systemCode } from './system-errors.js'

const TASK = Symbol.for('tpl-groups.task')
let script: vm.Script | undefined

/**
 * Runs our own synchronous code, and stops it wherever it is once the time is up: inside a regular
 * expression or WebAssembly too. `node:vm` serves as the timer only; it confines nothing.
 */
export function withDeadline<T>(milliseconds: number, task: () => T, onTimeout: () => T): T {
  script ??= new vm.Script(`globalThis[Symbol.for('${TASK.description}')]()`)
  Reflect.set(globalThis, TASK, task)
  try {
    return script.runInThisContext({ timeout: milliseconds, displayErrors: false })
  } catch (error) {
    if (systemCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    return onTimeout()
  } finally {
    Reflect.deleteProperty(globalThis, TASK)
  }
}

/** Gives the reading of a stranger's file the time and memory of one template. */
export function withinLimits<T>(file: string, read: () => T): T {
  const onTimeout = (): never => {
    throw overLimit('reading')
  }
  return withMemoryLimit(() => withDeadline(MAX_TEMPLATE_MS, read, onTimeout), file)
}
