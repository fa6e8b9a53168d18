import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { group, json, names, ok, read, tpl, tree, write } from '../support/index.js'

const version = (text) => `name: api\ndescription: An API\ntree:\n  f: {$content: ${text}}\n`
const personal = (...parts) => path.join(process.env.TPL_HOME, 'data/groups', ...parts)

function generatedBy(name) {
  ok(name, '-d', 'out', '-f')
  return read('out/f')
}

test('add, list, show, generate and remove', () => {
  ok('add', group(version('one'), { '.git/config': 'x', 'node_modules/a': 'x' }))
  fs.rmSync('g', { recursive: true })
  expect(names(personal('api'))).toEqual(['.tpl-source.json', 'spec.yml'])
  expect(ok('list')).toMatch(/^api +personal +An API\n[\s\S]*my-example +builtin/)
  expect(ok('show', 'api')).toMatch(/api: An API[\s\S]*└── f[\s\S]*tpl api -d out/)
  expect(generatedBy('api')).toBe('one')
  ok('remove', 'api')
  expect(tree(personal())).toEqual({})
})

test('the source defaults to the working folder, and `register` is the same command', () => {
  ok('register', { cwd: group(version('one')) })
  expect(generatedBy('api')).toBe('one')
})

test('without TPL_HOME, data goes where env-paths says', () => {
  ok('add', group(version('one')), { env: { TPL_HOME: '', XDG_DATA_HOME: path.resolve('xdg') } })
  expect(names('xdg')).toContain('tpl-groups/groups/api/spec.yml')
})

test('a name is taken until -u, which replaces the group whole', () => {
  ok('add', group(version('one'), { 'old.txt': '' }))
  fs.rmSync('g/old.txt')
  expect(tpl('add', group(version('two')))).toMatchObject({ status: 1, stderr: expect.stringContaining('-u') })
  expect(generatedBy('api')).toBe('one')
  ok('add', 'g', '-u')
  expect([generatedBy('api'), fs.existsSync(personal('api/old.txt'))]).toEqual(['two', false])
})

test('-u with a name refreshes the group from where it came, with the same -c', () => {
  write({ 'src/other.yml': version('one'), 'src/spec.yml': version('wrong') })
  ok('add', 'src', '-c', 'other.yml', '--name', 'mine')
  write({ 'src/other.yml': version('two') })
  ok('add', '-u', 'mine', { cwd: '..' })
  expect(generatedBy('mine')).toBe('two')
})

test.each([
  ['a broken spec', 'name: api\ntree: 1\n', {}],
  ['a template that does not compile', version('t.eta'), { 't.eta': '<% if ( %>' }],
  ['a link that points outside', version('x'), { l: { link: '../elsewhere' } }],
  ['a name that is a path', version('x').replace('api', '../api'), {}],
])('%s leaves the old version in place', (_, spec, files) => {
  ok('add', group(version('one'), {}, 'good'))
  const before = tree(process.env.TPL_HOME)
  expect(tpl('add', '-u', group(spec, files)).status).not.toBe(0)
  expect(tree(process.env.TPL_HOME)).toEqual(before)
})

test('templates outside the group are copied in, and the spec keeps its comments', () => {
  write({ 'shared/t.eta': 'outside' })
  ok('add', group('name: api\ntree:\n  f:\n    $content: ../shared/t.eta # why\n  h: {$content: "../shared/t.eta"}\n'))
  fs.rmSync('shared', { recursive: true })
  expect([generatedBy('api'), read('out/h')]).toEqual(['outside', 'outside'])
  expect(read(personal('api/spec.yml'))).toContain('# why')
})

test('--link follows later edits, and removing it leaves the folder', () => {
  ok('add', '--link', group(version('one')))
  group(version('two'))
  expect(generatedBy('api')).toBe('two')
  ok('remove', 'api')
  expect(names('g')).toEqual(['spec.yml'])
})

test('a linked group whose folder is gone is a warning, and can be removed', () => {
  ok('add', '--link', group(version('one')))
  fs.rmSync('g', { recursive: true })
  expect(tpl('list')).toMatchObject({ status: 0, stderr: expect.stringContaining('personal/api is broken') })
  ok('remove', 'api')
})

test.each([
  ['my-exmaple', 'my-example'],
  ['lsit', 'list'],
])('the mistyped name %s gets the nearest match', (typed, meant) => {
  expect(json(typed).error).toMatchObject({ code: 'not-found', hint: `did you mean "${meant}"?` })
})

test('`tpl gen` reaches a group named like a command', () => {
  ok('add', group(version('one')), '--name', 'list')
  expect(json('show', 'list').call).toBe('tpl gen list -d out')
  ok('gen', 'list', '-d', 'out')
  expect(read('out/f')).toBe('one')
})

test.each(['my-example', '..', '../../x', 'gone'])('remove %s is refused', (name) => {
  ok('add', group(version('one')))
  expect(tpl('remove', name).status).not.toBe(0)
  expect(generatedBy('api')).toBe('one')
})

test('a tree in any notation becomes a group, its placeholders vars', () => {
  write({ 'layout.txt': '/{{name}}\n    ${name}.md < # {{ title }} $${x} <%= upper(name) %>\n    /$id\n' })
  ok('add', 'layout.txt', '--name', 'x')
  expect(json('show', 'x').vars.map(({ name }) => name)).toEqual(['name', 'title'])
  ok('x', 'name=app', 'title=T', '-d', 'out')
  expect(tree('out')).toMatchObject({ 'app/app.md': '# T ${x} APP', 'app/$id/': '' })
})

test('a group that is a git repository is never replaced or removed', () => {
  group(version('one'), { '.git/HEAD': 'history' }, '.tpl/groups/api')
  const results = [tpl('add', '-u', group(version('two')), '--registry', 'project'), tpl('remove', 'project/api')]
  expect(results.map(({ stderr }) => stderr)).toEqual(Array(2).fill(expect.stringContaining('history would be lost')))
  expect(read('.tpl/groups/api/.git/HEAD')).toBe('history')
})

test('-c is refused if the group needs its own spec.yml as a file', () => {
  expect(
    json('add', group('payload', { 'other.yml': 'tree:\n  s: {$copy: spec.yml}\n' }), '-c', 'other.yml').error.code,
  ).toBe('invalid-spec')
})

test('list follows edits to a group, whatever its cache holds', () => {
  group(
    `description: one\n${version('t.eta').replace('description: An API\n', '')}`,
    { 't.eta': '' },
    '.tpl/groups/api',
  )
  expect(ok('list')).toMatch(/api +project +one/)
  write({ '.tpl/groups/api/spec.yml': read('.tpl/groups/api/spec.yml').replace('one', 'two') })
  expect(ok('list')).toMatch(/api +project +two/)
  fs.rmSync('.tpl/groups/api/t.eta')
  expect(tpl('list').stderr).toContain('project/api is broken')
  write({ 'cache/list-1.json': '{"cut' }, process.env.TPL_HOME)
  expect(ok('list')).toContain('my-example')
})
