import { spawn } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { IS_WINDOWS, inspect, namesIn, removeTree, renameFirmly, writeWhole } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { networkTimeoutSeconds } from '../../shared/limits.js'
import { withLock } from '../../shared/lock.js'
import { attempt, systemCode } from '../../shared/system-errors.js'
import { hideCredentials } from '../../shared/urls.js'
import { cacheOf, folderIn, pointerOf } from './cache.js'
import { COMMIT_ID, type GitSource } from './source.js'

export interface GitOptions {
  /** Whether git may ask for credentials on the terminal. */
  interactive?: boolean
  /** Receives git's progress lines. */
  onFetch?: (line: string) => void
}

const FETCH_SECONDS = 120
const UNUSED_CHECKOUT_MS = 24 * 3600 * 1000
/** Set when tpl runs inside a git hook, where they would point git at the user's own repository. */
const REPOSITORY_VARIABLES = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|COMMON_DIR|NAMESPACE|PREFIX)$/

/** Brings the cache up to date and returns the source's folder in it. A failure leaves the cached copy as it was. */
export async function fetchSource(source: GitSource, options: GitOptions): Promise<string> {
  const cache = cacheOf(source)
  fs.mkdirSync(cache, { recursive: true })
  return withLock(cache, async () => {
    const repository = path.join(cache, 'repository.git')
    const git = (...args: string[]): Promise<string> =>
      runGit([`--git-dir=${repository}`, ...args], cache, source, options)
    // Under our lock, any of git's own can only be left over from a killed run.
    for (const name of ['shallow.lock', 'config.lock', 'index.lock', 'index']) removeTree(path.join(repository, name))
    await git('init', '--quiet', '--bare', '--template=')
    const commit = await fetchCommit(git, source, inspect(path.join(repository, 'shallow')) !== undefined)
    const checkout = path.join(cache, commit)
    if (!inspect(checkout)) {
      const unfinished = path.join(cache, 'unfinished')
      removeTree(unfinished)
      fs.mkdirSync(unfinished)
      await git(
        '-c',
        'core.autocrlf=false',
        '-c',
        'core.eol=lf',
        `--work-tree=${unfinished}`,
        'read-tree',
        '--reset',
        '-u',
        commit,
      )
      renameFirmly(unfinished, checkout)
    }
    const folder = folderIn(checkout, source)
    pruneCheckouts(cache, commit)
    writeWhole(pointerOf(source), commit)
    return folder
  })
}

async function fetchCommit(
  git: (...args: string[]) => Promise<string>,
  source: GitSource,
  isShallow: boolean,
): Promise<string> {
  const { url, ref = 'HEAD' } = source
  const fetch = ['-c', 'gc.auto=0', 'fetch', '--progress', '--no-tags', '--no-recurse-submodules']
  let revision = 'FETCH_HEAD'
  try {
    await git(...fetch, '--depth=1', '--', url, ref)
  } catch (error) {
    // A short commit id can be found only in the whole history, and plain HTTP servers give no less.
    const { message } = error as Error
    if (/dumb http/.test(message)) await git(...fetch, '--', url, ref)
    else if (!/^[0-9a-f]{4,64}$/i.test(ref) || /timed out/.test(message)) throw error
    else {
      await git(
        ...fetch,
        ...(isShallow ? ['--unshallow'] : []),
        '--',
        url,
        '+refs/heads/*:refs/heads/*',
        '+refs/tags/*:refs/tags/*',
      )
      revision = ref
    }
  }
  return git('rev-parse', '--verify', `${revision}^{commit}`)
}

/** A checkout that no ref points at any more stays for a day, in case a run is still reading it. */
function pruneCheckouts(cache: string, current: string): void {
  const names = namesIn(cache)
  const pointed = names
    .filter((name) => name.startsWith('ref-'))
    .map((name) => fs.readFileSync(path.join(cache, name), 'utf8'))
  for (const name of names.filter((one) => COMMIT_ID.test(one))) {
    const checkout = path.join(cache, name)
    if (name === current || pointed.includes(name)) fs.utimesSync(checkout, new Date(), new Date())
    else if (Date.now() - fs.statSync(checkout).mtimeMs > UNUSED_CHECKOUT_MS) attempt(() => removeTree(checkout))
  }
}

function runGit(args: string[], cwd: string, source: GitSource, { interactive, onFetch }: GitOptions): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name)))
  if (!interactive) {
    Object.assign(env, { GIT_TERMINAL_PROMPT: '0', GCM_INTERACTIVE: 'never', SSH_ASKPASS_REQUIRE: 'never' })
  }
  const seconds = networkTimeoutSeconds(FETCH_SECONDS)
  // Detached, ssh has no terminal to ask on, and a time-out can end git's helpers too.
  const detached = !interactive && !IS_WINDOWS
  return new Promise((resolve, reject) => {
    const child = spawn('git', args, { cwd, env: { ...env, LC_ALL: 'C' }, detached, stdio: ['ignore', 'pipe', 'pipe'] })
    const fail = (reason: string, hint: string): void => {
      clearTimeout(timer)
      reject(new TplError('git', `cannot fetch ${source.shown}: ${hideCredentials(reason)}`, { hint }))
    }
    const timer = setTimeout(() => {
      attempt(() => process.kill(detached ? -(child.pid as number) : (child.pid as number), 'SIGKILL'))
      for (const stream of [child.stdout, child.stderr]) stream.destroy()
      fail(`timed out after ${seconds} s`, 'check the connection, or allow more seconds with TPL_TIMEOUT')
    }, seconds * 1000)
    let output = ''
    let errors = ''
    child.stdout.on('data', (piece) => {
      output += piece
    })
    child.stderr.on('data', (piece) => {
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
    child.on('error', (error) =>
      fail(systemCode(error) === 'ENOENT' ? 'git is not installed' : error.message, 'install git'),
    )
    child.on('close', (status) => {
      clearTimeout(timer)
      if (status === 0) return resolve(output.trim())
      const reason = /^(?:fatal|error|ssh): (.*)/m.exec(errors)?.[1] ?? `git ended with exit code ${status}`
      const isRef = /remote ref|single revision/.test(reason)
      if (isRef) {
        fail(
          `it has no branch, tag or commit "${source.ref ?? 'HEAD'}"`,
          'check the part after #, and that the repository has a commit',
        )
      } else fail(reason, 'check the address, and that `git ls-remote` can reach it with your credentials')
    })
  })
}
