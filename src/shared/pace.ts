import { TplError } from './errors.js'

export interface Progress {
  phase: 'rendering' | 'writing'
  done: number
  total?: number
}

export interface PaceOptions {
  /** Aborting stops the run and takes back what it wrote. */
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

const SLICE_MS = 100

/** File calls are synchronous for speed, so long loops stop now and then to let signals and timers in. */
export class Pace {
  private sliceEnd = Date.now() + SLICE_MS

  constructor(private readonly options: PaceOptions) {}

  get isDue(): boolean {
    return Date.now() >= this.sliceEnd
  }

  async breathe(progress?: Progress): Promise<void> {
    if (progress) this.options.onProgress?.(progress)
    // The first turn may come before the event loop has looked for signals.
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)))
    if (this.options.signal?.aborted) throw interrupted()
    this.sliceEnd = Date.now() + SLICE_MS
  }
}

export function interrupted(): TplError {
  return new TplError('interrupted', 'interrupted; nothing was changed', { hint: 'run the command again to finish' })
}

/** For the short waits of synchronous code. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}
