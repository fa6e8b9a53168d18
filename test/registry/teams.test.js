import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  commit,
  faultAt,
  git,
  group,
  IS_ROOT,
  json,
  modeOf,
  names,
  ok,
  read,
  serve,
  start,
  tpl,
  tree,
  unprivileged,
  write,
} from '../support/index.js'

const version = (text) => `name: api\ntree:\n  f: {$content: ${text}}\n`

function generatedBy(...args) {
  fs.rmSync('out', { recursive: true, force: true })
  ok(args[0], '-d', path.resolve('out'), ...args.slice(1))
  return read('out/f')
}

function team() {
  fs.mkdirSync('share')
  ok('registry', 'add', 'team', 'share')
}

describe('look-up', () => {
  test('goes project, personal, TPL_PATH, team, built-in, and list shows what shadows what', () => {
    team()
    for (const [text, folder] of [
      ['project', '.tpl/groups'],
      ['path', 'extra'],
      ['team', 'share'],
    ])
      group(version(text), {}, `${folder}/my-example`)
    ok('add', group(version('personal')), '--name', 'my-example')
    process.env.TPL_PATH = path.resolve('extra')
    write({ 'deep/er/': '' })
    expect(generatedBy('my-example', { cwd: 'deep/er' })).toBe('project')
    expect(['personal', 'extra', 'team'].map((registry) => generatedBy(`${registry}/my-example`))).toEqual([
      'personal',
      'path',
      'team',
    ])
    const listed = json('list').groups.filter(({ name }) => name === 'my-example')
    expect(listed.map(({ registry, shadowedBy }) => [registry, shadowedBy])).toEqual([
      ['project', undefined],
      ...['personal', 'extra', 'team', 'builtin'].map((one) => [one, 'project']),
    ])
    expect(ok('list')).toMatch(/my-example +team +\(shadowed by project\/my-example\)/)
    expect(json('registry', 'list').registries.map(({ kind }) => kind)).toEqual([
      'project',
      'personal',
      'path',
      'folder',
      'builtin',
    ])
  })

  test('a broken group and an unmounted share are warnings that name them', () => {
    team()
    write({
      'other/good/spec.yml': version('good'),
      'other/bad/spec.yml': 'tree: [',
      'other/README.md': '',
      'other/docs/': '',
    })
    ok('registry', 'add', 'other', 'other')
    fs.rmdirSync('share')
    const { status, stdout, stderr } = tpl('list')
    expect([status, stderr.trim().split('\n')]).toEqual([
      0,
      [expect.stringContaining('"team" is unavailable'), expect.stringContaining('other/bad is broken')],
    ])
    expect(stdout).toContain('good')
    expect(generatedBy('good')).toBe('good')
  })

  test.each([
    ['{"format": 2, "more": 1}', /newer tpl/],
    ['{"format": 1, "registries": 3}', /damaged/],
  ])('a config that reads %s is named and not rewritten', (text, message) => {
    write({ 'config/config.json': text }, process.env.TPL_HOME)
    expect(tpl('registry', 'add', 'x', '.')).toMatchObject({ status: 1, stderr: expect.stringMatching(message) })
    expect(tpl('my-example', 'a=1', '-d', 'out')).toMatchObject({ status: 0, stderr: expect.stringMatching(message) })
    expect(read(path.join(process.env.TPL_HOME, 'config/config.json'))).toBe(text)
  })

  test('a group that a newer tpl published works, and is not replaced', () => {
    team()
    group(version('new'), { '.tpl-source.json': '{"format": 9}' }, 'share/api')
    expect(json('add', '-u', group(version('old')), '--registry', 'team').error.code).toBe('newer-format')
    expect(generatedBy('api')).toBe('new')
  })

  test('registry names are checked, and removing one leaves its folder', () => {
    team()
    group(version('x'), {}, 'share/api')
    for (const args of [
      ['team', 'share'],
      ['personal', 'share'],
      ['a/b', 'share'],
      ['x', 'absent'],
    ])
      expect(tpl('registry', 'add', ...args).status).not.toBe(0)
    expect(tpl('remove', 'api').stderr).toContain('tpl remove team/api')
    ok('registry', 'remove', 'team')
    expect([json('api').error.code, names('share')]).toEqual(['not-found', ['api/', 'api/spec.yml']])
  })
})

