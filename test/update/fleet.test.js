import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import { group, json, ok, read, tpl, tree, write } from '../support/index.js'
import { publish, release, swap } from '../support/project.js'

async function makeFleet(source, dirs) {
  for (const dir of dirs) await generate(source, { dir: `all/${dir}`, track: true })
}

test('each project gets a line and its own exit, and a failure does not stop the rest', async () => {
  publish({ a: 'one\n', b: 'one\n' })
  await makeFleet('./g', ['broken', 'clash', 'x', 'x/inner', 'y/z', 'y/node_modules/package'])
  write({ 'broken/.tpl/generations/g.json': '{', 'clash/a': 'mine\n', 'x/.tpl/ignore': 'b\n' }, 'all')
  publish({ a: 'two\n', b: 'two\n' })
  expect(tpl('status', '-r', '-d', 'all')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /^all\/broken +failed\nall\/clash +g: behind, 1 edited\nall\/x +g: behind\nall\/x\/inner .*\nall\/y\/z .*\n5 projects, 5 need attention\n$/,
    ),
  })
  const { ok: isOk, projects } = json('update', '--recursive', '-d', 'all')
  expect([isOk, projects.map((one) => [path.relative('all', one.dir), one.ok, one.error?.code])]).toEqual([
    false,
    [
      ['broken', false, 'damaged-data'],
      ['clash', false, undefined],
      ['x', true, undefined],
      ['x/inner', true, undefined],
      ['y/z', true, undefined],
    ],
  ])
  expect(['x/a', 'x/b', 'y/z/b', 'broken/a'].map((file) => read(`all/${file}`))).toEqual([
    'two\n',
    'one\n',
    'two\n',
    'one\n',
  ])
  expect(ok('status', '-d', 'all/x', '-d', 'all/y/z', '-d', './all/x')).toMatch(/\n2 projects\n$/)
  expect(tpl('status', '-r', '-d', 'g')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no tracking record'),
  })
})

test('one fetch serves every pin of an origin, and every project can be undone', async () => {
  const url = release('1.0.0', 'v1.0.0')
  const dirs = Array.from({ length: 24 }, (_, index) => `p${index}`)
  await makeFleet(`${url}//svc`, ['p0'])
  await makeFleet(`${url}//svc@^1`, ['p1'])
  for (const dir of dirs.slice(2)) fs.cpSync('all/p0', `all/${dir}`, { recursive: true })
  release('1.1.0', 'v1.1.0')
  ok('update', '-r', '-d', 'all', { env: { GIT_TRACE: path.resolve('trace') } })
  expect([
    read('trace').match(/built-in: git fetch/g).length,
    new Set(dirs.map((dir) => read(`all/${dir}/f`))),
  ]).toEqual([1, new Set(['v1.1.0'])])
  ok('my-example', 'a=1', '-d', 'later')
  ok('undo', '-d', 'all/p0')
  expect(read('all/p0/f')).toBe('v1.0.0')
})

test('a value goes to the projects that have the var; a stray one, or one --source for two groups, changes nothing', async () => {
  await makeFleet(group('vars: {port: {default: 1}}\ntree: {f: {$content: "${port}"}}', {}, 'web'), ['b'])
  await makeFleet(group('tree: {f: {$content: old}}', {}, 'lib'), ['a'])
  swap('lib/spec.yml', 'old', 'new')
  const before = tree('all')
  expect([
    json('update', '-r', 'prot=2').error.hint,
    tpl('update', '-r', '--source', './web').status,
    tree('all'),
  ]).toEqual(['did you mean "port"?', 2, before])
  ok('update', '-r', 'port=2', '--only', 'web')
  expect([read('all/a/f'), read('all/b/f')]).toEqual(['old', '2'])
  ok('update', '-r', 'port=3')
  expect([read('all/a/f'), read('all/b/f')]).toEqual(['new', '3'])
})

test('a value that one project needs is asked for that one, and replacing the value of another is said', async () => {
  publish({ 'db.eta': '<%= db %>' }, '  db: {choices: [pg, mysql, none]}')
  for (const db of ['mysql', 'none']) await generate('./g', { dir: `all/${db}`, track: true, values: { db } })
  swap('g/spec.yml', 'mysql, ', '')
  expect(tpl('update', '-r', '-d', 'all').stderr).toContain('for this project alone, use -d all/mysql')
  expect(tpl('update', '-r', '-d', 'all', 'db=pg').stderr).toContain(
    "db=pg takes the place of this project's own db=none",
  )
})
