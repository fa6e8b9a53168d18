import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { buildSync } from 'esbuild'
import semver from 'semver'
import { describe, expect, test } from 'vitest'
import { BIN, group, names, ok, ROOT, read, tpl, write } from '../support/index.js'

const preloading = (code) => ['--import', `data:text/javascript,${code}`]
const onLinux = test.runIf(process.platform === 'linux')

test.each(['18.20.0', '20.18.3', '20.19.0', '21.7.3', '22.2.0', '22.3.0', '24.0.0'])(
  'Node %s starts if engines admits it, and else gets one line',
  (version) => {
    const node = preloading(`Object.defineProperty(process.versions, 'node', { value: '${version}' })`)
    const { status, stderr } = tpl('--version', { node })
    const isAdmitted = semver.satisfies(version, JSON.parse(read(path.join(ROOT, 'package.json'))).engines.node)
    expect([status, stderr]).toEqual(
      isAdmitted ? [0, ''] : [1, expect.stringMatching(`^error: tpl needs Node .* ${version}\\n$`)],
    )
  },
)

onLinux('a value that is too large for the environment is named', () => {
  write({ 'v.json': JSON.stringify({ big: 'x'.repeat(200_000) }) })
  const source = group('vars: {big: }\ntree: {a: }\nhooks: {after: ["true"]}')
  expect(tpl(source, '--values', 'v.json', '--trust', '-d', 'out').stderr).toMatch(
    /too large.*TPL_VAR_BIG has 200000 bytes/,
  )
})

onLinux('a cap on virtual memory gives the result, or is named with a way out that works', () => {
  group('tree: {a: {$content: "<%= 1 + 1 %>"}}')
  const run = (options) =>
    spawnSync('sh', ['-c', 'ulimit -v 4000000; "$0" "$1" ./g -d out', process.execPath, BIN], {
      encoding: 'utf8',
      env: { ...process.env, NODE_OPTIONS: options },
    })
  const { status, stderr } = run('')
  if (status !== 0) run(/virtual memory[\s\S]*NODE_OPTIONS=(\S+)/.exec(stderr)[1])
  expect(read('out/a')).toBe('2')
})

describe('a name that is not UTF-8', () => {
  const plant = (folder) => {
    write({ a: '' }, folder)
    fs.writeFileSync(Buffer.from(`${folder}/caf\xe9`, 'latin1'), 'mine')
  }
  onLinux.each([
    ['g/files', './g -d out', 1],
    ['g/files', 'add ./g', 1],
    ['src', 'capture src -d made', 0],
    ['src', 'tree src', 0],
  ])('in %s is named by tpl %s', (folder, line, status) => {
    group('tree: {$from: files}', { 'files/': '' })
    plant(folder)
    expect(tpl(...line.split(' '))).toMatchObject({ status, stderr: expect.stringMatching(/caf. is not UTF-8/) })
  })

  onLinux('keeps its folder from being undone', () => {
    ok(group('tree: {d/: }'), '-d', 'out')
    plant('out/d')
    fs.rmSync('out/d/a')
    ok('undo', '-d', 'out')
    expect(fs.readdirSync('out/d')).toHaveLength(1)
  })
})

test('names that differ only in Unicode form get a warning', () => {
  expect(tpl(group('tree: {caf\u00e9: , cafe\u0301: }'), '-d', 'out').stderr).toContain('Unicode form')
})

test("on macOS undo's copies are not under Logs, and those that were are still found", () => {
  const mac = {
    node: preloading("Object.defineProperty(process, 'platform', { value: 'darwin' })"),
    env: { TPL_HOME: '' },
  }
  const library = path.join(process.env.HOME, 'Library')
  ok('my-example', 'a=1', '-d', 'out', mac)
  expect(fs.readdirSync(library)).toEqual(['Application Support'])
  fs.mkdirSync(`${library}/Logs`)
  fs.renameSync(`${library}/Application Support/tpl-groups/state`, `${library}/Logs/tpl-groups`)
  ok('undo', '-d', 'out', mac)
  expect(names('out')).toEqual([])
})

test.each([
  ['esm', true],
  ['esm', false],
  ['cjs', false],
])('a copy that was bundled as %s says that it must be external', (format, hasRequire) => {
  const program = `import { generate } from ${JSON.stringify(path.join(ROOT, 'dist/index.js'))}
for (const source of ['my-example', './g']) generate(source).catch((error) => console.log(error.hint))`
  write({ 'package.json': '{}', 'main.js': program })
  group('tree: {a: &anchor {$content: "<%= Math.max(1, 2) %>"}}')
  const outfile = format === 'esm' ? 'bundle.mjs' : 'bundle.cjs'
  const banner = {
    js: hasRequire ? "const require = process.getBuiltinModule('module').createRequire(import.meta.url)" : '',
  }
  buildSync({
    entryPoints: [path.resolve('main.js')],
    outfile: path.resolve(outfile),
    bundle: true,
    platform: 'node',
    format,
    banner,
    mainFields: ['module', 'main'],
    logLevel: 'error',
  })
  expect(spawnSync(process.execPath, [outfile], { encoding: 'utf8' }).stdout).toMatch(
    /^(?:.*keep tpl-groups external.*\n){2}$/,
  )
})
