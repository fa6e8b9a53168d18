import fs from 'node:fs'
import { expect, test } from 'vitest'
import { COMMANDS } from '../../src/cli/table.js'
import { json, names, ok, read, start, tpl } from '../support/index.js'

test('my-example makes exactly its tree', () => {
  ok('my-example', "a=10,b='hello, you!',c=false", '-d', 'out')
  expect(names('out')).toEqual([
    'README.md',
    'src/',
    'src/__init__.py',
    'src/drivers/',
    'src/drivers/main.py',
    'src/local/',
  ])
  expect([read('out/src/__init__.py'), read('out/src/drivers/main.py')]).toEqual([
    'A = 10\n',
    expect.stringContaining('print("hello, you!")'),
  ])
})

test.each([
  ['-d', '007'],
  ['-o', '1.10'],
  ['--output-dir', '1e3'],
  ['--dir', 'a b'],
])('%s %s reaches the command as typed', (flag, dir) => {
  ok(flag, dir, 'my-example', '--skip-existing', 'a=1')
  expect(fs.readdirSync('.')).toEqual([dir])
})

test.each([
  [['my-example', '--froce'], /did you mean "--force"/],
  [['my-example', '--a', '1'], /unknown flag --a/],
  [['my-example', '-d'], /needs a value/],
  [['my-example', '-d', ''], /needs a value/],
  [['my-example', '-d', '--force'], /needs a value/],
  [['my-example', 'a=1', '--force=no'], /takes no value/],
  [['my-example', 'a=1', '-f', '--skip-existing'], /contradict/],
  [['my-example', 'a=1', 'out'], /after -d/],
  [['my-example', 'a=x,y'], /a=\[a,b\]/],
  [['status', 'p'], /after -d/],
  [['list', '--force'], /unknown flag/],
  [['list', 'more'], /does not take "more"/],
  [['show'], /needs <group>/],
  [['gen'], /needs <group>/],
  [['registry', 'snyc'], /did you mean "sync"/],
  [['convert', 'a > b', '--to', 'jsno'], /did you mean "json"/],
  [['tree', '--depth', 'x'], /whole number/],
  [['completions', 'csh'], /no completions/],
])('%j is wrong usage', (args, message) => {
  expect(tpl(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) })
  expect(fs.readdirSync('.')).toEqual([])
})

test('--json prints one object, for a result and for a failure', () => {
  expect(json('my-example', 'a=1', '-d', 'out')).toEqual({
    group: 'my-example',
    dir: fs.realpathSync('out'),
    dryRun: false,
    hooks: [],
    listings: [],
    warnings: [],
    changes: expect.arrayContaining([{ path: 'src/local', type: 'dir', action: 'create' }]),
  })
  expect(json('my-example')).toEqual({
    error: {
      code: 'missing-value',
      message: expect.any(String),
      file: null,
      line: null,
      column: null,
      hint: 'pass a=…',
    },
  })
  expect(json('my-example', 'a=2', '-d', 'out').error.errors.map(({ code }) => code)).toEqual(['conflict', 'conflict'])
  expect([json('--nope').error.code, json('--version').version]).toEqual([
    'usage',
    expect.stringMatching(/^\d+\.\d+\.\d+$/),
  ])
})

test('an unknown first word is blamed before its arguments', () => {
  expect(json('scaffold', 'app').error).toMatchObject({
    message: 'there is no group "scaffold"',
    hint: expect.stringContaining('tpl help'),
  })
})

test('-q prints nothing but errors', () => {
  expect(tpl('my-example', 'a=1', '-q')).toEqual({ status: 0, stdout: '', stderr: '' })
  expect(tpl('my-example', 'a=2', '-q').stderr).toContain('error:')
})

test('without a terminal nothing waits, though standard input stays open', async () => {
  expect(await start(['my-example']).done).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs a value for a'),
  })
  expect(await start([]).done).toMatchObject({ status: 0, stdout: expect.stringContaining('Commands:') })
})

test.each(COMMANDS.map(({ name, example }) => [name, example]))('the help of %s has an example', (name, example) => {
  expect(ok(...name.split(' '), '--help')).toContain(`Examples:\n  $ ${example}`)
})

test('colour is off in a pipe, unless it is forced', () => {
  const hasColour = (env) => tpl('nope', { env }).stderr.includes('\x1b[31m')
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(hasColour)).toEqual([false, true, false])
})
