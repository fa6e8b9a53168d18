import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

const CACHE = path.join(import.meta.dirname, '../.cache')

/**
 * The folder with conda-forge's build of a program, such as `nodejs=22.22.2` for `win-64`, fetched on first use.
 * `platform` defaults to this machine's.
 */
export function fetchProgram(spec, platform) {
  const folder = path.join(CACHE, [spec.replace('=', '-'), platform].filter(Boolean).join('-'))
  const unfinished = `${folder}.unfinished`
  if (fs.existsSync(folder) && !fs.existsSync(unfinished)) return folder
  fs.rmSync(folder, { recursive: true, force: true })
  fs.mkdirSync(CACHE, { recursive: true })
  // The folder cannot be made under another name and moved, as its files hold their own path.
  fs.writeFileSync(unfinished, '')
  const from = ['--override-channels', '--channel', 'conda-forge', ...(platform ? ['--platform', platform] : [])]
  const { error, status, stdout, stderr } = spawnSync('micromamba', ['create', '-y', '-p', folder, ...from, spec], {
    // It would note the folder in the user's home.
    env: { ...process.env, HOME: CACHE, MAMBA_ROOT_PREFIX: path.join(CACHE, 'mamba') },
    encoding: 'utf8',
  })
  if (status !== 0) fs.rmSync(folder, { recursive: true, force: true })
  fs.rmSync(unfinished)
  if (status === 0) return folder
  const reason = error?.code === 'ENOENT' ? 'micromamba is not installed' : (error?.message ?? stdout + stderr)
  throw new Error(`cannot fetch ${spec}: ${reason}\nInstall micromamba, or unpack that version yourself as ${folder}`)
}
