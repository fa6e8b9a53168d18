import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { capturePlan } from '../../src/authoring/capture.js'
import { apply, generate } from '../../src/index.js'
import { removeTree } from '../../src/shared/disk.js'
import { git, modeOf, names, ok, ROOT, read, tpl, tree, write } from '../support/index.js'

test('each case form of a value becomes a readable tag, in names and contents', () => {
  write(
    {
      'UserCard/user-card.ts': 'UserCard userCard user-card user_card USER_CARD getUserCards abuserCard <% x %>\n',
      'plain.txt': '<% x %>',
    },
    'src',
  )
  ok('capture', 'src', 'name=UserCard', '-d', 'g')
  expect(tree('g/files')).toEqual({
    '${pascal(name)}/': '',
    '${pascal(name)}/${kebab(name)}.ts.eta':
      '<%= pascal(name) %> <%= camel(name) %> <%= kebab(name) %> <%= snake(name) %> <%= constant(name) %> get<%= pascal(name) %>s abuserCard <%= "<%" %> x %>\n',
    'plain.txt': '<% x %>',
  })
  ok('check', './g', '--strict')
  ok('./g', 'name=order-row', '-d', 'out')
  expect(read('out/OrderRow/order-row.ts')).toBe(
    'OrderRow orderRow order-row order_row ORDER_ROW getOrderRows abuserCard <% x %>\n',
  )
})

test('it honours .gitignore, skips .git and its own group, and warns of secrets', () => {
  write({ '.gitignore': 'dist\n', 'dist/x': '', '.git/HEAD': '', '.env': 'KEY=app' }, 'src')
  fs.chmodSync('src/.env', 0o600)
  expect(tpl('capture', 'src', 'name=app', 'other=zzz', '-d', 'src/g').stderr).toMatch(
    /\.env may hold secrets[\s\S]*"zzz" \(other\) was not found/,
  )
  ok('capture', 'src', 'name=app', 'other=zzz', '-d', 'src/g')
  ok('./src/g', 'name=app', 'other=zzz', '-d', 'out')
  expect([names('out'), modeOf('out/.env')]).toEqual([['.env', '.gitignore'], '600'])
})

test("tpl's own source comes back byte for byte", () => {
  for (const folder of ['src', 'templates', 'test']) {
    fs.cpSync(path.join(ROOT, folder), `project/${folder}`, { recursive: true })
  }
  ok('capture', 'project', 'name=tpl', 'kind=TplError', '-d', 'g')
  ok('./g', 'name=tpl', 'kind=TplError', '-d', 'out')
  expect(tree('out')).toEqual(tree('project', { skip: ['.tpl'] }))
})

test('generating with the same values gives back any folder', async () => {
  const piece = fc.constantFrom(
    'UserCard',
    'userCard',
    'user-card',
    'USER_CARD',
    'v1',
    '<%',
    '%>',
    '<',
    '%',
    '$',
    '${',
    '}',
    '.eta',
    '.mako',
    '&',
    ' ',
    'é',
    '\\',
    "'",
    '"',
    '-',
    '#',
  )
  const name = fc
    .array(piece, { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join(''))
    .filter((one) => one.trim() !== '')
  const text = fc
    .array(fc.oneof(piece, fc.constantFrom('\n', '\r\n', '\ufeff', '\t')), { maxLength: 10 })
    .map((parts) => parts.join(''))
  const content = fc.oneof(
    text,
    text.map((one) => Buffer.from(`\ufeff${one}`, 'utf16le')),
    text.map((one) => Buffer.from(one, 'latin1')),
    fc.uint8Array(),
  )
  const leaf = fc.oneof(
    fc.record({ content, mode: fc.constantFrom(0o644, 0o755, 0o600) }),
    fc.record({ link: name }),
    fc.constant({ children: {} }),
  )
  const folder = fc.dictionary(
    name,
    fc.oneof(leaf, fc.record({ children: fc.dictionary(name, leaf, { maxKeys: 3 }) })),
    { maxKeys: 4 },
  )
  const make = (entries, parent) => {
    fs.mkdirSync(parent)
    for (const [entry, { content: bytes, mode, link, children }] of Object.entries(entries)) {
      if (children) make(children, `${parent}/${entry}`)
      else if (link) fs.symlinkSync(link, `${parent}/${entry}`)
      else fs.writeFileSync(`${parent}/${entry}`, bytes, { mode })
    }
  }
  await fc.assert(
    fc.asyncProperty(
      folder,
      fc.constantFrom({ name: 'UserCard' }, { title: 'user-card', class: 'v1' }),
      async (entries, values) => {
        for (const dir of ['src', 'g', 'out']) removeTree(dir)
        make(entries, 'src')
        await apply(
          await capturePlan('src', { name: 'g', values: new Map(Object.entries(values)), destination: 'g' }),
          { dir: 'g' },
        )
        await generate('./g', { values, dir: 'out' })
        expect(tree('out', { exact: true })).toEqual(tree('src', { exact: true }))
      },
    ),
  )
})

describe('capture and tree take what git takes', () => {
  const FILES = {
    '.gitignore': 'build/\n*.log\n',
    'lib/.gitignore': '!build/\n',
    'lib/build/keep': '',
    'build/x/y.o': '',
    'kept.log': '',
    'junk.log': '',
    'a.swp': '',
    'empty/': '',
  }
  const listed = (folder) => ok('tree', folder, '--to', 'paths').trim().split('\n')
  const TAKEN = ['.gitignore', 'empty/', 'lib/', 'lib/.gitignore', 'lib/build/', 'lib/build/keep']

  test('by the ignore files outside a repository, and by asking git in one', () => {
    write(FILES, 'p')
    expect(listed('p').sort()).toEqual([...TAKEN, 'a.swp'].sort())
    write({ 'own-rules': '*.swp\n' })
    git('p', 'init', '-q')
    git('p', 'config', 'core.excludesFile', path.resolve('own-rules'))
    git('p', 'add', '-f', 'kept.log')
    expect([listed('p').sort(), listed('p/build'), listed('p/build/x')]).toEqual([
      [...TAKEN, 'kept.log'].sort(),
      ['x/', 'x/y.o'],
      ['y.o'],
    ])
  })

  test('but no tracking record', () => {
    write({ a: '', '.tpl/generations/g.json': '{}', 'sub/.tpl/generations/g.json': '{}', 'sub/.tpl/ignore': '' }, 'p')
    ok('capture', 'p', '-d', 'g')
    ok('./g', '-d', 'out')
    expect(names('out')).toEqual(['a', 'sub/', 'sub/.tpl/', 'sub/.tpl/ignore'])
  })
})

test('capture tells what it replaced, and where that may be wrong', () => {
  write({ 'p/platform.md': 'team: platform\nuses @web/platform-express\nPLATFORM, and crossPlatform\n' })
  expect(ok('capture', 'p', 'team=platform', '-d', 'g')).toMatch(
    /Replaced:\n {2}platform +-> team +3 times in 1 file\n.*PLATFORM.*\n.*\n\nCheck.*\n {2}@web\/platform-express +platform.md:2\n {2}crossPlatform +platform.md:3\n/,
  )
})
