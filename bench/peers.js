import { execSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { TPL } from './measure.js'
import { VALUES } from './workload.js'

const PACKAGES = ['hygen@6.2.11', 'plop@4.0.5']

export const TPL_ARGS = ['./', ...Object.entries(VALUES).map(([name, value]) => `${name}=${value}`), '-d', 'out']

/** The command line of each tool. The peers go into a folder of their own, outside our dependencies. */
export function toolCommands() {
  const folder = path.join(os.tmpdir(), 'tpl-bench-peers')
  if (!fs.existsSync(path.join(folder, 'node_modules', 'plop'))) {
    fs.mkdirSync(folder, { recursive: true })
    execSync(`npm install --prefix . --no-audit --no-fund ${PACKAGES.join(' ')}`, { cwd: folder, stdio: 'ignore' })
  }
  const peer = (script) => [process.execPath, path.join(folder, 'node_modules', script)]
  const hygenValues = Object.entries({ ...VALUES, flag: 'true' }).flatMap(([name, value]) => [`--${name}`, value])
  const hasCookiecutter = spawnSync('cookiecutter', ['--version']).status === 0
  return {
    tpl: [...TPL, ...TPL_ARGS],
    hygen: [...peer('hygen/dist/bin.js'), 'bench', 'new', ...hygenValues],
    plop: [...peer('plop/bin/plop.js'), 'bench'],
    ...(hasCookiecutter && { cookiecutter: ['cookiecutter', '--no-input', '--config-file', 'config.yml', 'template'] }),
    finished: [process.execPath, 'copy.cjs'],
  }
}
