import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import { BIN, commit, failure, git, group, names, ok, read, tpl, tree, write } from '../support/index.js'
import { project, update } from '../support/project.js'

describe('root: project', () => {
  const SPEC = 'root: project\ntree: {src/new.ts: }'

  test('writes from the project that has the group, wherever the user stands, unless -d names a folder', () => {
    write({ '.tpl/groups/page/spec.yml': SPEC, 'inner/.tpl/': '', 'inner/deep/': '' }, 'app')
    for (const more of [[], ['-d', 'here']])
      execFileSync(process.execPath, [BIN, 'page', ...more], { cwd: 'app/inner/deep' })
    expect(names('app').filter((name) => name.endsWith('.ts'))).toEqual(['inner/deep/here/src/new.ts', 'src/new.ts'])
  })

  test('takes the nearest project for any other group, and is an error outside one', async () => {
    const source = path.resolve(group(SPEC))
    expect((await failure(generate(source))).message).toContain('holds .tpl')
    write({ 'app/.tpl/': '', 'app/deep/': '' })
    await generate(source, { cwd: 'app/deep' })
    expect(fs.existsSync('app/src/new.ts')).toBe(true)
  })
})

test('a name that is found nowhere else is looked for in the project that -d names', () => {
  const spec = (text) => `tree: {f: {$content: ${text}}}`
  write({ 'page/spec.yml': spec('own'), 'both/spec.yml': spec('own') }, 'web/.tpl/groups')
  ok('add', group(spec('personal')), '--name', 'both')
  ok('page', '-d', 'web/a', '--track')
  ok('both', '-d', 'web/b')
  ok('status', '-d', 'web/a')
  expect([read('web/a/f'), read('web/b/f')]).toEqual(['own', 'personal'])
})

describe('a git source with no group', () => {
  const FILES = { 'src/a.js': '`${x}` <%= y %>', 'b.eta': '<%= z %>', '${c}': '' }

  test('is copied as it is, with a note, and can be tracked and pinned', () => {
    const url = commit('starter', FILES)
    git('starter', 'tag', 'v1.0.0')
    expect(tpl(url, '--track', '-d', 'p')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('copied as they are'),
    })
    commit('starter', { new: '' })
    ok(`${url}@1`, '-d', 'pinned')
    ok(`${url}//src`, '-d', 'part')
    expect([update().status, project(), tree('pinned'), names('part')]).toEqual([
      0,
      { ...FILES, 'src/': '', new: '' },
      { ...FILES, 'src/': '' },
      ['a.js'],
    ])
  })

  test('is never what a repository of groups, or a group that has lost its spec, becomes', () => {
    const url = commit('repo', { 'svc/spec.yml': 'tree: {f: }', 'svc/x.eta': '' })
    expect(tpl(url, '-d', 'p').stderr).toContain('//svc')
    ok(`${url}//svc`, '--track', '-d', 'p')
    fs.rmSync('repo/svc/spec.yml')
    commit('repo', {})
    expect([update().status, update('--source', url).status, project()]).toEqual([1, 1, { f: '' }])
  })
})

test.each([
  ['./plain', /tpl capture \.\/plain/],
  ['plain', /tpl capture plain/],
  ['./many', /such as \.\/many\/one/],
  ['./a.tgz', /archive[\s\S]*unpack/],
  ['a.tgz', /archive/],
  ['ls', /`tpl list`/],
  ['rm api', /`tpl remove/],
  ['generate my-example a=1', /`tpl gen/],
  ['ls --registry x', /`tpl list`/],
  ['my-example --a 10', /passed as a=10\n/],
  ['./g --my-name=x,y', /passed as .*my_name=.*x,y/],
  ['./g --no-git', /passed as git=false/],
  ['./g --key hunter2', /passed as key=…/],
  ['./g --frce', /did you mean "--force"/],
])('tpl %s gets a hint that fits', (line, hint) => {
  write({ 'plain/a': '', 'many/one/spec.yml': 'tree:', 'a.tgz': '\x1f\0' })
  group('vars: {my_name: , git: {default: true}, key: {secret: true}}\ntree:')
  const { status, stderr } = tpl(...line.split(' '))
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(hint)])
})

test('a group may be called ls, and its --help shows its vars', () => {
  ok('add', group('vars: {size: {description: How big}}\ntree: {f: }'), '--name', 'ls')
  ok('ls', 'size=1', '-d', 'out')
  expect(ok('ls', '--help')).toMatch(/size +required +How big[\s\S]*tpl ls size=[\s\S]*--dry-run/)
})

test("a group that hides one of the project that -d names says how to get the project's", () => {
  write({ 'p/.tpl/groups/my-example/spec.yml': 'tree:\n  own:' })
  expect(tpl('my-example', 'a=1', '-d', 'p').stderr).toMatch(
    /this is builtin\/my-example; .* write project\/my-example/,
  )
  expect([tpl('project/my-example', '-d', 'p').stderr, fs.existsSync('p/own')]).toEqual(['', true])
})
