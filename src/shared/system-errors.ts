import { TplError } from './errors.js'
import { overLimit } from './limits.js'

const NO_ACCESS = ['permission denied', 'check the permissions of it and its folder, or choose another place'] as const

const REASONS: Record<string, readonly [reason: string, hint: string]> = {
  EACCES: NO_ACCESS,
  EPERM: NO_ACCESS,
  EROFS: ['the file system is read-only', 'choose a place that can be written'],
  ENOSPC: ['the disk is full', 'free some space and run the command again'],
  EDQUOT: ['the disk quota is used up', 'free some space and run the command again'],
  EFBIG: ['the file is larger than the system allows', 'raise the file size limit, or use another disk'],
  ENOENT: ['it does not exist', 'check the path'],
  ENOTDIR: ['a part of the path is a file, not a folder', 'check the path'],
  EISDIR: ['it is a folder', 'name a file'],
  EEXIST: ['something of that name is in the way', 'move it, or choose another name'],
  ELOOP: ['its links go round in a circle', 'mend the links'],
  ENAMETOOLONG: ['the name is too long', 'use a shorter name'],
  EBUSY: ['another program is using it', 'close that program and run the command again'],
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof TplError ? undefined : (error as NodeJS.ErrnoException | undefined)?.code
}

/** Whether the operating system refused something, before or after `explain`. */
export function isSystemError(error: unknown): boolean {
  return error instanceof TplError ? error.code === 'io' : systemCode(error) !== undefined
}

/** Rewords an error of the operating system. `doing` completes "cannot …". Other errors pass unchanged. */
export function explain(error: unknown, doing?: string, file?: string): unknown {
  const { syscall, path, message } = (error ?? {}) as NodeJS.ErrnoException
  if (/^WebAssembly\..*(?:out of memory|could not allocate)/i.test(message ?? '')) {
    const hint =
      'it reserves 10 GB of addresses, and uses little of that: lift `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler'
    return new TplError(
      'limit',
      'WebAssembly, which the sandbox and downloads need, cannot start under this cap on virtual memory',
      { hint, cause: error },
    )
  }
  // Where no check came first, V8's own limits on the stack and on one text, list or map stand in for ours.
  if (error instanceof RangeError && /call stack|(?:string|array) length|maximum size/.test(error.message)) {
    const { message: limit, hint } = overLimit(error.message.includes('call stack') ? 'depth' : 'size')
    return new TplError('limit', `${limit}, or one value in it is too long`, { hint, cause: error })
  }
  // What esbuild puts in the place of `require` in an ES module.
  if (message?.startsWith('Dynamic require of ')) return bundledCopy()
  if (!syscall) return error
  const [reason, hint] = REASONS[systemCode(error) ?? ''] ?? [message, 'mend the cause and run the command again']
  const subject = file ?? path
  return new TplError('io', `cannot ${doing ?? 'use'} ${subject ?? 'a file'}: ${reason}`, {
    file: subject,
    hint,
    cause: error,
  })
}

export function bundledCopy(): TplError {
  const message = 'this copy of tpl-groups was bundled into another program, and has lost its own files'
  return new TplError('not-found', message, {
    hint: 'have the bundler keep tpl-groups external, as with esbuild --external:tpl-groups',
  })
}

/** The result of a step, or nothing if the operating system refuses it. */
export function unlessRefused<T>(step: () => T): T | undefined {
  try {
    return step()
  } catch (error) {
    if (!isSystemError(error)) throw error
    return undefined
  }
}

/** Runs a step whose failure by the operating system does no harm. Returns whether it worked. */
export function attempt(step: () => unknown): boolean {
  return unlessRefused(() => [step()]) !== undefined
}

/** Any failure as one that can be reported. */
export function asTplError(thrown: unknown): TplError {
  const error = explain(thrown)
  if (error instanceof TplError) return error
  const hint = 'this is a fault in tpl; TPL_DEBUG=1 shows where, for a bug report'
  return new TplError('internal', error instanceof Error ? error.message : String(error), { hint, cause: error })
}
