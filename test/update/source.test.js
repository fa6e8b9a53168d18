import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { commit, git, group, json, ok, read, tpl, tree, write } from '../support/index.js'
import { become, project, publish, RECORD, release, status, swap, textOf, track, update } from '../support/project.js'

const join = (url) => ok('registry', 'add', 'acme', url)
const start1 = (source = 'acme/svc') => ok(source, '--track', '-d', 'p')
const originOf = () => JSON.parse(read('p/.tpl/generations/svc.json')).group

describe('the origin', () => {
  test('is recorded through a git registry, and serves a new machine without moving any registry', () => {
    const url = release('1.0.0')
    join(url)
    start1()
    expect(originOf()).toEqual({
      name: 'svc',
      source: 'acme/svc',
      registry: 'acme',
      version: '1.0.0',
      origin: { url, folder: 'svc', commit: git('repo', 'rev-parse', 'HEAD'), date: expect.stringMatching(/Z$/) },
    })
    release('1.1.0')
    expect(status()).toMatchObject({ status: 1, stdout: expect.stringContaining('1.0.0 -> 1.1.0') })
    ok(`${url}//svc`, '-d', 'direct')
    ok('acme/svc', '-d', 'other')
    expect([read('direct/f'), read('other/f'), ok('list', '--registry', 'acme')]).toEqual([
      'v1.1.0',
      'v1.0.0',
      'svc  acme  1.0.0\n',
    ])
    become('ci')
    expect([update().stdout, read('p/f')]).toEqual([
      expect.stringContaining(`svc 1.0.0 -> 1.1.0 from ${url}//svc`),
      'v1.1.0',
    ])
  })

  test('is recorded for a group that was added from git, unless the copy was edited', () => {
    ok('add', `${release('1.0.0')}//svc`)
    start1('svc')
    release('1.1.0')
    expect([update().status, read('p/f')]).toEqual([0, 'v1.1.0'])
    swap(`${process.env.TPL_HOME}/data/groups/svc/spec.yml`, '"v1.0.0"', 'edited')
    ok('svc', '--track', '-d', 'q')
    ok('update', '-d', 'q')
    expect(read('q/f')).toBe('edited')
  })

  test('makes a stale registry harmless, also for the groups that are used', () => {
    const spec = 'tree: {a: {$use: base}, b: {$use: acme/base}, c: {$use: far/base}}'
    const base = (text) => ({ 'base/spec.yml': `tree: {f: {$content: ${text}}}` })
    const joinBoth = () => [
      join(`file://${path.resolve('repo')}`),
      ok('registry', 'add', 'far', `file://${path.resolve('far')}`),
    ]
    const publishAll = (text) => [commit('repo', { 'svc/spec.yml': spec, ...base(text) }), commit('far', base(text))]
    publishAll('old')
    become('stale')
    joinBoth()
    publishAll('new')
    become('fresh')
    joinBoth()
    start1()
    become('stale')
    expect([status('--strict').status, update().status, project()]).toMatchObject([
      0,
      0,
      { 'a/f': 'new', 'b/f': 'new', 'c/f': 'new' },
    ])
    publishAll('newer')
    become('ci')
    expect([update().status, project()]).toMatchObject([0, { 'a/f': 'newer', 'b/f': 'newer', 'c/f': 'newer' }])
  })

  test('with a ref that is gone is an error, and --offline asks for the cache', () => {
    const url = release('1.0.0')
    git('repo', 'branch', 'next')
    start1(`${url}//svc#next`)
    git('repo', 'branch', '-D', 'next')
    for (const run of [status(), update(), tpl(`${url}//svc#next`, '-d', 'q')]) {
      expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('no branch, tag or commit "next"') })
    }
    expect(status('--offline', '--strict')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('did not look'),
    })
    ok('update', '--ref', 'HEAD', '-d', 'p')
    expect(originOf().source).toBe(`${url}//svc`)
  })

  test('that cannot be reached is served by a cached copy that is not older, which is never "up to date"', () => {
    const change = (text) => commit('repo', { 'svc/spec.yml': `tree: {f: {$content: ${text}}}` })
    become('behind')
    join(change('one'))
    become('author')
    join(change('two'))
    start1()
    become('ahead')
    join(change('three'))
    fs.renameSync('repo', 'unreachable')

    become('author')
    expect(status()).toMatchObject({
      status: 0,
      stdout: expect.not.stringContaining('up to date'),
      stderr: expect.stringContaining('could not look'),
    })
    expect([status('--strict').status, json('status', '-d', 'p').generations[0].cached]).toEqual([1, 'unreachable'])
    become('behind')
    expect(update()).toMatchObject({ status: 1, stderr: expect.stringContaining('older than the record') })
    become('new')
    expect([update().stderr, update('--offline').stderr]).toEqual([
      expect.stringContaining('cannot fetch'),
      expect.stringContaining('no cached copy'),
    ])
    become('ahead')
    expect([update().status, read('p/f')]).toEqual([0, 'three'])
  })

  test('that cannot be reached is served by its copy in a shared folder', () => {
    write({ 'share/': '' })
    ok('registry', 'add', 'acme', 'share')
    ok('add', `${release('1.0.0')}//svc`, '--registry', 'acme')
    start1()
    ok('add', '-u', `${release('1.1.0')}//svc`, '--registry', 'acme')
    fs.renameSync('repo', 'unreachable')
    become('without-access')
    join('share')
    expect([update().stderr, read('p/f')]).toEqual([expect.stringContaining('could not look'), 'v1.1.0'])
  })

  test('does not change in the record for a commit that leaves the group alone', () => {
    join(release('1.0.0'))
    start1()
    commit('repo', { 'other/spec.yml': 'tree:' })
    expect([status('--strict').status, update().stdout]).toEqual([0, expect.stringContaining('nothing to change')])
  })
})

