import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import { failure, generated, group, json, modeOf, names, ok, read, tpl, tree, write } from '../support/index.js'

const SPEC =
  'tree:\n  d:\n    a: {$content: new a}\n    b: {$content: new b}\n  same: {$content: same}\n  bare:\n  fresh: {$content: fresh}\n'
const EXISTING = { 'd/': '', 'd/a': 'my a', 'd/b': 'my b', 'd/mine': 'mine', same: 'same', bare: 'filled' }

function actions({ changes }) {
  return Object.fromEntries(changes.map((change) => [change.path, change.action]))
}

describe('what is already there', () => {
  test('a differing file stops the run, with every conflict listed and nothing written', () => {
    write(EXISTING, 'out')
    expect(tpl(group(SPEC), '-d', 'out')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/d\/a already.*\n.*d\/b already.*\n.*--force/),
    })
    expect(tree('out')).toEqual(EXISTING)
  })

  test('--dry-run shows each fate, exits 1 for conflicts, and writes nothing', () => {
    write(EXISTING, 'out')
    expect(tpl(group(SPEC), '--dry-run', '-d', 'out')).toMatchObject({
      status: 1,
      stdout: `out/
├── d/     unchanged
│   ├── a  conflict
│   └── b  conflict
├── same   unchanged
├── bare   unchanged
└── fresh  created
1 created, 3 unchanged, 2 conflicts (dry run: nothing was written)
`,
    })
    expect(tree('out')).toEqual(EXISTING)
    ok('./g', '-n', '-d', 'new')
    expect([fs.existsSync('new'), tree(process.env.TPL_HOME)]).toEqual([false, {}])
  })

  test('--diff shows the contents', () => {
    write(EXISTING, 'out')
    const { stdout } = tpl(group(SPEC), '--diff', '-d', 'out')
    expect(stdout).toMatch(/--- a\/d\/a\n\+\+\+ b\/d\/a\n@@.*\n-my a\n.*\n\+new a/)
    expect(stdout).toContain('--- /dev/null\n+++ b/fresh')
    expect(tree('out')).toEqual(EXISTING)
  })

  test('--force overwrites, keeps the mode, and still never empties a file', () => {
    write(EXISTING, 'out')
    fs.chmodSync('out/d/a', 0o700)
    expect(actions(json(group(SPEC), '-f', '-d', 'out'))).toMatchObject({
      'd/a': 'overwrite',
      same: 'unchanged',
      bare: 'unchanged',
    })
    expect(tree('out')).toEqual({ ...EXISTING, 'd/a': 'new a', 'd/b': 'new b', fresh: 'fresh' })
    expect(modeOf('out/d/a')).toBe('700')
  })

  test('--skip-existing writes the rest', () => {
    write(EXISTING, 'out')
    expect(actions(json(group(SPEC), '--skip-existing', '-d', 'out'))).toMatchObject({ 'd/a': 'skip', fresh: 'create' })
    expect(tree('out')).toEqual({ ...EXISTING, fresh: 'fresh' })
  })

  test('$exists settles a conflict for one node, or for a folder', async () => {
    write(EXISTING, 'out')
    const spec = 'tree:\n  d:\n    $exists: keep\n    a: {$content: new}\n    b: {$content: new, $exists: overwrite}\n'
    expect(await generated(spec)).toEqual({ ...EXISTING, 'd/b': 'new' })
  })

  test('a file in the way of a folder is a conflict, and a full folder is never replaced', async () => {
    write({ d: 'a file', 'same/keep': 'mine' }, 'out')
    expect((await failure(generated(SPEC))).errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('d is a file'),
      expect.stringContaining('same is a'),
    ])
    expect((await failure(generated(SPEC, {}, {}, { force: true }))).message).toContain('folder with contents')
    expect(await generated(SPEC, {}, {}, { skipExisting: true })).toEqual({
      d: 'a file',
      'same/': '',
      'same/keep': 'mine',
      bare: '',
      fresh: 'fresh',
    })
  })

  test('a mode alone changes only with --force', async () => {
    write({ f: 'x', 'd/': '' }, 'out')
    const source = group('tree:\n  f: {$content: x, $mode: 755}\n  d: {$type: dir, $mode: 777}\n')
    expect((await generate(source, { dir: 'out' })).warnings).toHaveLength(2)
    expect([modeOf('out/f'), modeOf('out/d')]).toEqual(['644', '755'])
    expect(actions(await generate(source, { dir: 'out', force: true }))).toEqual({ f: 'chmod', d: 'chmod' })
    expect([modeOf('out/f'), modeOf('out/d')]).toEqual(['755', '777'])
  })

  test('an output folder that is a file is an error', () => {
    write({ out: 'x' })
    for (const dir of ['out', 'out/below']) {
      expect(tpl('my-example', 'a=1', '-d', dir)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('a file'),
      })
    }
  })
})

