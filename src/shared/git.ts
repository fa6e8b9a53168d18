import { IS_WINDOWS } from './disk.js'
import { exeOnPath } from './programs.js'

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

/** For our own calls of git. As for its submodules, settings pass on: CI gives its credentials that way. */
export function gitEnvironment(): NodeJS.ProcessEnv {
  const { GIT_CONFIG_COUNT, GIT_CONFIG_PARAMETERS } = process.env
  return { ...childEnvironment(), GIT_CONFIG_COUNT, GIT_CONFIG_PARAMETERS }
}

/** What to start for git. Nothing if it is known to be missing. */
export function gitProgram(): string | undefined {
  return IS_WINDOWS ? exeOnPath('git') : 'git'
}

/** What git prints for a question about a local folder. Nothing if it fails or is not installed. */
export function askGit(args: string[], cwd: string): string | undefined {
  const git = gitProgram()
  if (!git) return undefined
  // A folder's own config could name a program to run as its monitor.
  const { status, stdout } = process
    .getBuiltinModule('node:child_process')
    .spawnSync(git, ['-c', 'core.fsmonitor=false', ...args], {
      cwd,
      env: gitEnvironment(),
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
      maxBuffer: Infinity,
    })
  return status === 0 ? stdout : undefined
}