describe('going back', () => {
  test.each([
    ['2.0.0', '1.9.0'],
    ['1.10', '1.9'],
    ['2', '1'],
    ['2.0.0', '2.0.0-rc.1'],
    ['2024.10', '2024.09'],
  ])('from %s to %s is refused until --source asks for it', (newer, older) => {
    group(`version: ${newer}\ntree: {f: {$content: new}}`)
    track()
    group(`version: ${older}\ntree: {f: {$content: old}}`)
    expect([update('--force').stderr, status().stderr, read('p/f')]).toEqual([
      expect.stringContaining('older'),
      expect.stringContaining('older'),
      'new',
    ])
    expect([update('--source', './g').stderr, read('p/f')]).toEqual([
      expect.stringContaining(`goes back from ${newer} to ${older}`),
      'old',
    ])
  })

  test('to an ancestor is refused on any machine, until --ref asks for it', () => {
    commit('repo', { 'spec.yml': 'tree: {f: {$content: old}}' })
    start1(commit('repo', { 'spec.yml': 'tree: {f: {$content: new}}' }))
    git('repo', 'reset', '--hard', 'HEAD~1')
    expect(update().stderr).toMatch(/older[\s\S]*--ref HEAD/)
    become('ci')
    expect([update().stderr, read('p/f')]).toEqual([expect.stringContaining('older'), 'new'])
    expect([update('--ref', 'HEAD').status, read('p/f')]).toEqual([0, 'old'])
  })
})

