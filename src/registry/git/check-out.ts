import fs from 'node:fs'
import path from 'node:path'
import { inspect, isInside, namesIn, realPathOf, removeTree, renameFirmly } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { attempt } from '../../shared/system-errors.js'
import { isLfsPointer, mayBeLfsPointer, SUBMODULE_MARK, TEXT_LINKS_NAME } from '../../spec/git-stand-ins.js'
import { cacheOf, POINTER_NAME } from './cache.js'
import { COMMIT_ID, type GitSource } from './source.js'

type Git = (...args: string[]) => Promise<string>

const UNUSED_CHECKOUT_MS = 24 * 3600 * 1000
const settings = (...pairs: string[]): string[] => pairs.flatMap((pair) => ['-c', pair])
const AS_COMMITTED = settings('core.autocrlf=false', 'core.eol=lf')
const WITHOUT_LFS = settings('filter.lfs.process=', 'filter.lfs.smudge=', 'filter.lfs.required=false')

/** Gives a commit its folder in the cache. One whose large files could not be fetched is tried again. */
export async function checkOut(git: Git, source: GitSource, commit: string): Promise<void> {
  const cache = cacheOf(source)
  const checkout = path.join(cache, commit)
  if (!inspect(checkout) || isUnfinished(source, commit)) {
    const folder = path.join(cache, 'unfinished')
    const write = async (...flags: string[]): Promise<void> => {
      for (const stale of [folder, path.join(cache, 'repository.git', 'index')]) removeTree(stale)
      fs.mkdirSync(folder)
      await git(...AS_COMMITTED, ...flags, `--work-tree=${folder}`, 'read-tree', '--reset', '-u', commit)
    }
    await write(...WITHOUT_LFS)
    const entries = await entriesOf(git, commit)
    const hasPointers = (): boolean =>
      entries.some(
        ({ file, size }) =>
          mayBeLfsPointer(size) && isLfsPointer(path.join(folder, file), inspect(path.join(folder, file))?.size ?? 0),
      )
    if (hasPointers()) {
      // git-lfs asks the remote `origin`, and the cache has none.
      const lfs = settings(
        'filter.lfs.process=git-lfs filter-process',
        'filter.lfs.required=true',
        `remote.origin.url=${source.url}`,
      )
      await write(...lfs).catch((error: unknown) =>
        error instanceof TplError ? write(...WITHOUT_LFS) : Promise.reject(error),
      )
    }
    markStandIns(folder, entries)
    const isWhole = !hasPointers()
    if (isWhole) removeTree(checkout)
    if (inspect(checkout)) removeTree(folder)
    else renameFirmly(folder, checkout)
    if (isWhole) fs.writeFileSync(`${checkout}.whole`, '')
  }
  pruneCheckouts(cache, commit)
}

export function isUnfinished(source: GitSource, commit: string): boolean {
  return !inspect(path.join(cacheOf(source), `${commit}.whole`))
}

interface Entry {
  mode: string
  size: number
  file: string
}

async function entriesOf(git: Git, commit: string): Promise<Entry[]> {
  return (await git('ls-tree', '-rlz', commit)).split('\0').flatMap((row) => {
    const [, mode, size, file] = /^(\d+) \S+ \S+ +(\S+)\t(.*)$/s.exec(row) ?? []
    return mode && file ? { mode, size: Number(size), file } : []
  })
}

/** Marks the submodules, and makes the links that the user's `core.symlinks` has turned into text. */
function markStandIns(top: string, entries: Entry[]): void {
  const textLinks: string[] = []
  const real = realPathOf(top)
  for (const { mode, file: name } of entries.filter((entry) => entry.mode === '160000' || entry.mode === '120000')) {
    const file = path.join(real, name)
    // A repository can list a link and, below it, another entry.
    const stats = isInside(real, realPathOf(path.dirname(file))) ? inspect(file) : undefined
    if (mode === '160000' && stats?.isDirectory())
      attempt(() => fs.writeFileSync(path.join(file, SUBMODULE_MARK), '', { flag: 'wx' }))
    if (mode !== '120000' || !stats?.isFile()) continue
    const made = `${file}.tpl-link`
    if (attempt(() => fs.symlinkSync(fs.readFileSync(file, 'utf8'), made))) renameFirmly(made, file)
    else textLinks.push(name)
  }
  removeTree(path.join(top, TEXT_LINKS_NAME))
  if (textLinks.length > 0) fs.writeFileSync(path.join(top, TEXT_LINKS_NAME), textLinks.join('\0'))
}

/** A checkout that no ref points at any more stays for a day, in case a run is still reading it. */
function pruneCheckouts(cache: string, current: string): void {
  const names = namesIn(cache)
  const pointed = names
    .filter((name) => POINTER_NAME.test(name))
    .map((name) => fs.readFileSync(path.join(cache, name), 'utf8'))
  for (const name of names.filter((one) => COMMIT_ID.test(one))) {
    const checkout = path.join(cache, name)
    if (name === current || pointed.includes(name)) fs.utimesSync(checkout, new Date(), new Date())
    else if (Date.now() - fs.statSync(checkout).mtimeMs > UNUSED_CHECKOUT_MS)
      attempt(() => [`${checkout}.whole`, checkout].map(removeTree))
  }
}
