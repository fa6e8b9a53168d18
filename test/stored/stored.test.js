// What released versions wrote must go on opening. Never edit a sample; add a folder for each new format.
import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { shortName } from '../../src/shared/hash.js'
import { json, ok, read, tree, write } from '../support/index.js'

function unpack(folder) {
  const sample = Object.entries(tree(path.join(import.meta.dirname, folder)))
  write(Object.fromEntries(sample.map(([name, text]) => [name, text.replaceAll('<scratch>', process.cwd())])))
  process.env.TPL_HOME = path.resolve('home')
}

test('format 1: the config, and the note beside a group', () => {
  unpack('format-1')
  write({ 'share/shared/spec.yml': 'tree:\n', 'group/spec.yml': 'description: refreshed\ntree:\n' })
  ok('add', '-u', 'sample')
  expect(json('list').groups.slice(0, 2)).toMatchObject([
    { name: 'sample', description: 'refreshed' },
    { name: 'shared', registry: 'team' },
  ])
})

test('format 1: the tracking record, with the same hash, date and uuid', () => {
  unpack('format-1')
  ok('status', '--strict', '-d', 'project')
  const before = read('project/app.txt')
  ok('update', 'name=web', 'port=81', '-d', 'project')
  expect(tree('project', { skip: ['.tpl'] })).toEqual({
    'web.txt': before.replace('port 80', 'port 81'),
    'index.txt': 'first\nuse web\n',
    'data.json': '{\n  "port": 81\n}\n',
  })
})

test('format 1: the undo journal', () => {
  unpack('format-1')
  expect(shortName('/a/project')).toBe('2189bf97')
  fs.mkdirSync('home/state/undo', { recursive: true })
  fs.renameSync('journal', `home/state/undo/001797837000000-${shortName(path.resolve('project'))}-00000000-1-00000000`)
  ok('undo', '-d', 'project')
  expect(tree('project')).toEqual({ 'index.txt': 'first\n' })
})

test('format 1: the next update migrates the record, and keeps its uuid below a new one', () => {
  unpack('format-1')
  const before = tree('project')
  write({
    'home/data/groups/sample/spec.yml': read('home/data/groups/sample/spec.yml').replace(
      '"<%= date',
      '"new <%= uuid() %>\\n<%= date',
    ),
  })
  ok('update', '-d', 'project')
  expect([
    JSON.parse(read('project/.tpl/generations/sample.json')),
    read('project/app.txt').replace(/^new .*\n/, ''),
  ]).toMatchObject([
    { format: 2, values: { name: { given: { name: 'app' } }, port: { default: { port: 80 } } } },
    before['app.txt'],
  ])
  ok('status', '--strict', '-d', 'project')
  ok('undo', '-d', 'project')
  expect(tree('project')).toEqual(before)
})

test('format 2: the tracking record, with a move, a secret, a formatter, an open clash and its origin', () => {
  unpack('format-2')
  expect(json('status', '-d', 'project').error.message).toContain('cannot fetch file:///groups//sample')
  const source = ['--source', './group', '-d', 'project']
  expect(json('status', ...source).generations).toMatchObject([
    {
      version: '1.1.0',
      origin: { url: 'file:///groups', folder: 'sample', range: '^1', tag: 'v1.1.0' },
      incoming: [{ path: 'logo.bin', state: 'changed' }],
      edits: [{ path: 'logo.bin', state: 'edited' }],
      open: [{ path: 'logo.bin', reason: 'clash' }],
    },
  ])
  const before = read('project/moved.txt')
  ok('update', 'port=81', 'key=example', '--trust', '--force', ...source)
  expect(tree('project', { skip: ['.tpl'] })).toEqual({
    'moved.txt': before.replace('port 80', 'port 81'),
    'secret.txt': 'key example\n\nport 81\n',
    'formatted.txt': 'PORT 81\n',
    'index.txt': 'first\nuse app\n',
    'data.json': '{\n  "port": 81\n}\n',
    'logo.bin': '\0two',
  })
})

test('format 1: remembered trust', () => {
  unpack('trust-1')
  ok('./group', '-d', 'out')
  expect(tree('out')).toEqual({ a: '', ran: '' })
})

test('format 1: a run that was killed in a hook, with its snapshot', () => {
  unpack('unfinished-1')
  const run = `home/state/undo/001798142729094-${shortName(path.resolve('project'))}-00000000-1-00000000.placed`
  fs.mkdirSync('home/state/undo', { recursive: true })
  fs.renameSync('run', run)
  // git keeps no times. These say that the run is dead, and that the hook ran until the files were unpacked.
  fs.utimesSync(`${run}/snapshot.json`, new Date(), new Date(Date.now() + 1000))
  fs.utimesSync(run, 0, 0)
  ok('undo', '-d', 'project')
  expect(tree('project')).toEqual({ mine: 'mine\n', old: 'old\n' })
})