describe('a group that is found only by its name', () => {
  const files = (word, more) => ({
    'README.md': textOf(`${word} readme`),
    'package.json': textOf(`${word} package`),
    ...more,
  })

  test.each([
    ['has other files', { z: 'z' }, ''],
    ['has the same file names with other contents', files('other', { 'main.ts': textOf('other') }), ''],
    ['has other vars too', { 'z.eta': '<%= z %>' }, '  z:'],
  ])('is refused if it %s', (_, strangers, vars) => {
    publish(files('ours', { 'main.ts': textOf('ours') }))
    ok('add', 'g')
    start1('g')
    const before = tree('p')
    become('teammate')
    publish(strangers, vars)
    ok('add', 'g')
    expect([update('--force').stderr, status().stderr, tree('p')]).toEqual([
      expect.stringMatching(/personal\/g has the name of "g", but does not look like[\s\S]*--source/),
      expect.stringContaining('--source'),
      before,
    ])
  })

  test('is used if it is plainly the same, and the output says which', () => {
    publish(files('ours'))
    write({ 'share/': '' })
    join('share')
    ok('add', 'g', '--registry', 'acme')
    start1('acme/g')
    become('teammate')
    swap('g/files/README.md', 'readme 3', 'new')
    ok('add', 'g')
    expect([update().stdout, read('p/README.md')]).toEqual([
      expect.stringContaining('from personal/g'),
      expect.stringContaining('new'),
    ])
    expect(JSON.parse(read(RECORD)).group).toEqual({ name: 'g', source: 'acme/g', registry: 'acme' })
  })

  test('is looked for in its own registry, though another now shadows it', () => {
    write({ 'share/g/spec.yml': 'tree: {f: {$content: one}}' })
    join('share')
    start1('g')
    ok('add', group('tree: {f: {$content: stranger}}'))
    swap('share/g/spec.yml', 'one', 'two')
    expect([update().status, read('p/f')]).toEqual([0, 'two'])
  })
})

describe('versions', () => {
  const generatedBy = (source) => {
    ok(source, '-d', 'out', '--force')
    return read('out/f')
  }

  test('are picked from tags by number, range or latest, with no pre-release unless named', () => {
    const [url] = ['1.0.0', '1.2.0', '1.10.0', '2.0.0', '3.0.0-rc.1'].map((version) => release(version, `v${version}`))
    join(url)
    expect(
      ['acme/svc@1.0.0', 'acme/svc@^1', 'svc@~1.2', 'acme/svc@latest', 'acme/svc@3.0.0-rc.1', `${url}//svc@1`].map(
        generatedBy,
      ),
    ).toEqual(['v1.0.0', 'v1.10.0', 'v1.2.0', 'v2.0.0', 'v3.0.0-rc.1', 'v1.10.0'])
    expect(json('acme/svc@^9').error).toMatchObject({
      code: 'not-found',
      hint: 'it has 3.0.0-rc.1, 2.0.0, 1.10.0, 1.2.0, 1.0.0',
    })
    expect(json('my-example@1').error.message).toContain('does not come from git')
  })

  test("of one group among many are its own tags, and the repository's before those", () => {
    release('1.0.0', 'v1.0.0')
    release('1.1.0', 'svc@1.1.0')
    release('1.2.0', 'svc/v1.2.0')
    join(release('9.0.0', 'other@9.0.0'))
    git('repo', 'tag', '-a', 'v8.0.0', '-m', 'the repository')
    expect(['1.0.0', '1.1.0', 'latest'].map((range) => generatedBy(`acme/svc@${range}`))).toEqual([
      'v1.0.0',
      'v1.1.0',
      'v1.2.0',
    ])
  })

  test('leave a name or a folder with an @ in it alone', () => {
    ok('add', group('tree: {f: {$content: named}}'), '--name', 'svc@1')
    const url = commit('repo', { 'svc@1/spec.yml': 'tree: {f: {$content: folder}}' })
    expect(['svc@1', `${url}//svc@1`].map(generatedBy)).toEqual(['named', 'folder'])
  })

  test('pin a project, which hears of newer ones, and --ref moves the pin', () => {
    join(release('1.0.0', 'v1.0.0'))
    start1('acme/svc@1.0.0')
    for (const version of ['1.1.0', '2.0.0']) release(version, `v${version}`)
    expect(status('--strict')).toMatchObject({ status: 0, stdout: expect.stringContaining('2.0.0 is out') })
    expect(json('status', '-d', 'p', '--ref', '^1').generations).toMatchObject([
      { version: '1.0.0', available: '1.1.0', newest: '2.0.0' },
    ])
    update('--ref', '^1')
    expect([read('p/f'), originOf()]).toMatchObject([
      'v1.1.0',
      { source: 'acme/svc@^1', origin: { range: '^1', tag: 'v1.1.0' } },
    ])
    release('1.2.0', 'v1.2.0')
    update()
    expect(read('p/f')).toBe('v1.2.0')
    const first = git('repo', 'rev-parse', '--short', 'v1.0.0')
    expect([update('--ref', first).stderr, read('p/f')]).toEqual([expect.stringContaining('goes back'), 'v1.0.0'])
    expect(update('--ref', 'gone').stderr).toContain('no branch, tag or commit "gone"')
  })

  test('--ref needs a git origin', () => {
    publish({ f: 'x' })
    track()
    expect(update('--ref', 'v1')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not come from git'),
    })
  })
})

