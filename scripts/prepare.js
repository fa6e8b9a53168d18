// npm runs this when it installs from a checkout or from git. A global install from git comes without the
// development dependencies that the build needs, so they are fetched here if they are missing.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

const root = path.join(import.meta.dirname, '..')

if (!fs.existsSync(path.join(root, 'node_modules', 'esbuild'))) {
  const flags = ['--global=false', '--prefix', '.', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund']
  execFileSync(process.execPath, [process.env.npm_execpath, 'install', ...flags], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  })
}
await import('./build.js')
