import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { BIN, faultAt, group, names, ok, read, start, tpl, tree, unprivileged, write } from '../support/index.js'

const SPEC =
  'tree:\n  a: {$content: new a}\n  d:\n    b: {$content: new b}\n    c: {$content: new c}\n  n/deep/e: {$content: new e}\n  log: {$content: line, $inject: {at: end}}\n'
const BEFORE = { a: 'old a', 'd/': '', 'd/b': 'old b', log: 'first\n' }
/** The first rename is the journal's, and the first two writes are the lock's. */
const MOMENTS = [
  ['writeFileSync', 2],
  ['writeFileSync', 4],
  ['mkdirSync', 3],
  ['renameSync', 1],
  ['renameSync', 2],
  ['renameSync', 4],
  ['renameSync', 6],
]

describe('midway through a run', () => {
  test.each(MOMENTS)('a full disk at %s %i leaves all as it was', (call, nth) => {
    write(BEFORE, 'out')
    const { status, stderr } = tpl(group(SPEC), '-f', '-d', 'out', faultAt(call, nth, 'ENOSPC'))
    expect([status, stderr]).toEqual([1, expect.stringContaining('the disk is full')])
    expect(tree('out')).toEqual(BEFORE)
    expect(tpl('undo', '-d', 'out').status).toBe(1)
  })

  test.each(MOMENTS.flatMap((moment) => [['SIGINT', ...moment]]).concat([['SIGTERM', 'renameSync', 3]]))(
    '%s at %s %i rolls back',
    (signal, call, nth) => {
      write(BEFORE, 'out')
      expect(tpl(group(SPEC), '-f', '-d', 'out', faultAt(call, nth, signal))).toMatchObject({
        status: 130,
        stderr: expect.stringContaining('interrupted'),
      })
      expect(tree('out')).toEqual(BEFORE)
    },
  )

  test('after a kill, undo brings back what was overwritten', () => {
    write(BEFORE, 'out')
    tpl(group(SPEC), '-f', '-d', 'out', faultAt('renameSync', 4, 'SIGKILL'))
    expect(read('out/a')).toBe('new a')
    ok('undo', '-d', 'out')
    expect(tree('out')).toEqual(BEFORE)
  })

  test('any next run takes a killed one back, and says so', () => {
    write(BEFORE, 'out')
    tpl(group(SPEC), '-f', '-d', 'out', faultAt('renameSync', 4, 'SIGKILL'))
    expect(names('out').filter((name) => name.includes('.tpl-')).length).toBeGreaterThan(3)
    expect(tpl('create', 'a\\n', '--leaves', 'file', '-d', 'out').stderr).toMatch(/was killed.*is now taken back/)
    expect(tree('out')).toEqual(BEFORE)
  })

  test('a write that the system really refuses removes the folders that the run made', () => {
    group('tree:\n  small: {$content: x}\n  big: {$content: "<%= \'x\'.repeat(99999) %>"}\n')
    const { status, stderr } = spawnSync(
      'sh',
      ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, BIN, './g', '-d', 'new/out'],
      { encoding: 'utf8' },
    )
    expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write .*big: the file is larger/)])
    expect(fs.readdirSync('.')).toEqual(['g'])
  })
})

describe('as a user without rights', () => {
  test('an unwritable folder is named, and the writable part is not touched', () => {
    write(BEFORE, 'out')
    fs.chmodSync('out', 0o777)
    fs.chmodSync('out/d', 0o555)
    expect(tpl(group(SPEC), '-f', '-d', 'out', unprivileged())).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot write .*d\/b: permission denied\n {2}hint/),
    })
    expect(tpl('./g', '-d', 'out/d/new', '--skip-existing', unprivileged()).status).toBe(1)
    expect(tree('out')).toEqual(BEFORE)
  })

  test('a read-only folder can be generated with its contents, and undone', () => {
    fs.mkdirSync('out')
    fs.chmodSync('out', 0o777)
    ok(group('tree:\n  d: {$mode: 555, f: {$content: x, $mode: 444}}\n'), '-d', 'out', unprivileged())
    expect(tree('out', { exact: true })).toEqual({ 'd/': '555 ', 'd/f': '444 x' })
    ok('undo', '-d', 'out', unprivileged())
    expect(tree('out')).toEqual({})
  })
})

test('a closed output pipe does not harm the run', async () => {
  const { child, done } = start(['my-example', 'a=1', '-d', 'out'])
  child.stdout.destroy()
  expect(await done).toMatchObject({ status: 0, stderr: '' })
  expect(names('out')).toHaveLength(6)
})

