import type { ChildProcessByStdio } from 'node:child_process'
import path from 'node:path'
import type { Readable } from 'node:stream'
import { foldersUpFrom, inspect, isInside, realPathOf, relativePath } from './disk.js'
import { TplError } from './errors.js'
import { networkTimeoutSeconds } from './limits.js'
import { programOnPath } from './programs.js'
import { systemCode } from './system-errors.js'

/**
 * The one way to run git. A template may bring a git directory or write one, and the config in it can name programs.
 * So git never looks for a repository by itself, and runs with all such settings overruled.
 */

/** The commands that only read, and start no pager, filter, diff driver or check of a signature. */
type Question = 'config' | 'describe' | 'ls-files' | 'rev-list' | 'rev-parse'

/** Even the user's own hooks are off, as a relative `core.hooksPath` would find them among a template's files. */
const NO_PROGRAMS = ['-c', 'core.fsmonitor=', '-c', 'core.hooksPath=/dev/null']
/**
 * A partial clone fetches a missing object by a command from its config. An older git knows only the second variable,
 * whose value is no protocol, and no name that an alias can have.
 */
const NO_FETCHING = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'no_protocol' }
const QUESTION_SECONDS = 10

/** What `git rev-parse --local-env-vars` lists, and the rest of what git sets for a hook of its own. */
const REPOSITORY_VARIABLES = new Set(
  `ALTERNATE_OBJECT_DIRECTORIES COMMON_DIR CONFIG CONFIG_COUNT CONFIG_PARAMETERS DIR GRAFT_FILE IMPLICIT_WORK_TREE
  INDEX_FILE INTERNAL_SUPER_PREFIX NAMESPACE NO_REPLACE_OBJECTS OBJECT_DIRECTORY PREFIX QUARANTINE_PATH REPLACE_REF_BASE
  SHALLOW_FILE WORK_TREE`
    .split(/\s+/)
    .map((name) => `GIT_${name}`),
)

/** The environment for a child process. Inside a git hook, ours would point it at the user's own repository. */
export function childEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.has(name)))
}

/** The top of the clone that holds a folder, by real paths alone. tpl never writes a `.git`, so no output passes for one. */
export function cloneAround(folder: string): string | undefined {
  return foldersUpFrom(realPathOf(folder)).find((one) => inspect(path.join(one, '.git')))
}

/** Whether a path is inside a folder, and in no `.git` there. */
export function isWorkingFileOf(folder: string, file: string): boolean {
  return isInside(folder, file) && !relativePath(folder, file).split('/').includes('.git')
}

/** What git prints for a question about a local folder. Nothing if it fails or is not installed. */
export function askGit(
  question: Question,
  args: string[],
  folder: string,
  seconds = QUESTION_SECONDS,
): string | undefined {
  const git = programOnPath('git')
  const top = cloneAround(folder)
  if (!git || (!top && question !== 'config')) return undefined
  // With both named, git takes no folder for a bare repository, and ignores `core.worktree`.
  const place = top ? [`--git-dir=${path.join(top, '.git')}`, `--work-tree=${top}`] : ['--git-dir=/dev/null']
  const limit = networkTimeoutSeconds(seconds)
  const { status, stdout, error } = process
    .getBuiltinModule('node:child_process')
    .spawnSync(git, [...NO_PROGRAMS, ...place, '--literal-pathspecs', question, ...args], {
      cwd: folder,
      env: { ...gitEnvironment(), ...NO_FETCHING },
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
      maxBuffer: Infinity,
      timeout: limit * 1000,
    })
  if (systemCode(error) !== 'ETIMEDOUT') return status === 0 ? stdout : undefined
  throw new TplError('limit', `git passed the time limit of ${limit} s in ${top ?? folder}`, {
    hint: 'check that `git status` works there, or allow more seconds with TPL_TIMEOUT',
  })
}

/** Starts git on a repository in tpl's own cache. Nothing if git is not installed. */
export function startGit(
  repository: string,
  args: string[],
  { env, detached }: { env: NodeJS.ProcessEnv; detached: boolean },
): ChildProcessByStdio<null, Readable, Readable> | undefined {
  const git = programOnPath('git')
  if (!git) return undefined
  return process
    .getBuiltinModule('node:child_process')
    .spawn(git, [...NO_PROGRAMS, `--git-dir=${repository}`, ...args], {
      cwd: path.dirname(repository),
      env: { ...gitEnvironment(), ...env },
      detached,
      stdio: ['ignore', 'pipe', 'pipe'],
    })
}

/** The flags for a fetch from `url`. For a local address, git starts a second git inside that repository. */
export function flagsToFetchFrom(url: string): string[] {
  const isLocal = /^file:|^[^:]*(?:\/|$)|^[a-z]:[\\/]/i.test(url)
  const variables = Object.entries(NO_FETCHING).map(([name, value]) => `${name}=${value}`)
  return isLocal ? [`--upload-pack=${variables.join(' ')} git ${NO_PROGRAMS.join(' ')} upload-pack`] : []
}

/** As for git's own submodules, settings pass on: CI gives its credentials that way. */
function gitEnvironment(): NodeJS.ProcessEnv {
  const { GIT_CONFIG_COUNT, GIT_CONFIG_PARAMETERS } = process.env
  return { ...childEnvironment(), GIT_CONFIG_COUNT, GIT_CONFIG_PARAMETERS }
}
