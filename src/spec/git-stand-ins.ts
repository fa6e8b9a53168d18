import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { foldersUpFrom, inspect, inspectTarget } from '../shared/disk.js'
import { type Spot, TplError } from '../shared/errors.js'
import { askGit, cloneAround } from '../shared/git.js'
import { unlessRefused } from '../shared/system-errors.js'

/** What a checkout may hold in the place of a real file, link or folder. None of them may pass for it. */

/** Lies in the empty folder of a submodule in tpl's cache. */
export const SUBMODULE_MARK = '.tpl-submodule'
/** Lies at the top of a checkout in tpl's cache, and lists the links that this system could not make. */
export const TEXT_LINKS_NAME = '.tpl-text-links'

export function mayBeLfsPointer(size: number): boolean {
  return size >= 120 && size <= 400
}

export function isLfsPointer(file: string, size: number): boolean {
  const text = mayBeLfsPointer(size) && unlessRefused(() => fs.readFileSync(file, 'latin1'))
  return /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:.*\r?\n)*oid sha256:\w{64}\r?\nsize \d+\s*$/.test(
    text || '',
  )
}

export function lfsPointer(file: string, at?: Spot): TplError {
  return new TplError('git', `${path.basename(file)} is a Git LFS pointer, and not the file itself`, {
    at,
    file,
    hint: 'install git-lfs and check that it can reach the file; then run this again, after `tpl registry sync` for a registry or `git lfs pull` for your own clone',
  })
}

export function linkAsText(file: string, at?: Spot): TplError {
  return new TplError('git', `${path.basename(file)} is a link, which git has checked out as a text file`, {
    at,
    hint: 'allow links (git config core.symlinks true; on Windows, Developer Mode) and check it out again, or declare it with $target',
  })
}

export function submoduleWarning(folder: string): string {
  return `${folder} is a git submodule, which tpl does not fetch, so it stays empty`
}

/** The files in a group's folder that are links to git. It is asked only where its config says that there can be any. */
export function textLinksIn(root: string): Set<string> {
  for (const folder of foldersUpFrom(root)) {
    const listed = read(path.join(folder, TEXT_LINKS_NAME))
    if (listed) return new Set(listed.split('\0').map((name) => path.join(folder, name)))
    if (!inspect(path.join(folder, '.git'))) continue
    const rows = configsOf(folder).some((file) => /symlinks\s*=\s*(?:false|no|off|0)/i.test(read(file)))
      ? askGit('ls-files', ['-sz'], root)
      : ''
    return new Set(
      rows
        ?.split('\0')
        .flatMap((row) => (row.startsWith('120000') ? path.join(root, row.slice(row.indexOf('\t') + 1)) : [])),
    )
  }
  return new Set()
}

/** Whether an empty folder in someone's clone is the place of a submodule. */
export function isEmptySubmodule(folder: string): boolean {
  const top = cloneAround(folder)
  const paths = top ? read(path.join(top, '.gitmodules')).matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm) : []
  return [...paths].some(([, name = '']) => path.join(top as string, name) === folder)
}

/** In a worktree, `.git` is a file that names a folder two below the one with the config. */
function configsOf(clone: string): string[] {
  const linked = /^gitdir: (.*)/.exec(read(path.join(clone, '.git')))?.[1]?.trim()
  const { HOME = os.homedir(), GIT_CONFIG_GLOBAL, XDG_CONFIG_HOME = path.join(HOME, '.config') } = process.env
  return [
    ...(linked ? ['config', '../../config'] : ['config']).map((name) => path.resolve(clone, linked ?? '.git', name)),
    GIT_CONFIG_GLOBAL ?? path.join(HOME, '.gitconfig'),
    path.join(XDG_CONFIG_HOME, 'git/config'),
  ]
}

function read(file: string): string {
  return unlessRefused(() => inspectTarget(file)?.isFile() && fs.readFileSync(file, 'utf8')) || ''
}