describe('a shared folder', () => {
  test('gets modes that let teammates read and replace, and no path of this machine', () => {
    team()
    fs.chmodSync('share', 0o2775)
    group(version('x'), { 'sub/t': '' })
    fs.chmodSync('g/sub/t', 0o600)
    fs.chmodSync('g/sub', 0o700)
    ok('add', 'g', '--registry', 'team')
    expect(['api', 'api/sub', 'api/sub/t'].map((file) => modeOf(`share/${file}`))).toEqual(['2775', '2775', '644'])
    expect(JSON.stringify(tree('share'))).not.toContain(process.cwd())
  })

  test.runIf(IS_ROOT)('lets one user replace what another published', () => {
    fs.mkdirSync('share')
    fs.chownSync('share', 0, 65534)
    fs.chmodSync('share', 0o770)
    process.env.TPL_PATH = path.resolve('share')
    ok('add', group(version('one'), { 'sub/t': '' }), '--registry', 'share', unprivileged(60001))
    ok('add', '-u', group(version('two')), '--registry', 'share', unprivileged(60002))
    expect([generatedBy('api'), fs.readdirSync('share')]).toEqual(['two', ['api']])
  })

  test('that is read-only serves all but publishing', () => {
    group(version('x'), {}, 'share/api')
    fs.chmodSync('share', 0o555)
    process.env.TPL_PATH = path.resolve('share')
    expect(ok('api', '-n', unprivileged())).toContain('1 created')
    expect(tpl('add', '-u', group(version('y')), '--registry', 'share', unprivileged())).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('permission denied'),
    })
  })

  test('takes concurrent adds in turn, while each generation sees one whole version', async () => {
    team()
    const nodes = Array.from({ length: 30 }, (_, index) => index)
    const spec = `name: api\ntree:\n${nodes.map((index) => `  t${index}: {$content: t${index}.eta}\n  c${index}: {$copy: t${index}.eta}\n`).join('')}`
    const versions = [0, 1, 2, 3, 4, 5].map((one) =>
      group(spec, Object.fromEntries(nodes.map((index) => [`t${index}.eta`, `v${one}`])), `v${one}`),
    )
    ok('add', versions[0], '--registry', 'team')
    const runs = versions.flatMap((source, index) => [
      start(['add', '-u', source, '--registry', 'team']),
      start(['add', source, '--registry', 'team', '--name', `own${index}`]),
      start(['api', '-d', `out${index}`]),
    ])
    expect((await Promise.all(runs.map(({ done }) => done))).map(({ status, stderr }) => status + stderr)).toEqual(
      Array(18).fill('0'),
    )
    for (const index of versions.keys()) expect(new Set(Object.values(tree(`out${index}`))).size).toBe(1)
    expect(fs.readdirSync('share')).toHaveLength(7)
  })

  test('a generation starts over if the group is replaced under it', () => {
    team()
    const spec = 'name: api\ntree:\n  a: {$content: a.eta}\n  f: {$copy: a.eta}\n'
    group(spec, { 'a.eta': 'old' }, 'share/api')
    group(spec, { 'a.eta': 'new' }, 'next')
    const swap =
      "const fs=require('fs'),copy=fs.copyFileSync;fs.copyFileSync=(...args)=>{if(fs.existsSync('next')){fs.renameSync('share/api','gone');fs.renameSync('next','share/api')}copy(...args)}"
    write({ 'swap.cjs': swap })
    ok('api', '-d', 'out', { node: ['--require', './swap.cjs'] })
    expect(tree('out')).toEqual({ a: 'new', f: 'new' })
  })

  test.each([1, 2, 3])('a writer killed at rename %i leaves no stuck lock and no lost group', (nth) => {
    team()
    ok('add', group(version('old')), '--registry', 'team')
    expect(
      tpl('add', '-u', group(version('new')), '--registry', 'team', faultAt('renameSync', nth, 'SIGKILL')).status,
    ).toBe(null)
    expect(generatedBy('api')).toBe(nth === 3 ? 'new' : 'old')
    expect(ok('list')).toContain('api')
    ok('add', '-u', group(version('last')), '--registry', 'team')
    expect([generatedBy('api'), fs.readdirSync('share')]).toEqual(['last', ['api']])
  })
})

