// A test lays out and reads its files from Linux, which sees their exact names, and runs the command in Wine.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, inject } from 'vitest'
import { BIN, read } from '../../support/index.js'

const wine = inject('wine')

export const NODE_EXE = path.join(wine.node, 'node.exe')

/** A file's absolute path for Windows. */
export function windowsPath(file) {
  const absolute = path.resolve(file)
  const drives = { 'C:': wine.driveC, 'W:': wine.temporary, 'Z:': '' }
  const [drive, folder] = Object.entries(drives).find(([, one]) => absolute.startsWith(`${one}/`))
  return drive + absolute.slice(folder.length).replaceAll('/', '\\')
}

/** A test's file as it is reached over the network. */
export function sharedPath(file) {
  return windowsPath(file).replace('W:', '\\\\server\\share')
}

/** A folder of this test on another drive than its working folder, as Linux names it. */
export function onDriveC() {
  return fs.mkdtempSync(path.join(wine.driveC, 'test-'))
}

/** Runs Windows' Node. A last argument that is an object holds `cwd`, `env` and `input`. */
export function node(...args) {
  const { cwd = '.', env, input } = typeof args.at(-1) === 'object' ? args.pop() : {}
  const home = windowsPath(process.env.HOME)
  const variables = {
    PATH: [windowsPath(wine.node), windowsPath(wine.python), 'C:\\windows\\system32'].join(';'),
    USERPROFILE: home,
    APPDATA: `${home}\\AppData\\Roaming`,
    LOCALAPPDATA: `${home}\\AppData\\Local`,
    ...env,
  }
  const [request, answer] = ['request', 'answer'].map((name) => path.join(process.env.HOME, `../${name}.json`))
  fs.writeFileSync(request, JSON.stringify({ args, cwd: windowsPath(cwd), env: variables, input }))
  const relay = [path.join(import.meta.dirname, 'relay.cjs'), request, answer].map(windowsPath)
  const { status } = spawnSync('wine', [NODE_EXE, ...relay], { env: wine.env, stdio: 'ignore', timeout: 150_000 })
  expect(status, "Wine did not run Windows' Node").toBe(0)
  return JSON.parse(read(answer))
}

/** Runs the built command on Windows. */
export function tpl(...args) {
  return node(windowsPath(BIN), ...args)
}

/** The same, but it expects success, and returns the output. */
export function ok(...args) {
  const { status, stdout, stderr } = tpl(...args)
  expect(status, stderr + stdout).toBe(0)
  return stdout
}

/** The same, but it expects exit code 1, and returns what was said about that. */
export function refused(...args) {
  const { status, stdout, stderr } = tpl(...args)
  expect(status, stderr + stdout).toBe(1)
  return stderr
}
