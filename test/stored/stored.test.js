// What released versions wrote must go on opening. Never edit a sample; add a folder for each new format.
import fs from 'node:fs'
import path from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { shortName } from '../../src/shared/hash.js'
import { json, ok, read, tree, write } from '../support/index.js'

beforeEach(() => {
  const sample = Object.entries(tree(path.join(import.meta.dirname, 'format-1')))
  write(Object.fromEntries(sample.map(([name, text]) => [name, text.replaceAll('<scratch>', process.cwd())])))
  process.env.TPL_HOME = path.resolve('home')
})

test('format 1: the config, and the note beside a group', () => {
  write({ 'share/shared/spec.yml': 'tree:\n', 'group/spec.yml': 'description: refreshed\ntree:\n' })
  ok('add', '-u', 'sample')
  expect(json('list').groups.slice(0, 2)).toMatchObject([
    { name: 'sample', description: 'refreshed' },
    { name: 'shared', registry: 'team' },
  ])
})

test('format 1: the tracking record, with the same hash, date and uuid', () => {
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
  expect(shortName('/a/project')).toBe('2189bf97')
  fs.mkdirSync('home/state/undo', { recursive: true })
  fs.renameSync('journal', `home/state/undo/001797837000000-${shortName(path.resolve('project'))}-00000000-1-00000000`)
  ok('undo', '-d', 'project')
  expect(tree('project')).toEqual({ 'index.txt': 'first\n' })
})
