import path from 'node:path'
import { TplError } from '../../shared/errors.js'
import { hideCredentials } from '../../shared/urls.js'
import type { GitOrigin } from '../../spec/origin.js'

export interface GitSource {
  /** For git alone: it may hold credentials. */
  url: string
  /** The URL that may be printed and stored. */
  publicUrl: string
  folder: string
  ref?: string
  /** The whole source as typed, without credentials. */
  shown: string
}

export const COMMIT_ID = /^[0-9a-f]{40,64}$/
const SHORTHANDS: Record<string, string> = { 'gh:': 'https://github.com/', 'gl:': 'https://gitlab.com/' }
const GIT_SOURCE = /^(?:(?:https?|ssh|git|file|git\+\w+):\/\/|g[hl]:|[\w.-]+@[\w.-]+:)/i

export function isGitSource(source: string): boolean {
  return GIT_SOURCE.test(source)
}

/** Splits `url//sub/folder#ref`. */
export function parseGitSource(source: string): GitSource {
  const [, scheme = '', location = '', ref] = /^([a-z+]+:\/\/\/?)?([^#]*)(?:#(.*))?$/is.exec(source) ?? []
  const [repository = '', ...folders] = location.split('//')
  const prefix = SHORTHANDS[repository.slice(0, 3)]
  const url = prefix
    ? `${prefix}${repository.slice(3).replace(/\.git$/, '')}.git`
    : scheme.replace(/^git\+/, '') + repository
  const folder = path.posix.normalize(folders.join('/')).replace(/\/$/, '')
  const shown = hideCredentials(source)
  const refuse = (problem: string): TplError =>
    new TplError('git', `${problem} in ${shown}`, { hint: 'a git source reads url//sub/folder#branch, tag or commit' })
  if (/^-|@-/.test(repository) || /\p{Cc}/u.test(source)) throw refuse('the address is not valid')
  if (ref && !/^[^-+\s:*~^?[\\][^\s:*~^?[\\]*$/.test(ref)) throw refuse(`"${ref}" is not a valid ref`)
  if (/^(?:\.\.|\/)|\\/.test(folder)) throw refuse('the sub-folder leaves the repository')
  return { url, publicUrl: hideCredentials(url), folder, ref: ref || undefined, shown }
}

/** The same repository and folder at another ref, or with none at the default branch. */
export function withRef(source: GitSource, ref?: string): GitSource {
  return { ...gitSourceOf({ url: source.publicUrl, folder: source.folder, ref }), url: source.url }
}

export function gitSourceOf({ url, folder = '.', ref }: Pick<GitOrigin, 'url' | 'folder' | 'ref'>): GitSource {
  return parseGitSource(`${url}${folder === '.' ? '' : `//${folder}`}${ref ? `#${ref}` : ''}`)
}

export function originAt({ publicUrl, folder, ref }: GitSource, commit: string): GitOrigin {
  return { url: publicUrl, folder: folder === '.' ? undefined : folder, ref, commit }
}