describe('confinement', () => {
  test.each([
    ['../escaped:', 'needs-trust'],
    ['a/../../escaped:', 'needs-trust'],
    ['${v}:', 'needs-trust'],
    ['l: {$type: link, $target: ../escaped}', 'needs-trust'],
    ['l: {$type: link, $target: /}', 'needs-trust'],
    ['here: {$type: link, $target: .}\n  l: {$type: link, $target: here/..}', 'needs-trust'],
    ['f: {$mode: 4755}', 'needs-trust'],
    ['l: {$type: link, $target: .}\n  l/x:', 'duplicate-path'],
    ['.git/hooks/pre-commit:', 'unsafe-path'],
    ['sub/.GIT/config:', 'unsafe-path'],
    ['.tpl-lock:', 'unsafe-path'],
  ])('%s is refused at its line', async (node, code) => {
    expect(await failure(generated(`vars:\n  v:\ntree:\n  fine:\n  ${node}\n`, { v: '../escaped' }))).toMatchObject({
      code,
      line: expect.any(Number),
    })
    expect(fs.readdirSync('.')).toEqual(['g'])
  })

  test('--trust allows a path and a link that leave, and undo takes them back', () => {
    ok(
      group(`tree:\n  ../up/a: {$content: x}\n  ${path.resolve('absolute')}:\n  l: {$type: link, $target: ..}\n`),
      '-d',
      'out',
      '--trust',
    )
    expect(tree('.', { skip: ['g'] })).toEqual({
      'up/': '',
      'up/a': 'x',
      absolute: '',
      'out/': '',
      'out/l': { link: '..' },
    })
    ok('undo', '-d', 'out')
    expect(fs.readdirSync('.')).toEqual(['g'])
  })

  test.each([
    'away/new:',
    'away/old: {$content: x}',
    'file: {$content: x, $inject: {at: end}}',
    'git/config: {$content: x}',
  ])('%s is not written through a link, even with --trust', async (node) => {
    write({
      'elsewhere/old': 'old',
      'out/away': { link: '../elsewhere' },
      'out/file': { link: '../elsewhere/old' },
      'out/.git/': '',
      'out/git': { link: '.git' },
    })
    expect((await failure(generated(`tree:\n  ${node}\n`, {}, {}, { trust: true, force: true }))).code).toBe(
      'unsafe-path',
    )
    expect([tree('elsewhere'), tree('out/.git')]).toEqual([{ old: 'old' }, {}])
  })

  test('--force replaces a link that leaves, and not what it points at', async () => {
    write({ old: 'old', 'out/file': { link: '../old' }, 'out/dangling': { link: '../absent' } })
    expect(
      await generated('tree:\n  file: {$content: x}\n  dangling: {$content: y}\n', {}, {}, { force: true }),
    ).toEqual({ file: 'x', dangling: 'y' })
    expect([read('old'), fs.existsSync('absent')]).toEqual(['old', false])
  })

  test('an output folder inside .git is refused, and a pipe is never replaced', () => {
    expect(json('my-example', 'a=1', '-d', '.git/hooks').error.code).toBe('unsafe-path')
    execFileSync('mkfifo', ['README.md'])
    expect(json('my-example', 'a=1', '-f').error.message).toContain('is a pipe')
  })

  test('links that stay inside are followed, and so is an output folder that is one', async () => {
    write({ 'real/sub/f': 'a\n', 'real/d': { link: 'sub' }, 'real/l': { link: 'sub/f' }, out: { link: 'real' } })
    await generated('tree:\n  d/new:\n  l: {$content: b, $inject: {at: end}}\n')
    expect(tree('real')).toEqual({
      'sub/': '',
      'sub/f': 'a\nb\n',
      'sub/new': '',
      d: { link: 'sub' },
      l: { link: 'sub/f' },
    })
  })

  test('control characters of a group reach the screen only as text', () => {
    const { stdout, stderr } = tpl(
      group('tree:\n  "a\\e[2J":\nmessage: "\\e]0;x\\a"\nhooks: {after: ["rm x\\rls  "]}\n'),
      '-d',
      'out',
    )
    expect(stdout + stderr).not.toMatch(/[^\n -\uffff]/)
    expect(stdout).toContain('a\\u001b[2J')
  })
})

test('a long tree is shortened, and keeps what stands out', () => {
  write({ 'out/d150/f': 'mine' })
  const source = group('tree:\n  d${n}:\n    $each: n in [...Array(200).keys()]\n    f: {$content: x}\n')
  const lines = ok(source, '-d', 'out', '-f').split('\n')
  expect(lines.length).toBeLessThan(50)
  expect(lines.join('\n')).toMatch(
    /d150\/.*\n.*f +overwritten[\s\S]*… \d+ more\n398 created, 1 overwritten, 1 unchanged/,
  )
  expect(ok(source, '-d', 'out', '-v').split('\n')).toHaveLength(403)
  expect(names('out')).toHaveLength(400)
})
