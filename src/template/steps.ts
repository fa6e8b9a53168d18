import { withDeadline } from '../shared/deadline.js'
import { type Spot, TplError } from '../shared/errors.js'
import { MAX_TEMPLATE_MS, overLimit } from '../shared/limits.js'
import type { Host, Sandbox } from './eta/quickjs.js'
import { HELPERS } from './helpers.js'
import type { Template } from './snippets.js'

/** Whatever knows which template is running, so that a limit can name it. */
export interface Watched {
  current?: Template
}

interface Engine {
  run: (request: string, watched: Watched, host: Host) => string
  discard: () => void
}

const BATCH_MS = 100
const ENGINE_NEEDED = Symbol('engine needed')

let sandbox: Sandbox | undefined
let prepareProcess: (() => void) | undefined

/** Lets the command tune its process just before WebAssembly is compiled, which a library must not do. */
export function beforeEngineStarts(prepare: () => void): void {
  prepareProcess = prepare
}

/** Without a running engine this leaves the step, which `runSteps` then repeats with one. */
export function runningEngine(): Engine {
  const running = sandbox
  if (!running) throw ENGINE_NEEDED
  return {
    discard,
    run(request, watched, host) {
      try {
        return running.run(request, host)
      } catch (cause) {
        discard()
        if (!/call stack/.test(String(cause))) throw overLimit('memory', placeOf(watched))
        const hint = 'look for code that calls itself, or for data that is nested very deeply'
        throw new TplError('limit', 'the template ran over the stack limit', { ...placeOf(watched), hint, cause })
      }
    },
  }
}

/**
 * Calls `step` until it returns false. A step must change nothing before its last evaluation, because it is
 * repeated if it turns out to need the engine. Steps share a timer in batches, as each timer costs a thread.
 */
export async function runSteps(
  watched: Watched,
  step: () => boolean,
  betweenBatches?: () => Promise<void>,
): Promise<void> {
  const runBatch = (): boolean => {
    const end = Date.now() + BATCH_MS
    while (step()) if (Date.now() > end) return true
    return false
  }
  const onTimeout = (): never => {
    discard()
    throw overLimit('time', placeOf(watched))
  }
  for (;;) {
    try {
      if (!withDeadline(MAX_TEMPLATE_MS + BATCH_MS, runBatch, onTimeout)) return
    } catch (error) {
      if (error !== ENGINE_NEEDED) throw error
      const { startSandbox } = await import('./eta/quickjs.js')
      sandbox = await startSandbox([...HELPERS.keys(), 'include'], prepareProcess)
    }
    await betweenBatches?.()
  }
}

export async function runStep<T>(watched: Watched, step: () => T): Promise<T> {
  let result: T | undefined
  await runSteps(watched, () => {
    result = step()
    return false
  })
  return result as T
}

function discard(): void {
  sandbox = undefined
}

function placeOf({ current }: Watched): { at?: Spot; file?: string } {
  const tags = current?.parts.filter((part) => typeof part !== 'string') ?? []
  const suspect = tags.find((tag) => /\b(?:while|for)\b/.test(tag.code)) ?? tags[0]
  return { at: current?.spotOf(suspect?.offset ?? 0), file: current?.file }
}