describe('git', () => {
  test('a source takes a sub-folder and a branch, tag or commit', () => {
    const url = commit('repo', { 'groups/api/spec.yml': version('one') })
    const first = git('repo', 'rev-parse', 'HEAD')
    git('repo', 'tag', '-a', 'v1', '-m', 'v1')
    git('repo', 'branch', 'stable')
    commit('repo', { 'groups/api/spec.yml': version('two') })
    expect(
      ['', '#v1', '#stable', `#${first}`, `#${first.slice(0, 8)}`].map((ref) =>
        generatedBy(`${url}//groups/api${ref}`),
      ),
    ).toEqual(['two', 'one', 'one', 'one', 'one'])
    expect(json(`${url}//groups/api#gone`).error.message).toContain('no branch, tag or commit "gone"')
    expect(json(`${url}//gone`).error.message).toContain('no folder "gone"')
  })

  test('it is fetched afresh, and works offline once cached', () => {
    const url = commit('repo', { 'spec.yml': version('one') })
    expect(generatedBy(url)).toBe('one')
    commit('repo', { 'spec.yml': version('two') })
    expect(generatedBy(url)).toBe('two')
    fs.renameSync('repo', 'unreachable')
    expect(tpl(url, '-d', 'out')).toMatchObject({ status: 0, stderr: expect.stringContaining('using the cached copy') })
  })

  test('add -u refreshes from the repository, also from inside a git hook', () => {
    ok('add', commit('repo', { 'spec.yml': 'tree:\n  f: {$content: one}\n' }))
    commit('repo', { 'spec.yml': 'tree:\n  f: {$content: two}\n' })
    ok('add', '-u', 'repo', { env: { GIT_DIR: path.resolve('repo/.git'), GIT_INDEX_FILE: path.resolve('index') } })
    expect([generatedBy('repo'), fs.existsSync('index')]).toEqual(['two', false])
  })

  test('a registry changes on sync only, and a failed sync keeps the cached copy', () => {
    ok('registry', 'add', 'team', commit('repo', { 'api/spec.yml': version('one') }))
    commit('repo', { 'api/spec.yml': version('two') })
    expect(generatedBy('api')).toBe('one')
    ok('registry', 'sync')
    fs.renameSync('repo', 'unreachable')
    expect(tpl('registry', 'sync')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"team" was not synced'),
    })
    expect(generatedBy('team/api')).toBe('two')
    expect(json('add', group(version('x')), '--registry', 'team').error.hint).toContain('commit and push')
  })

  test.each(['#--upload-pack=touch', '#a:refs/heads/b', '//../..'])('%s is refused before git sees it', (ending) => {
    expect(json(commit('repo', { 'spec.yml': version('x') }) + ending).error.code).toBe('git')
    expect(tree(`${process.env.TPL_HOME}/cache`)).toEqual({})
  })

  test('credentials are used, and never printed or stored', async () => {
    commit('repo', { 'spec.yml': version('one'), 'api/spec.yml': version('one') })
    git('repo', 'update-server-info')
    const host = await serve((request, response) => {
      const file = path.join('repo/.git', request.url.split('?')[0].replace('/r.git', ''))
      if (request.headers.authorization !== `Basic ${btoa('me:hunter2')}`) {
        response.writeHead(401, { 'www-authenticate': 'Basic' }).end()
      } else if (fs.existsSync(file)) response.end(fs.readFileSync(file))
      else response.writeHead(404).end()
    })
    const url = `http://me:hunter2@${host}/r.git`
    const results = []
    for (const args of [
      ['add', url],
      [url, '--track', '-d', 'out'],
      ['show', url],
      ['registry', 'add', 'team', url],
      [`${url}#gone`],
      ['registry', 'sync'],
    ])
      results.push(await start(args).done)
    expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0, 1, 1])
    expect(JSON.stringify([results, tree(process.env.TPL_HOME), tree('out')])).not.toContain('hunter2')
  })

  test('a remote that never answers times out', async () => {
    const host = await serve(() => {})
    expect(await start(['add', `http://${host}/r.git`], { env: { TPL_TIMEOUT: '1' } }).done).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('timed out'),
    })
  })
})
