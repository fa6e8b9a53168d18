import vm from 'node:vm'
import { systemCode } from './system-errors.js'

let timer: { script: vm.Script; context: vm.Context } | undefined

/**
 * Runs our own synchronous code, and stops it wherever it is once the time is up: inside a regular
 * expression or WebAssembly too. `node:vm` serves as the timer only; it confines nothing.
 */
export function withDeadline<T>(milliseconds: number, task: () => T, onTimeout: () => T): T {
  timer ??= { script: new vm.Script('task()'), context: vm.createContext({}) }
  timer.context.task = task
  try {
    return timer.script.runInContext(timer.context, { timeout: milliseconds, displayErrors: false })
  } catch (error) {
    if (systemCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    return onTimeout()
  } finally {
    timer.context.task = undefined
  }
}
