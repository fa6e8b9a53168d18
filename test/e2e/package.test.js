import { execFileSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { group, names, ROOT, read, tree, write } from '../support/index.js'

const CONSUMER = `import { generate, type Result, TplError } from 'tpl-groups'
const result: Result = await generate('./g', { dir: 'by-library', values: { word: 'city' } })
export const codes: TplError['code'][] = result.changes.map(() => new TplError('io', '').code)
`

test('the packed package does its main job outside the checkout, as a command and as a typed library', {
  timeout: 300_000,
}, () => {
  const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' })
  // npm would build again while packing, under the feet of the other tests, so it packs a copy with no scripts.
  const { scripts: _, ...manifest } = JSON.parse(read(path.join(ROOT, 'package.json')))
  for (const name of manifest.files) fs.cpSync(path.join(ROOT, name), `../copy/${name}`, { recursive: true })
  write({ '../copy/package.json': JSON.stringify(manifest), 'package.json': '{"type": "module"}' })
  const [{ filename }] = JSON.parse(run('npm', 'pack', '../copy', '--json'))
  run('npm', 'install', `./${filename}`, '--no-audit', '--no-fund')
  expect(tree('node_modules/tpl-groups/templates')).toEqual(tree(path.join(ROOT, 'templates')))

  const [tpl, templates] = ['tpl', 'templates'].map((name) => path.resolve('node_modules/.bin', name))
  run(
    tpl,
    'add',
    group('name: mine\nvars:\n  word:\ntree:\n  f: {$content: "<% if (word) { %><%= plural(word) %><% } %>"}\n'),
  )
  expect(run(templates, 'list')).toMatch(/mine[\s\S]*my-example/)
  run(tpl, 'my-example', 'a=10', '-d', 'out')
  run(tpl, 'mine', 'word=box', '-d', 'out')
  expect([names('out').length, read('out/f')]).toEqual([7, 'boxes'])
  run(tpl, 'check', 'node_modules/tpl-groups/templates', '--strict')

  write({ 'consumer.ts': CONSUMER })
  const tsc = [
    path.join(ROOT, 'node_modules/typescript/bin/tsc'),
    'consumer.ts',
    '--strict',
    '--module',
    'nodenext',
    '--types',
    '',
  ]
  expect(spawnSync(process.execPath, tsc, { encoding: 'utf8' })).toMatchObject({ status: 0, stdout: '' })
  run(process.execPath, 'consumer.js')
  expect(read('by-library/f')).toBe('cities')
})
