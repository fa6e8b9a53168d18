import fs from 'node:fs'
import { expect, test } from 'vitest'
import * as api from '../../src/index.js'
import { failure, group, names, read, write } from '../support/index.js'

test('the exports are the promised ones', () => {
  expect(Object.keys(api).sort()).toEqual([
    'TplError',
    'apply',
    'formatTree',
    'generate',
    'loadGroup',
    'openRegistry',
    'parseTree',
    'render',
  ])
})

test('load, render and apply are steps of their own, and only the last writes', async () => {
  const loaded = await api.loadGroup('my-example')
  expect(loaded.vars.map(({ name, required }) => [name, required])).toEqual([
    ['a', true],
    ['b', false],
    ['c', false],
  ])
  const plan = await api.render(loaded, { a: '10' })
  expect(plan.entries.find(({ path }) => path === 'src/__init__.py').content).toBe('A = "10"\n')
  expect((await api.apply(plan, { dir: 'out', diff: true })).changes.at(-1).diff).toContain('+# my-example')
  expect(fs.readdirSync('.')).toEqual([])
  await api.apply(plan, { dir: 'out' })
  expect(names('out')).toHaveLength(6)
})

test('a parsed tree goes through the same writer, its text untouched', async () => {
  const tree = await api.parseTree('{"${a}": {"b": "<%= c %>"}}')
  await api.apply(await api.render(tree), { dir: 'out' })
  expect([read('out/${a}/b'), await api.formatTree(tree, 'shorthand')]).toEqual([
    '<%= c %>',
    '/"${a}"\n    b < <%= c %>\n',
  ])
})

test('parseTree reads no file unless it is told where the text is from', async () => {
  write({ body: 'text' })
  const xml = '<dirtt><file basename="f" href="body"/></dirtt>'
  expect((await failure(api.parseTree(xml))).code).toBe('needs-trust')
  expect((await api.parseTree(xml, { file: 'tree.xml' })).children[0].content).toBe('text')
})

test('the registry adds, lists and removes', async () => {
  const registry = api.openRegistry()
  expect(await registry.add(group('tree:\n  f:\n'), { name: 'mine' })).toMatchObject({
    name: 'mine',
    registry: 'personal',
    replaced: false,
  })
  expect((await registry.list())[0]).toMatchObject({ name: 'mine', registry: 'personal' })
  await registry.remove('mine')
  expect((await failure(api.generate('mine'))).code).toBe('not-found')
})

test('an aborted signal leaves nothing, and runs side by side do not mix', async () => {
  expect(
    (await failure(api.generate('my-example', { values: { a: 1 }, dir: 'out', signal: AbortSignal.abort() }))).code,
  ).toBe('interrupted')
  expect(fs.readdirSync('.')).toEqual([])
  await Promise.all(['A', 'B', 'C'].map((name) => api.generate('react-component', { values: { name }, dir: 'out' })))
  expect(read('out/index.ts').split('\n').sort()).toEqual([
    '',
    ...['A', 'B', 'C'].map((name) => `export * from './${name}/${name}'`),
  ])
})
