import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import fc from 'fast-check'
import { afterEach, beforeEach } from 'vitest'
import { removeTree } from '../../src/shared/disk.js'

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 20261221), numRuns: Number(process.env.TEST_RUNS ?? 100) })
process.umask(0o022)

let scratch

/** Each test runs in an empty folder, with an empty home beside it. */
beforeEach(() => {
  scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tpl-test-')))
  fs.chmodSync(scratch, 0o755)
  for (const name of ['home', 'work']) fs.mkdirSync(path.join(scratch, name))
  for (const name of Object.keys(process.env)) {
    if (/^(?:TPL_|XDG_|GIT_|NO_COLOR$|FORCE_COLOR$)/.test(name)) delete process.env[name]
  }
  const home = path.join(scratch, 'home')
  Object.assign(process.env, {
    HOME: home,
    USERPROFILE: home,
    TPL_HOME: path.join(home, 'tpl'),
    GIT_CONFIG_NOSYSTEM: '1',
    npm_config_cache: path.join(home, 'npm'),
  })
  process.chdir(path.join(scratch, 'work'))
})

afterEach(() => {
  process.chdir(os.tmpdir())
  removeTree(scratch)
})
