import path from 'node:path'
import { IS_WINDOWS, inspect, inspectTarget } from './disk.js'
import { unlessRefused } from './system-errors.js'

/**
 * Where a program is on the PATH; on Windows only an `.exe`. The system's own search may look in the working folder,
 * which may be a stranger's: always on Windows, and elsewhere if the PATH has an empty or relative entry.
 */
export function programOnPath(name: string): string | undefined {
  const isProgram = (file: string): unknown =>
    IS_WINDOWS ? inspect(file) : inspectTarget(file)?.isFile() && (inspectTarget(file)?.mode ?? 0) & 0o111
  return (process.env.PATH ?? (IS_WINDOWS ? '' : '/usr/bin:/bin'))
    .split(path.delimiter)
    .map((folder) => (IS_WINDOWS ? path.join(folder.replaceAll('"', ''), `${name}.exe`) : path.join(folder, name)))
    .find((file) => path.isAbsolute(file) && unlessRefused(() => isProgram(file)))
}
