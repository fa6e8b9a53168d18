import { readFileSync, writeFileSync } from 'node:fs'
import { Script } from 'node:vm'

/**
 * Loads the command as scripts/build-command.js wrote it: main.js holds the pieces that every run needs, and each
 * other piece has a file of its own. A V8 code cache beside a file saves parsing it; another Node version ignores it.
 */
export function loadBundle(
  folder: string,
  nodeRequire: NodeJS.Require,
): { bundle: typeof import('./main.js'); saveCaches: () => void } {
  const scripts = new Map<string, Script>()
  const modules = new Map<string, unknown>()
  const runFile = (name: string): unknown => {
    const filename = folder + name.slice(1)
    const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache(filename) })
    const module = { exports: {} }
    scripts.set(filename, script)
    script.runInThisContext()(module, require, filename, folder)
    return module.exports
  }
  const require = (name: string): unknown => {
    if (!name.startsWith('./')) return nodeRequire(name)
    if (!modules.has(name)) modules.set(name, pieces[name]?.() ?? runFile(name))
    return modules.get(name)
  }
  const { pieces } = runFile('./main.js') as { pieces: Record<string, () => unknown> }
  const saveCaches = (): void => {
    for (const [filename, script] of scripts) writeFileSync(`${filename}.cache`, script.createCachedData())
    scripts.clear()
  }
  return { bundle: require('./main.js') as typeof import('./main.js'), saveCaches }
}

function readCache(filename: string): Buffer | undefined {
  try {
    return readFileSync(`${filename}.cache`)
  } catch {
    return undefined
  }
}
