import path from 'node:path'
import envPaths from 'env-paths'

export function userFolder(kind: 'data' | 'config' | 'cache' | 'state'): string {
  const home = process.env.TPL_HOME
  if (home) return path.resolve(home, kind)
  const folders = envPaths('tpl-groups', { suffix: '' })
  if (kind !== 'state') return folders[kind]
  // On Linux, the folder that env-paths calls `log` is the XDG state folder. On macOS it is one that cleaners empty.
  return process.platform === 'darwin' ? path.join(folders.data, 'state') : folders.log
}

/** Where earlier versions kept their state, if that is another place. */
export function formerStateFolder(): string | undefined {
  return process.platform === 'darwin' && !process.env.TPL_HOME ? envPaths('tpl-groups', { suffix: '' }).log : undefined
}

export function trustFolder(): string {
  return path.join(userFolder('config'), 'trusted')
}
