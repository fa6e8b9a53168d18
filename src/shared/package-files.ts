import path from 'node:path'
import { foldersUpFrom, inspect } from './disk.js'

/** A file that ships with tpl, whether this code runs from `dist/` or from `src/`. */
export function packageFile(...names: string[]): string {
  const folders = foldersUpFrom(import.meta.dirname)
  return path.join(folders.find((folder) => inspect(path.join(folder, 'package.json'))) ?? '.', ...names)
}
