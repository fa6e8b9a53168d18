import fs from 'node:fs'
import path from 'node:path'
import { inspect, namesIn, removeTree, renameFirmly } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { withLock } from '../../shared/lock.js'
import { attempt } from '../../shared/system-errors.js'
import { cacheOf, POINTER_PREFIXES } from './cache.js'
import { type GitOptions, runGit } from './run.js'
import { COMMIT_ID, type GitSource } from './source.js'

/** Where the remote's default branch is kept. */
export const DEFAULT_BRANCH = 'refs/tpl/HEAD'
const UNUSED_CHECKOUT_MS = 24 * 3600 * 1000

/** The bare repository in a source's cache. Whatever changes it must run inside `locked`. */
export class Repository {
  private readonly cache: string
  private readonly folder: string

  constructor(
    readonly source: GitSource,
    private readonly options: GitOptions,
  ) {
    this.cache = cacheOf(source)
    this.folder = path.join(this.cache, 'repository.git')
  }

  locked<T>(task: () => Promise<T>): Promise<T> {
    fs.mkdirSync(this.cache, { recursive: true })
    return withLock(this.cache, async () => {
      // Under our lock, any of git's own can only be left over from a killed run.
      const refs = this.has('refs') ? fs.readdirSync(path.join(this.folder, 'refs'), { recursive: true }) : []
      const names = [...namesIn(this.folder), ...refs.map((ref) => `refs/${ref}`)]
      for (const name of names) if (/^index$|\.lock$/.test(name)) removeTree(path.join(this.folder, name))
      await this.git('init', '--quiet', '--bare', '--template=')
      return task()
    })
  }

  git(...args: string[]): Promise<string> {
    return runGit([`--git-dir=${this.folder}`, ...args], this.cache, this.source, this.options)
  }

  /** For questions about what is cached. Nothing if git says no, or does not know. */
  async ask(...args: string[]): Promise<string | undefined> {
    if (!this.has('HEAD')) return undefined
    return this.git(...args).catch((error: unknown) => {
      if (!(error instanceof TplError)) throw error
      return undefined
    })
  }

  async fetch(flags: string[], ...refspecs: string[]): Promise<void> {
    const always = ['--progress', '--no-tags', '--no-recurse-submodules']
    await this.git('-c', 'gc.auto=0', 'fetch', ...always, ...flags, '--', this.source.url, ...refspecs)
  }

  /** Every branch and tag, with its history. HEAD is asked for by a pattern, which may match nothing. */
  fetchAll(): Promise<void> {
    const flags = ['--prune', '--update-shallow', ...(this.has('shallow') ? ['--unshallow'] : [])]
    return this.fetch(flags, `+HEAD*:${DEFAULT_BRANCH}*`, '+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*')
  }

  /** Whether `fetchAll` has run, after which a shallow fetch would only cut the history again. */
  hasHistory(): boolean {
    return this.has(DEFAULT_BRANCH)
  }

  async dateOf(commit: string): Promise<string | undefined> {
    const seconds = Number(await this.ask('log', '-1', '--no-show-signature', '--format=%ct', commit, '--'))
    return Number.isFinite(seconds) ? new Date(seconds * 1000).toISOString().replace('.000', '') : undefined
  }

  async checkOut(commit: string): Promise<void> {
    const checkout = path.join(this.cache, commit)
    if (!inspect(checkout)) {
      const unfinished = path.join(this.cache, 'unfinished')
      removeTree(unfinished)
      fs.mkdirSync(unfinished)
      const asCommitted = ['-c', 'core.autocrlf=false', '-c', 'core.eol=lf']
      await this.git(...asCommitted, `--work-tree=${unfinished}`, 'read-tree', '--reset', '-u', commit)
      renameFirmly(unfinished, checkout)
    }
    pruneCheckouts(this.cache, commit)
  }

  private has(name: string): boolean {
    return inspect(path.join(this.folder, name)) !== undefined
  }
}

/** A checkout that no ref points at any more stays for a day, in case a run is still reading it. */
function pruneCheckouts(cache: string, current: string): void {
  const names = namesIn(cache)
  const pointed = names
    .filter((name) => Object.values(POINTER_PREFIXES).some((prefix) => name.startsWith(prefix)))
    .map((name) => fs.readFileSync(path.join(cache, name), 'utf8'))
  for (const name of names.filter((one) => COMMIT_ID.test(one))) {
    const checkout = path.join(cache, name)
    if (name === current || pointed.includes(name)) fs.utimesSync(checkout, new Date(), new Date())
    else if (Date.now() - fs.statSync(checkout).mtimeMs > UNUSED_CHECKOUT_MS) attempt(() => removeTree(checkout))
  }
}
