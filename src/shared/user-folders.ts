import path from 'node:path'
import envPaths from 'env-paths'

export function userFolder(kind: 'data' | 'config' | 'cache' | 'state'): string {
  const home = process.env.TPL_HOME
  if (home) return path.resolve(home, kind)
  // On Linux, the folder that env-paths calls `log` is the XDG state folder.
  return envPaths('tpl-groups', { suffix: '' })[kind === 'state' ? 'log' : kind]
}
