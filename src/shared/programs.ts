import path from 'node:path'
import { IS_WINDOWS, inspect, inspectTarget } from './disk.js'
import { unlessRefused } from './system-errors.js'

/**
 * Where a program is on the PATH; on Windows only an `.exe`. The system's own search may look in the working folder,
 * which may be a stranger's: always on Windows, and elsewhere if the PATH has an empty or relative entry.
 */
export function programOnPath(name: string): string | undefined {
  return (process.env.PATH ?? (IS_WINDOWS ? '' : '/usr/bin:/bin'))
    .split(path.delimiter)
    .map((folder) => (IS_WINDOWS ? path.join(folder.replaceAll('"', ''), `${name}.exe`) : path.join(folder, name)))
    .find((file) => path.isAbsolute(file) && unlessRefused(() => isProgram(file)))
}

function isProgram(file: string): boolean {
  if (IS_WINDOWS) return inspect(file) !== undefined
  const stats = inspectTarget(file)
  return Boolean(stats?.isFile() && stats.mode & 0o111)
}
