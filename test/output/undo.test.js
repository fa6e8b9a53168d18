import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { apply, generate, render, TplError } from '../../src/index.js'
import { undo } from '../../src/output/undo/undo.js'
import { removeTree } from '../../src/shared/disk.js'
import { group, json, names, ok, read, tpl, tree, write } from '../support/index.js'

const journals = () => fs.readdirSync(path.join(process.env.TPL_HOME, 'state/undo'))

test('takes runs back one by one, down to the folder that the first made', () => {
  ok('my-example', 'a=1', '-d', 'new/out')
  const first = tree('new')
  ok('my-example', 'a=1', '-d', 'new/out')
  ok('my-example', 'a=2', '-d', 'new/out', '-f')
  const second = tree('new')
  expect(ok('undo', '-d', 'new/out', '--dry-run')).toContain('overwritten')
  expect(tree('new')).toEqual(second)
  expect(tpl('undo', '-d', 'new/out').stderr).toMatch(/hooks.*not undone/)
  expect(tree('new')).toEqual(first)
  ok('undo', '-d', 'new/out')
  expect(fs.readdirSync('.')).toEqual([])
  expect(tpl('undo', '-d', 'new/out')).toMatchObject({ status: 1, stderr: expect.stringContaining('no run to undo') })
})

test('keeps and lists what was edited since, and says where the earlier version is', () => {
  write({ 'out/README.md': 'original' })
  ok('my-example', 'a=1', '-d', 'out', '-f')
  write({ 'README.md': 'edited', 'src/__init__.py': 'edited', 'src/local/mine': 'mine' }, 'out')
  const { kept } = json('undo', '-d', 'out')
  expect(kept.map((one) => one.path)).toEqual(['src/__init__.py', 'README.md'])
  expect(read(kept[1].earlier)).toBe('original')
  expect(tree('out')).toEqual({
    'README.md': 'edited',
    'src/': '',
    'src/__init__.py': 'edited',
    'src/local/': '',
    'src/local/mine': 'mine',
  })
})

test('brings back a deleted folder with its bytes, modes and links', () => {
  write({ 'old/deep/f': Buffer.from([0, 200]), 'old/l': { link: 'deep' }, 'old/empty/': '' }, 'out')
  fs.chmodSync('out/old/deep', 0o750)
  const before = tree('out', { exact: true })
  ok('create', '-old\\n', '--from', 'shorthand', '-f', '-d', 'out')
  expect(names('out')).toEqual([])
  ok('undo', '-d', 'out')
  expect(tree('out', { exact: true })).toEqual(before)
})

test('names the folder of the latest run when this one has none', () => {
  ok('my-example', 'a=1', '-d', 'out')
  expect(tpl('undo').stderr).toContain(`tpl undo -d ${path.resolve('out')}`)
})

test('the journal is private, and holds the last 20 runs', async () => {
  for (let run = 0; run < 23; run++) await generate('my-example', { values: { a: run }, dir: 'out', force: true })
  expect(journals()).toHaveLength(20)
  expect(fs.statSync(path.join(process.env.TPL_HOME, 'state/undo', journals()[0])).mode & 0o077).toBe(0)
})

test('without a journal, a run that only creates warns, and one that overwrites is refused', () => {
  write({ state: 'a file in the way' }, process.env.TPL_HOME)
  expect(tpl('my-example', 'a=1', '-d', 'out')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('cannot take this run back'),
  })
  const before = tree('out')
  expect(tpl('my-example', 'a=2', '-d', 'out', '-f')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cannot save'),
  })
  expect(tree('out')).toEqual(before)
})

test.each([
  ['{"format": 2}', 'newer-format'],
  ['{"format": 1', 'damaged-data'],
])('a journal that reads %s changes nothing', (text, code) => {
  ok(group('tree:\n  a:\n'), '-d', 'out')
  write({ 'journal.json': text }, path.join(process.env.TPL_HOME, 'state/undo', journals()[0]))
  expect(json('undo', '-d', 'out').error.code).toBe(code)
  expect(names('out')).toEqual(['a'])
})

test('a run and its undo restore bytes and modes', async () => {
  const name = fc.constantFrom('a', 'b', 'c')
  const { nodes } = fc.letrec((tie) => ({
    nodes: fc.uniqueArray(
      fc.oneof(
        { maxDepth: 2, depthIdentifier: 'tree' },
        fc.record({
          name,
          type: fc.constant('file'),
          content: fc.constantFrom(undefined, 'x', 'y\0'),
          mode: fc.constantFrom(undefined, 0o600, 0o755),
        }),
        fc.record({ name, type: fc.constant('link'), target: name }),
        fc.record({ name, type: fc.constant('file'), action: fc.constant('delete') }),
        fc.record({ name, type: fc.constant('dir'), children: tie('nodes'), mode: fc.constantFrom(undefined, 0o700) }),
      ),
      { selector: (node) => node.name, maxLength: 3 },
    ),
  }))
  let undone = 0
  await fc.assert(
    fc.asyncProperty(nodes, nodes, async (existing, added) => {
      removeTree('out')
      fs.mkdirSync('out')
      await apply(await render({ children: existing }), { dir: 'out' })
      const before = tree('out', { exact: true })
      const result = await apply(await render({ children: added }), { dir: 'out', force: true }).catch(
        (error) => void expect(error).toBeInstanceOf(TplError),
      )
      if (result?.changes?.some(({ action }) => action !== 'unchanged' && action !== 'skip')) {
        expect((await undo({ dir: 'out' })).kept).toEqual([])
        undone++
      }
      expect(tree('out', { exact: true })).toEqual(before)
    }),
  )
  expect(undone).toBeGreaterThan(30)
})

test('says so when it brings back a file that was deleted since', () => {
  write({ 'out/README.md': 'original' })
  ok('my-example', 'a=1', '-d', 'out', '-f')
  removeTree('out')
  const { stderr } = tpl('undo', '-d', 'out')
  expect(stderr.match(/\S+ was deleted since/g)).toEqual(['README.md was deleted since'])
  expect(tree('out')).toEqual({ 'README.md': 'original' })
})
