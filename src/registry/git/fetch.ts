import { writeWhole } from '../../shared/disk.js'
import { collect, TplError } from '../../shared/errors.js'
import { type Checkout, cachedCheckout, checkoutOf, pointerFile } from './cache.js'
import { isUnfinished } from './check-out.js'
import { Repository } from './repository.js'
import { type GitOptions, isUnreachable } from './run.js'
import { COMMIT_ID, type GitSource } from './source.js'

/** Enough history to tell, offline, whether a cached copy is newer than a project's record. */
const DEPTH = 20

/** Brings the cache up to date with one ref. A failure leaves the cached copy as it was. */
export function fetchSource(source: GitSource, options: GitOptions, registry?: string): Promise<Checkout> {
  const repository = new Repository(source, options)
  return repository.locked(async () => {
    const commit = await fetchCommit(repository)
    await repository.checkOut(commit)
    const checkout = checkoutOf(source, commit)
    writeWhole(pointerFile(source, 'source'), commit)
    if (registry !== undefined) writeWhole(pointerFile(source, { registry }), commit)
    return checkout
  })
}

/** Fresh if the remote answers, else as cached. A commit never needs a second fetch. */
export async function freshOrCached(
  source: GitSource,
  options: GitOptions & { onWarning?: (warning: string) => void },
): Promise<Checkout> {
  const cached = collect([], () => cachedCheckout(source, 'source') ?? cachedCheckout(source, 'shared'))
  if (cached && (options.offline || (COMMIT_ID.test(source.ref ?? '') && !isUnfinished(source, cached.commit))))
    return cached
  if (options.offline) throw notCached(source)
  try {
    return await fetchSource(source, options)
  } catch (error) {
    if (!cached || !isUnreachable(error)) throw error
    options.onWarning?.(`${error.message}; using the cached copy`)
    return cached
  }
}

export function notCached({ shown }: GitSource): TplError {
  return new TplError('git', `there is no cached copy of ${shown}`, { hint: 'run the command without --offline' })
}

async function fetchCommit(repository: Repository): Promise<string> {
  const { ref = 'HEAD' } = repository.source
  let revision = 'FETCH_HEAD'
  try {
    await repository.fetch(repository.hasHistory() ? [] : [`--depth=${DEPTH}`], ref)
  } catch (error) {
    // A short commit id can be found only in the whole history, and plain HTTP servers give no less.
    const { message } = error as Error
    if (/dumb http/.test(message)) await repository.fetch([], ref)
    else if (!/^[0-9a-f]{4,64}$/i.test(ref) || /timed out/.test(message)) throw error
    else {
      await repository.fetchAll()
      revision = ref
    }
  }
  return repository.git('rev-parse', '--verify', `${revision}^{commit}`)
}
