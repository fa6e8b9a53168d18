import { execFileSync, spawn, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { generate, loadGroup, render, TplError } from '../../src/index.js'

export const ROOT = path.join(import.meta.dirname, '../..')
export const BIN = path.join(ROOT, 'dist/tpl.cjs')
export const IS_ROOT = process.getuid?.() === 0
const NOBODY = 65534

/** Writes files by path. A path that ends in `/` is a folder, and `{ link }` is a link. */
export function write(files, folder = '.') {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name)
    fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true })
    if (typeof content.link === 'string') fs.symlinkSync(content.link, file)
    else if (!name.endsWith('/')) fs.writeFileSync(file, content)
  }
}

export function read(file) {
  return fs.readFileSync(file, 'utf8')
}

export function modeOf(file) {
  return (fs.lstatSync(file).mode & 0o7777).toString(8)
}

/** A folder in the form that `write` takes. `exact` keeps every byte apart, and adds the modes. */
export function tree(folder, { exact = false, skip = [] } = {}, prefix = '') {
  const found = {}
  for (const entry of fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : []) {
    if (skip.includes(entry.name)) continue
    const file = path.join(folder, entry.name)
    const name = prefix + entry.name
    const mode = exact ? `${modeOf(file)} ` : ''
    if (entry.isSymbolicLink()) found[name] = { link: fs.readlinkSync(file) }
    else if (entry.isDirectory()) Object.assign(found, { [`${name}/`]: mode }, tree(file, { exact, skip }, `${name}/`))
    else found[name] = mode + fs.readFileSync(file, exact ? 'latin1' : 'utf8')
  }
  return found
}

export function names(folder) {
  return Object.keys(tree(folder)).sort()
}

/** Writes a group into `folder` and returns its path. */
export function group(spec, files = {}, folder = 'g') {
  write({ 'spec.yml': spec, ...files }, folder)
  return `./${folder}`
}

/** Generates a group into `out` through the API, and returns what is there. */
export async function generated(spec, values = {}, files = {}, options = {}) {
  await generate(group(spec, files), { values, dir: 'out', ...options })
  return tree('out')
}

/** Renders one template file with vars of these values. */
export async function rendered(template, values = {}, files = {}, name = 't.eta') {
  const vars = Object.keys(values).map((one) => `  ${one}:\n`)
  const source = group(`vars:\n${vars.join('')}tree:\n  f: {$content: ${name}}\n`, { [name]: template, ...files })
  return (await render(await loadGroup(source), values)).entries[0].content
}

/** The TplError that a promise fails with. */
export async function failure(promise) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  )
  expect(error).toBeInstanceOf(TplError)
  return error
}

/** Runs the built command. A last argument that is an object holds options for the process. */
export function tpl(...given) {
  const { bin = BIN, node = [], env, ...options } = typeof given.at(-1) === 'object' ? given.pop() : {}
  const spawnOptions = {
    encoding: 'utf8',
    timeout: 50_000,
    maxBuffer: 2 ** 28,
    env: { ...process.env, ...env },
    ...options,
  }
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, bin, ...given], spawnOptions)
  return { status, stdout, stderr }
}

/** Runs the built command, expects success, and returns its output. */
export function ok(...args) {
  const { status, stdout, stderr } = tpl(...args)
  expect(status, stderr + stdout).toBe(0)
  return stdout
}

export function json(...args) {
  return JSON.parse(tpl('--json', ...args).stdout)
}

/** Starts the built command without waiting for it. */
export function start(args, { node = [], env } = {}) {
  const child = spawn(process.execPath, [...node, BIN, ...args], { env: { ...process.env, ...env } })
  const output = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr']) {
    child[stream].on('data', (piece) => {
      output[stream] += piece
    })
  }
  return {
    child,
    done: new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output }))),
  }
}

/** Options that make the command meet a fault at its nth call of one or several `fs` functions. See fault.cjs. */
export function faultAt(call, nth, fault) {
  return {
    node: ['--require', path.join(import.meta.dirname, 'fault.cjs')],
    env: { FAULT: JSON.stringify({ call, nth, fault }) },
  }
}

/** Options that run the command as a user whom permissions apply to. */
export function unprivileged(uid = NOBODY) {
  if (!IS_ROOT) return {}
  const copy = path.resolve('../package')
  if (!fs.existsSync(copy)) {
    for (const name of ['dist', 'templates', 'package.json']) {
      fs.cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true })
    }
  }
  const home = path.resolve(`../home-${uid}`)
  fs.mkdirSync(home, { recursive: true })
  fs.chownSync(home, uid, NOBODY)
  // The process drops its rights itself, as `node` may lie where only root can reach it.
  const drop = `data:text/javascript,process.setgroups([]);process.setgid(${NOBODY});process.setuid(${uid})`
  return { bin: path.join(copy, 'dist/tpl.cjs'), node: ['--import', drop], env: { TPL_HOME: home, HOME: home } }
}

export function git(folder, ...args) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.org', '-c', 'init.defaultBranch=main']
  return execFileSync('git', [...identity, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim()
}

/** Commits files to a repository, which is made if need be, and returns its URL. */
export function commit(folder, files) {
  write(files, folder)
  git(folder, 'init')
  git(folder, 'add', '-A')
  git(folder, 'commit', '-m', 'change')
  return `file://${path.resolve(folder)}`
}

/** Serves HTTP on loopback until the test ends, and returns the host and port. */
export async function serve(handler) {
  const server = http.createServer(handler)
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close().closeAllConnections())
  return `127.0.0.1:${server.address().port}`
}
