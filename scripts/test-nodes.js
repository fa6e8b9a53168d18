// Runs the main end-to-end tests on the later Node versions that `engines` admits.
import { spawnSync } from 'node:child_process'
import path from 'node:path'
import { fetchProgram } from './conda-programs.js'

const VERSIONS = ['22.22.3', '24.16.0']
const TESTS = ['e2e/builtins', 'e2e/docs', 'e2e/package', 'e2e/systems', 'api/', 'stored/'].map(
  (name) => `test/${name}`,
)

for (const version of VERSIONS) {
  const bin = path.join(fetchProgram(`nodejs=${version}`), 'bin')
  console.log(`Node ${version}`)
  const { error, status } = spawnSync(path.join(bin, 'node'), ['node_modules/vitest/vitest.mjs', 'run', ...TESTS], {
    // An installed tpl, and hooks, find their Node on the PATH.
    env: { ...process.env, PATH: bin + path.delimiter + process.env.PATH },
    stdio: 'inherit',
  })
  if (error) throw error
  if (status !== 0) process.exitCode = 1
}
