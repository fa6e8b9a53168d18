import fs from 'node:fs'
import path from 'node:path'
import vm from 'node:vm'

type Bundle = typeof import('./main.js')

/**
 * Loads the bundled command with the V8 code cache that the build left beside it, which saves parsing it.
 * V8 ignores a cache from another Node version.
 */
export function loadBundle(folder: string, require: NodeJS.Require): { bundle: Bundle; saveCache: () => void } {
  const filename = path.join(folder, 'cli.cjs')
  const cacheFile = path.join(folder, 'cli.cache')
  const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined
  // The bundle is ASCII, and latin1 is the quickest way to read that.
  const code = `(function (module, require, __filename, __dirname) {${fs.readFileSync(filename, 'latin1')}\n})`
  const script = new vm.Script(code, { filename, cachedData })
  const module = { exports: {} as Bundle }
  script.runInThisContext()(module, require, filename, folder)
  return { bundle: module.exports, saveCache: () => fs.writeFileSync(cacheFile, script.createCachedData()) }
}
