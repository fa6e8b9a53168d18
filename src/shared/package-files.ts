import path from 'node:path'
import { foldersUpFrom, inspect } from './disk.js'
import { bundledCopy } from './system-errors.js'

let root: string | undefined

/** A file that ships with tpl, whether this code runs from `dist/` or from `src/`. */
export function packageFile(...names: string[]): string {
  // A bundle in CommonJS has no `import.meta`, and one in ES modules lies in someone else's package.
  root ??= foldersUpFrom(import.meta.dirname ?? '.').find(
    (folder) => inspect(path.join(folder, 'dist', 'quickjs.wasm')) && inspect(path.join(folder, 'dist', 'tpl.cjs')),
  )
  if (root) return path.join(root, ...names)
  throw bundledCopy()
}

/** Loads a dependency or a file of the package at once, for code that cannot wait. */
export function requireOwn(name: string): unknown {
  return process.getBuiltinModule('node:module').createRequire(packageFile('package.json'))(name)
}
