import type { TplError } from '../../shared/errors.js'
import { Memo } from '../../shared/memo.js'
import { type Checkout, checkoutOf } from './cache.js'
import { DEFAULT_BRANCH, Repository } from './repository.js'
import { type GitOptions, isUnreachable } from './run.js'
import type { GitSource } from './source.js'

/**
 * All the branches, tags and history of a repository, from one fetch. It remembers each answer, so that a hundred
 * projects cost no more git calls than one.
 */
export class Mirror {
  private readonly answers = new Memo<string | undefined>()

  private constructor(
    private readonly repository: Repository,
    /** Commits by the full names of their refs. */
    private readonly refs: Map<string, string>,
    /** False if the refs are only as they were cached. */
    readonly isFresh: boolean,
    /** Why the remote could not be reached. */
    readonly failure?: TplError,
  ) {}

  static async open(source: GitSource, options: GitOptions): Promise<Mirror> {
    const repository = new Repository(source, options)
    let failure: TplError | undefined
    try {
      if (!options.offline) await repository.locked(() => repository.fetchAll())
    } catch (error) {
      if (!isUnreachable(error)) throw error
      failure = error
    }
    const listing = await repository.ask('for-each-ref', '--format=%(refname) %(objectname) %(*objectname)')
    const rows = (listing?.split('\n') ?? []).map((line) => line.split(' '))
    const refs = new Map(rows.map(([name = '', own = '', tagged]) => [name, tagged || own]))
    return new Mirror(repository, refs, !options.offline && !failure, failure)
  }

  get tags(): string[] {
    return [...this.refs.keys()].flatMap((name) => /^refs\/tags\/(.+)/.exec(name)?.[1] ?? [])
  }

  /** The commit of a branch or tag; without one, of the default branch. As in git, a tag comes first. */
  tipOf(ref = 'HEAD'): string | undefined {
    const names = ref === 'HEAD' ? [DEFAULT_BRANCH] : [ref, `refs/${ref}`, `refs/tags/${ref}`, `refs/heads/${ref}`]
    return names.map((name) => this.refs.get(name)).find(Boolean)
  }

  /** The full id of a commit that the cache has. */
  commitNamed(id: string): Promise<string | undefined> {
    return this.ask('rev-parse', '--verify', '--quiet', `${id}^{commit}`)
  }

  /** For what is neither a branch nor a tag, such as a pull request's ref. Nothing if the remote is not to be had. */
  async fetchOther(ref: string): Promise<string | undefined> {
    if (!this.isFresh) return undefined
    const { repository } = this
    return this.answers.of(`fetch ${ref}`, () =>
      repository.locked(() =>
        repository.fetch([], ref).then(
          () => repository.ask('rev-parse', '--verify', 'FETCH_HEAD^{commit}'),
          () => undefined,
        ),
      ),
    )
  }

  /** False also if the cache lacks the history to tell. */
  async isAncestor(earlier: string, later: string): Promise<boolean> {
    return (await this.ask('merge-base', '--is-ancestor', earlier, later)) !== undefined
  }

  describe(commit: string): Promise<string | undefined> {
    return this.ask('describe', '--tags', '--always', commit)
  }

  dateOf(commit: string): Promise<string | undefined> {
    return this.answers.of(`date ${commit}`, () => this.repository.dateOf(commit))
  }

  /** `source` names the folder. */
  async checkOut(source: GitSource, commit: string): Promise<Checkout> {
    const { repository } = this
    await this.answers.of(`checkout ${commit}`, () =>
      repository.locked(() => repository.checkOut(commit).then(() => commit)),
    )
    return checkoutOf(source, commit)
  }

  private ask(...args: string[]): Promise<string | undefined> {
    return this.answers.of(args.join(' '), () => this.repository.ask(...args))
  }
}