test('a slow reader gets all of a long output', () => {
  write({ 'list.txt': Array.from({ length: 20_000 }, (_, index) => `file-${index}.txt\n`).join('') })
  expect(ok('convert', 'list.txt', '--to', 'paths')).toBe(read('list.txt'))
})

describe('runs into one folder at once', () => {
  test('all of them land when they agree', async () => {
    const runs = ['A', 'B', 'C', 'D', 'E', 'F'].map(
      (name) => start(['react-component', `name=${name}`, '-d', 'new/out']).done,
    )
    expect((await Promise.all(runs)).map(({ status, stderr }) => status + stderr)).toEqual(Array(6).fill('0'))
    expect(read('new/out/index.ts').trim().split('\n')).toHaveLength(6)
    expect(names('new/out')).toHaveLength(19)
  })

  test('one wins whole when they differ', async () => {
    group('vars:\n  v:\ntree:\n  f${n}: {$each: "n in [...Array(300).keys()]", $content: "${v}"}\n')
    const results = await Promise.all(['x', 'y', 'z'].map((value) => start(['./g', `v=${value}`, '-d', 'out']).done))
    expect(results.map(({ status }) => status).sort()).toEqual([0, 1, 1])
    expect([names('out').length, new Set(Object.values(tree('out'))).size]).toEqual([300, 1])
  })
})

describe('limits, under a cap on time and memory', () => {
  const capped = { node: ['--max-old-space-size=700'], timeout: 40_000 }
  const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('')
  const aliases = lines(
    12,
    (level) => `  l${level + 1}: &l${level + 1} {${lines(9, (index) => `k${index}: *l${level}, `)}}\n`,
  )

  test.each([
    ['32 MB of spec', () => `tree:\n${'#'.repeat(33 * 2 ** 20)}`, /32 MB/],
    ['200,000 nodes', () => `tree:\n${lines(200_001, (index) => `  f${index}:\n`)}`, /200,000 nodes/],
    ['200,000 nodes in full YAML', () => `---\ntree:\n${lines(300_000, (index) => `  f${index}:\n`)}`, /200,000 nodes/],
    ['exploding aliases', () => `tree:\n  l0: &l0 {a: }\n${aliases}`, /200,000 nodes/],
    [
      'nested $each',
      () =>
        'tree:\n  ${a}:\n    $each: a in [...Array(999).keys()]\n    ${b}: {$each: "b in [...Array(999).keys()]"}\n',
      /200,000 nodes/,
    ],
    ['depth 100', () => `tree:\n${lines(101, (depth) => `${' '.repeat(depth + 1)}d:\n`)}`, /depth limit/],
    ['depth in a name', () => `tree:\n  ${'d/'.repeat(101)}f:\n`, /depth limit/],
    ['deep brackets', () => `tree: ${'{a: '.repeat(20_000)}`, /depth limit/],
    [
      'a loop that never ends',
      () => 'tree:\n  a: {$content: "<% while (true) {} %>"}\n',
      /time limit of 5 s\n.*spec.yml:2/,
    ],
    ['a slow built-in', () => 'tree:\n  a: {$if: "/(a+)+b/.test(\'a\'.repeat(99))"}\n', /time limit/],
    [
      '256 MB',
      () => 'tree:\n  a: {$content: "<% const all = []; for (;;) all.push(Array(1e6).fill(1)) %>"}\n',
      /memory limit of 256 MB/,
    ],
    [
      'endless output',
      () => `tree:\n  a: {$content: "<% for (let i = 0; i < 1e4; i++) { %>${'x'.repeat(99_999)}<% } %>"}\n`,
      /memory limit/,
    ],
  ])('%s', (_, spec, message) => {
    expect(tpl(group(spec()), '-d', 'out', capped)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) })
    expect(fs.existsSync('out')).toBe(false)
  })

  test.each([
    ['32 MB', () => 'a'.repeat(33 * 2 ** 20), /32 MB/],
    ['200,000 lines', () => lines(200_002, (index) => `├── f${index}.txt\n`), /200,000 nodes/],
    ['200,000 words', () => `a > ${lines(200_002, (index) => `f${index}.txt `)}`, /200,000 nodes/],
    ['deep indentation', () => lines(102, (depth) => `${' '.repeat(depth)}d/\n`), /depth limit/],
    ['deep JSON', () => '{"a":'.repeat(100_000), /depth limit/],
    ['deep XML', () => `<dirtt>${'<dir basename="a">'.repeat(100_000)}`, /depth limit/],
  ])('a notation with %s', (_, text, message) => {
    write({ input: text() })
    expect(tpl('create', 'input', '-d', 'out', capped)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    })
    expect(fs.existsSync(path.resolve('out'))).toBe(false)
  })
})
