import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { commit, git, group, json, names, ok, read, tpl, tree, write } from '../support/index.js'

const spec = (name) => `tree: {${name}: }`

test('only sync moves a registry, and it says which groups changed', () => {
  const url = commit('repo', { 'a/spec.yml': spec('one'), 'b/spec.yml': spec('b'), 'same/spec.yml': spec('s') })
  ok('registry', 'add', 'acme', url)
  fs.rmSync('repo/b', { recursive: true })
  commit('repo', { 'a/spec.yml': spec('two'), 'c/spec.yml': spec('c') })
  for (const args of [
    [`${url}//a`, '-n'],
    ['add', `${url}//c`],
    ['registry', 'add', 'twin', url],
    ['registry', 'sync', 'twin'],
  ])
    ok(...args)
  ok('acme/a', '-d', 'out')
  expect([names('out'), ok('registry', 'sync')]).toEqual([
    ['one'],
    'acme  added c; changed a; removed b\ntwin  up to date\n',
  ])
})

describe('Git LFS', () => {
  const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 5\n`

  test.each(['{$copy: big}', '{$content: ./big}'])('a pointer is an error for %s, and for no other group', (node) => {
    const url = commit('repo', { 'g/spec.yml': `tree: {f: ${node}}`, 'g/big': POINTER, 'other/spec.yml': spec('a') })
    expect([tpl(`${url}//g`, '-d', 'out').stderr, names('out')]).toEqual([
      expect.stringContaining('big is a Git LFS pointer'),
      [],
    ])
    ok(`${url}//other`, '-d', 'out')
  })

  test.runIf(process.env.CI || !spawnSync('git-lfs').error)(
    'gives the file, also where an earlier fetch could not',
    () => {
      write({ '.gitattributes': '*.png filter=lfs\n' }, 'repo')
      git('repo', 'init')
      git('repo', 'lfs', 'install', '--local')
      const url = commit('repo', { 'spec.yml': 'tree: {f: {$copy: a.png}}', 'a.png': '\0png' })
      fs.renameSync('repo/.git/lfs', 'away')
      expect(tpl(url, '-d', 'out').stderr).toContain('LFS pointer')
      fs.cpSync('away', 'repo/.git/lfs', { recursive: true })
      ok(url, '-d', 'out')
      expect(read('out/f')).toBe('\0png')
    },
  )
})

test('a submodule is named wherever it is missed', () => {
  const lib = commit('lib', { 'x.eta': 'x', 'spec.yml': spec('a') })
  const url = commit('repo', {
    'g/spec.yml': 'tree: {$from: files}',
    'g/files/a': '',
    'h/spec.yml': 'tree: {f: {$content: lib/x.eta}}',
  })
  for (const place of ['g/files/lib', 'h/lib', 'whole'])
    git('repo', '-c', 'protocol.file.allow=always', 'submodule', 'add', lib, place)
  commit('repo', {})
  const runs = [['registry', 'add', 'acme', url], ['acme/g', '-d', 'out'], ['acme/h'], [`${url}//whole`]].map((args) =>
    tpl(...args),
  )
  expect([runs.map(({ status, stderr }) => [status, stderr.includes('submodule')]), names('out')]).toEqual([
    [
      [0, true],
      [0, true],
      [1, true],
      [1, true],
    ],
    ['a', 'lib/'],
  ])
})

test('a SHA-256 repository can be generated from, tracked and added', () => {
  git('.', 'init', '--object-format=sha256', 'repo')
  const url = commit('repo', { 'g/spec.yml': spec('one') })
  ok(`${url}//g`, '--track', '-d', 'p')
  commit('repo', { 'g/spec.yml': spec('two') })
  fs.rmSync(path.join(process.env.TPL_HOME, 'cache'), { recursive: true })
  ok('update', '-d', 'p')
  ok('registry', 'add', 'acme', url)
  expect([fs.existsSync('p/two'), json('list').groups[0].name]).toEqual([true, 'g'])
})

test('a link stays a link whatever core.symlinks says, and is refused in a clone that has it as text', () => {
  const url = commit('repo', { 'spec.yml': 'tree: {$from: files}', 'files/a': 'a', 'files/l': { link: 'a' } })
  write({ '.gitconfig': '[core]\nsymlinks = false\n' }, process.env.HOME)
  ok(url, '-d', 'out')
  git('.', 'clone', '-c', 'core.symlinks=false', url, 'clone')
  expect([tree('out').l, tpl('./clone', '-d', 'other').stderr]).toEqual([
    { link: 'a' },
    expect.stringContaining('checked out as a text file'),
  ])
})

test("settings in git's environment reach a fetch, and its repository variables do not", () => {
  const url = commit('repo', { 'spec.yml': spec('a') })
  const env = {
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: `url.${url}.insteadOf`,
    GIT_CONFIG_VALUE_0: 'file:///alias',
    GIT_QUARANTINE_PATH: '/x',
    GIT_DIR: group(spec('b')),
  }
  ok('file:///alias', '-d', 'out', { env })
  expect(names('out')).toEqual(['a'])
})

test('sync names a group whose outside template or used group changed', () => {
  const url = commit('repo', {
    'ext/spec.yml': 'tree: {f: {$content: ../shared/l.eta}}',
    'shared/l.eta': 'one',
    'user/spec.yml': 'tree: {$use: ../ext}',
    'same/spec.yml': spec('s'),
  })
  ok('registry', 'add', 'acme', url)
  commit('repo', { 'shared/l.eta': 'two' })
  expect(ok('registry', 'sync')).toBe('acme  changed ext, user\n')
})

test('a neighbour that is taken from a registry is named', () => {
  ok('add', group(spec('mine'), {}, 'elsewhere/base'))
  expect(tpl(group('tree: {$use: ../base}'), '-d', 'out').stderr).toContain('so it uses personal/base')
})

test('a link as text is refused in a worktree, and under a global setting', () => {
  const url = commit('repo', { 'spec.yml': 'tree: {$from: f}', 'f/a': '', 'f/l': { link: 'a' } })
  git('.', 'clone', '-c', 'core.symlinks=false', url, 'clone')
  git('clone', 'worktree', 'add', '../tree')
  expect(tpl('./tree', '-d', 'out').stderr).toContain('checked out as a text file')
  write({ '.gitconfig': '[core]\nsymlinks = false\n' }, process.env.HOME)
  git('.', 'clone', url, 'other')
  expect(tpl('./other', '-d', 'out').stderr).toContain('checked out as a text file')
})

test('an empty submodule in your own clone gets a warning', () => {
  commit('g', { 'spec.yml': 'tree: {$from: f}', 'f/lib/': '', '.gitmodules': '[submodule "x"]\n\tpath = f/lib\n' })
  expect(tpl('./g', '-d', 'out').stderr).toContain('f/lib is a git submodule')
})
