import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fetchProgram } from '../../../scripts/conda-programs.js'

const NODE = 'nodejs=22.22.2'
const PYTHON = 'python=3.12.14'
/** Wine's server waits this long for the next program, so that it starts once, and ends even if the tests are killed. */
const IDLE_SECONDS = 60

/** Makes one scratch Windows for all the tests. Its drive W: is the folder that holds the tests' own. */
export default function setup({ provide }) {
  if (spawnSync('wine', ['--version']).status !== 0) {
    throw new Error('these tests need Wine; on Debian: apt-get install --no-install-recommends wine wine64')
  }
  const [node, python] = [NODE, PYTHON].map((spec) => fetchProgram(spec, 'win-64'))
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tpl-wine-')))
  const prefix = path.join(scratch, 'prefix')
  const env = {
    PATH: process.env.PATH,
    // Wine links its Documents and Desktop to the home folder, and adds to its menus.
    HOME: scratch,
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  }
  const run = (program, ...args) => spawnSync(program, args, { env, stdio: 'ignore', timeout: 300_000 }).status === 0
  const remove = () => {
    run('wineserver', '--kill')
    run('wineserver', '--wait')
    fs.rmSync(scratch, { recursive: true, force: true })
  }
  fs.mkdirSync(prefix)
  const steps = [
    ['wineserver', `--persistent=${IDLE_SECONDS}`],
    ['wineboot', '--init'],
    ['wine', 'winecfg', '-v', 'win10'],
  ]
  const failed = steps.find((step) => !run(...step))
  if (failed) {
    remove()
    throw new Error(`cannot set up Wine: \`${failed.join(' ')}\` failed`)
  }
  const temporary = path.dirname(scratch)
  fs.symlinkSync(temporary, path.join(prefix, 'dosdevices/w:'))
  fs.mkdirSync(path.join(prefix, 'dosdevices/unc/server'), { recursive: true })
  fs.symlinkSync(temporary, path.join(prefix, 'dosdevices/unc/server/share'))
  provide('wine', { env, node, python, temporary, driveC: path.join(prefix, 'drive_c') })
  return remove
}
