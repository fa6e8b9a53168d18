import path from 'node:path'
import { inspect } from './disk.js'
import { unlessRefused } from './system-errors.js'

/** Where Windows has `name.exe` on the PATH. Its own search starts in the working folder, which may be a stranger's. */
export function exeOnPath(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .map((folder) => path.join(folder.replaceAll('"', ''), `${name}.exe`))
    .find((file) => path.isAbsolute(file) && unlessRefused(() => inspect(file)))
}