describe('a group that is used from beside its user', () => {
  const svc = { 'svc/spec.yml': 'tree: {sub: {$use: base}}' }
  const base = (text) => ({ 'base/spec.yml': `tree: {f: {$content: ${text}}}` })
  const addStranger = () => ok('add', group('tree: {z: {$content: z}}', {}, 'base'))

  test('is not replaced by a registered one of its name, even once it is gone', () => {
    write({ ...svc, ...base('one') }, 'all')
    ok('./all/svc', '--track', '-d', 'p')
    addStranger()
    write(base('two'), 'all')
    expect([update().status, project()]).toEqual([0, { 'sub/': '', 'sub/f': 'two' }])
    fs.rmSync('all/base', { recursive: true })
    expect(update()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/does not look like.*--source .*all\/svc/s),
    })
    expect(read('p/sub/f')).toBe('two')
  })

  test('comes from the pinned commit', () => {
    const url = commit('repo', { ...svc, ...base('one') })
    git('repo', 'tag', 'v1.0.0')
    commit('repo', base('two'))
    ok('registry', 'add', 'acme', url)
    ok(`${url}//svc#v1.0.0`, '--track', '-d', 'p')
    expect([read('p/sub/f'), update().status, read('p/sub/f')]).toEqual(['one', 0, 'one'])
  })
})

test('--source still takes a used group from its recorded origin, not from a stale registry', () => {
  ok('registry', 'add', 'other', commit('other', { 'base/spec.yml': 'tree: {f: {$content: one}}' }))
  ok(group('tree: {$use: other/base}'), '--track', '-d', 'p')
  commit('other', { 'base/spec.yml': 'tree: {f: {$content: two}}' })
  expect([update().status, update('--source', './g').status, read('p/f')]).toEqual([0, 0, 'two'])
})

test('two groups of one name are told apart by --source, and by a second tracked run', () => {
  const url = commit('repo', {
    'api/svc/spec.yml': 'tree: {f: {$content: a}}',
    'web/svc/spec.yml': 'tree: {f: {$content: w}}',
  })
  ok(`${url}//api/svc`, '--track', '-d', 'p')
  ok(`${url}//web/svc`, '--track', '-d', 'p', '--skip-existing')
  expect(update('--source', `${url}//api/svc`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('svc, svc-2'),
  })
})

test('a team registry on another machine may hold a stranger with the usual file names', () => {
  const svc = (word, main) => ({
    'svc/spec.yml': 'tree: {$from: f}',
    'svc/f/README': textOf(word),
    'svc/f/Dockerfile': textOf(`${word}!`),
    [`svc/f/${main}`]: word,
  })
  write(svc('node', 'index.js'), 'one')
  write(svc('python', 'main.py'), 'two')
  ok('registry', 'add', 'team', 'one')
  ok('team/svc', '--track', '-d', 'p')
  become('other')
  ok('registry', 'add', 'team', 'two')
  expect([update().status, read('p/index.js')]).toEqual([1, 'node'])
})

test('add takes a version', () => {
  release('1.0.0', 'v1.0.0')
  ok('add', `${release('2.0.0', 'v2.0.0')}//svc@^1`)
  ok('svc', '-d', 'p')
  expect(read('p/f')).toBe('v1.0.0')
})
