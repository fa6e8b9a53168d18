import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import { commit, failure, git, group, json, modeOf, ok, read, tpl, tree, write } from '../support/index.js'
import { become, swap, update } from '../support/project.js'

test("a hook gets none of git's repository variables", () => {
  commit('mine', { f: '' })
  const names = [...git('mine', 'rev-parse', '--local-env-vars').split('\n'), 'GIT_QUARANTINE_PATH']
  const env = Object.fromEntries(names.map((name) => [name, path.resolve('mine/.git')]))
  ok(group('tree: {a: }\nhooks: {after: [[git, init, -q], env > seen]}'), '--trust', '-d', 'out', { env })
  expect([fs.existsSync('out/.git'), names.filter((name) => read('out/seen').includes(`${name}=`))]).toEqual([true, []])
})

test.each([
  [0o4755, '{$content: new, $exists: overwrite}'],
  [0o2755, '{$content: new, $inject: {at: end}}'],
])('a file of mode %i is filled only with trust', async (mode, node) => {
  write({ 'out/s': 'old' })
  fs.chmodSync('out/s', mode)
  const source = group(`tree: {s: ${node}}`)
  expect([(await failure(generate(source, { dir: 'out' }))).code, read('out/s')]).toEqual(['needs-trust', 'old'])
  await generate(source, { dir: 'out', trust: true })
  expect(read('out/s')).toContain('new')
})

test.each([
  ['a folder becomes a link', '{x/: , l: {$target: x/..}}', '{x: {$target: ., $exists: overwrite}}'],
  ['a link appears', '{deep/l: {$target: ../x/..}}', '{x: {$target: .}}'],
  [
    'a link becomes a file',
    '{a/b/: , x: {$target: a/b}, l: {$target: x/../..}}',
    '{x: {$content: f, $exists: overwrite}}',
  ],
])('two runs do not add up to a link that leaves, when %s', async (_, first, second) => {
  await generate(group(`tree: ${first}`), { dir: 'out' })
  const before = tree('out')
  expect([(await failure(generate(group(`tree: ${second}`), { dir: 'out' }))).message, tree('out')]).toEqual([
    expect.stringMatching(/would make the link ".*l" point outside/),
    before,
  ])
})

test("a link of the user's own that leaves is no reason to refuse another", async () => {
  write({ 'out/mine': { link: '..' } })
  await generate(group('tree: {l: {$target: a}}'), { dir: 'out' })
  expect(tree('out').l).toEqual({ link: 'a' })
})

test('files of $from take only the run bit, and follow the umask', () => {
  group('tree: {$from: files}', { 'files/a': 'a', 'files/run': 'r' })
  fs.chmodSync('g/files/a', 0o444)
  fs.chmodSync('g/files/run', 0o4777)
  ok('./g', '-d', 'out', { node: ['--import', 'data:text/javascript,process.umask(0o027)'] })
  expect(['out/a', 'out/run'].map(modeOf)).toEqual(['640', '750'])
})

describe('remembered trust', () => {
  const FILES = { 'tools/setup.sh': 'one', 'in/spec.yml': 'tree:' }
  const SPEC = 'vars: {n: {default: 0}}\ntree: {f: {$content: "${n}"}, s: {$use: ../used}}\nhooks: {after: [touch ran]}'
  let count = 0
  const runsHooks = () => ok('./g', '-d', `out${++count}`) && fs.existsSync(`out${count}/ran`)
  const setUp = () => {
    group('tree: {u: }', {}, 'used')
    group(SPEC, FILES)
    ok('./g', '--trust', '--remember', '--track', '-d', 'p')
  }

  test.each([
    ['the spec', () => swap('g/spec.yml', 'ran', 'ran ')],
    ['a file that the spec does not name', () => swap('g/tools/setup.sh', 'one', 'two')],
    ['a run bit', () => fs.chmodSync('g/tools/setup.sh', 0o755)],
    ['a new file', () => write({ 'g/new': '' })],
    ['a group that it uses', () => write({ 'used/new': '' })],
    ['the user', () => become('other')],
    ['the file that show names', () => fs.rmSync(json('show', './g').trustFile)],
  ])('ends with a change of %s', (_, change) => {
    setUp()
    expect([runsHooks(), ok('show', './g')]).toEqual([true, expect.stringContaining('Trusted')])
    change()
    expect([runsHooks(), json('show', './g').trusted]).toEqual([false, false])
  })

  test('holds for an update, but not for another group in it', () => {
    setUp()
    fs.rmSync('p/ran')
    expect([update('n=1').status, fs.existsSync('p/ran')]).toEqual([0, true])
    ok(group('tree: {x: }\nhooks: {after: [touch other]}', {}, 'other'), '--track', '-d', 'p')
    swap('other/spec.yml', 'x:', 'y:')
    expect([update().status, fs.existsSync('p/other')]).toEqual([0, false])
  })

  test('is not given by --remember alone, by a dry run, or by a group that writes it', () => {
    setUp()
    const file = json('show', './g').trustFile
    fs.rmSync(path.dirname(file), { recursive: true })
    const forger = group(`tree: {"${path.relative(process.env.HOME, file)}": }`, {}, 'forger')
    const runs = [
      ['./g', '--remember'],
      ['./g', '--trust', '--remember', '-n'],
      [forger, '-d', process.env.HOME],
    ]
    expect([runs.map((args) => tpl(...args).status), runsHooks()]).toEqual([[2, 0, 1], false])
  })
})

test('a trusted path may lead into a folder that is made for the output', () => {
  ok(group('tree: {../beside: {$content: x}, f: }'), '-d', 'new/out', '--trust')
  expect(tree('new')).toEqual({ beside: 'x', 'out/': '', 'out/f': '' })
  ok('undo', '-d', 'new/out')
  expect(fs.existsSync('new')).toBe(false)
})
