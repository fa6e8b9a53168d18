import fs from 'node:fs'
import path from 'node:path'
import { inspect, namesIn, removeTree } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { flagsToFetchFrom } from '../../shared/git.js'
import { withLock } from '../../shared/lock.js'
import { cacheOf } from './cache.js'
import { checkOut } from './check-out.js'
import { type GitOptions, runGit } from './run.js'
import type { GitSource } from './source.js'

/** Where the remote's default branch is kept. */
export const DEFAULT_BRANCH = 'refs/tpl/HEAD'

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
      if (!this.has('config') || !this.has('objects') || !this.has('HEAD')) await this.startAnew()
      return task()
    })
  }

  git(...args: string[]): Promise<string> {
    return runGit(this.folder, args, this.source, this.options)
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
    const always = ['--progress', '--no-tags', '--no-recurse-submodules', ...flagsToFetchFrom(this.source.url)]
    const fetch = (): Promise<string> =>
      this.git('-c', 'gc.auto=0', 'fetch', ...always, ...flags, '--', this.source.url, ...refspecs)
    await fetch().catch(async (error: unknown) => {
      // A repository takes only objects with its own kind of hash, and the remote's is not known until it is asked.
      const format = /mismatched algorithms.*server (\w+)/.exec((error as Error).message)?.[1]
      if (!format) throw error
      await this.startAnew(`--object-format=${format}`)
      return fetch()
    })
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

  checkOut(commit: string): Promise<void> {
    return checkOut((...args) => this.git(...args), this.source, commit)
  }

  /** An empty repository, with these flags of `git init`, in the place of this one. */
  private async startAnew(...flags: string[]): Promise<void> {
    removeTree(this.folder)
    await this.git('init', '--quiet', '--bare', '--template=', ...flags)
  }

  private has(name: string): boolean {
    return inspect(path.join(this.folder, name)) !== undefined
  }
}
