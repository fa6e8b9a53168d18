import { IS_WINDOWS } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { startGit } from '../../shared/git.js'
import { networkTimeoutSeconds } from '../../shared/limits.js'
import { attempt } from '../../shared/system-errors.js'
import { hideCredentials } from '../../shared/urls.js'
import type { GitSource } from './source.js'

export interface GitOptions {
  /** Whether git may ask for credentials on the terminal. */
  interactive?: boolean
  /** Use what is cached, and fetch nothing. */
  offline?: boolean
  /** Receives git's progress lines. */
  onFetch?: (line: string) => void
}

const FETCH_SECONDS = 120

/** The remote answered, and has no such ref. A cached copy is then no substitute. */
export class RefGone extends TplError {
  constructor(
    { shown, ref = 'HEAD' }: GitSource,
    hint = 'check the part after #, and that the repository has a commit',
  ) {
    super('git', `cannot fetch ${shown}: it has no branch, tag or commit "${ref}"`, { hint })
  }
}

export function isUnreachable(error: unknown): error is TplError {
  return error instanceof TplError && error.code === 'git' && !(error instanceof RefGone)
}

/** Runs git on the cached repository of a source, and returns what it printed. */
export function runGit(
  repository: string,
  args: string[],
  source: GitSource,
  { interactive, onFetch }: GitOptions,
): Promise<string> {
  const env = { LC_ALL: 'C' }
  if (!interactive) {
    Object.assign(env, { GIT_TERMINAL_PROMPT: '0', GCM_INTERACTIVE: 'never', SSH_ASKPASS_REQUIRE: 'never' })
  }
  const seconds = networkTimeoutSeconds(FETCH_SECONDS)
  // Detached, ssh has no terminal to ask on, and a time-out can end git's helpers too.
  const detached = !interactive && !IS_WINDOWS
  return new Promise((resolve, reject) => {
    const child = startGit(repository, args, { env, detached })
    if (!child) return reject(cannotFetch(source, 'git is not installed', 'install git'))
    const fail = (reason: string, hint: string): void => {
      clearTimeout(timer)
      reject(cannotFetch(source, reason, hint))
    }
    const timer = setTimeout(() => {
      attempt(() => process.kill(detached ? -(child.pid as number) : (child.pid as number), 'SIGKILL'))
      for (const stream of [child.stdout, child.stderr]) stream.destroy()
      fail(`timed out after ${seconds} s`, 'check the connection, or allow more seconds with TPL_TIMEOUT')
    }, seconds * 1000)
    let output = ''
    let errors = ''
    child.stdout.setEncoding('utf8').on('data', (piece) => {
      output += piece
    })
    child.stderr.setEncoding('utf8').on('data', (piece) => {
      errors += piece
      onFetch?.(
        hideCredentials(
          errors
            .slice(-500)
            .trim()
            .split(/[\r\n]/)
            .at(-1) ?? '',
        ),
      )
    })
    child.on('error', (error) => fail(error.message, 'install git'))
    child.on('close', (status) => {
      clearTimeout(timer)
      if (status === 0) return resolve(output.trim())
      const reason = /^(?:fatal|error|ssh): (.*)/m.exec(errors)?.[1] ?? `git ended with exit code ${status}`
      if (/remote ref|single revision/.test(reason)) reject(new RefGone(source))
      else fail(reason, 'check the address, and that `git ls-remote` can reach it with your credentials')
    })
  })
}

function cannotFetch({ shown }: GitSource, reason: string, hint: string): TplError {
  return new TplError('git', `cannot fetch ${shown}: ${hideCredentials(reason)}`, { hint })
}
