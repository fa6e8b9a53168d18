import { execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { commit, git, group, json, names, ok, read, tpl, tree, write } from '../support/index.js'
import { LINES, project, publish, RECORD, recorded, status, swap, track, update } from '../support/project.js'

const PARTS = 'p/.tpl/generations/g.base'
const partOf = (file) =>
  `${PARTS}/${names(PARTS).find((name) => read(`${PARTS}/${name}`).includes(`"path":"${file}"`))}`

describe('the record', () => {
  test('is written only when asked for, by flag or by the spec', () => {
    ok(group('tree:\n  a:\n'), '-d', 'plain')
    ok(group('track: true\ntree:\n  a:\n'), '-d', 'p')
    expect([names('plain'), fs.readdirSync('p/.tpl/generations')]).toEqual([['a'], ['g.base', 'g.json']])
  })

  test('holds no path of this machine, no secret, and no searchable copy', () => {
    const vars = '  a:\n  key: {secret: true}\n  url: {default: "x:${key}"}'
    publish(
      {
        'plain.eta': 'findme <%= a %>',
        'env.eta': '<%= url %>',
        'logic.eta': '<% if (it.key.length) { %>hunter2<% } %>',
      },
      vars,
    )
    ok(path.resolve('g'), 'a=1', 'key=hunter2', '--track', '-d', 'p')
    expect(JSON.parse(read(RECORD))).toMatchObject({
      format: 2,
      group: { name: 'g', source: '../g' },
      values: { a: { given: { a: 1 } }, key: { secret: true } },
    })
    expect([JSON.stringify(tree('p/.tpl')).includes('findme'), recorded().includes('findme')]).toEqual([false, true])
    expect(recorded()).not.toMatch(new RegExp(`hunter2|${process.cwd()}`))

    publish(
      { 'plain.eta': 'new <%= a %>', 'env.eta': 'new <%= key.split(":")[1].length %>', 'logic.eta': 'new <%= key %>' },
      vars,
    )
    expect(update().status).toBe(0)
    expect(project()).toEqual({ plain: 'new 1', env: 'x:hunter2', logic: 'hunter2' })
  })

  test('serves a teammate with a clone elsewhere, CRLF, and only the current group', () => {
    publish({
      'f.eta': `${LINES}<%= date("HH:mm:ss") %> <%= uuid() %> <%= Math.random() %> <%= Date.now() %>\n`,
      'empty/': '',
    })
    ok('add', 'g')
    ok('g', '--track', '-d', 'first')
    commit('first', {})
    git('.', 'clone', '-c', 'core.autocrlf=true', 'first', 'deep/clone')
    const teammate = { env: { TPL_HOME: path.resolve('other-home'), TZ: 'Asia/Tokyo' }, cwd: 'deep/clone' }
    ok('add', path.resolve('g'), teammate)
    ok('status', '--strict', teammate)
    write({ 'g/files/f.eta': read('g/files/f.eta').replace('one', 'ONE') })
    ok('add', '-u', 'g', teammate)
    ok('update', teammate)
    expect(read('deep/clone/f')).toBe(read('first/f').replace('one', 'ONE').replaceAll('\n', '\r\n'))
  })

  test('the same tracked command again changes nothing', () => {
    publish({ 'f.eta': '<%= uuid() %>' })
    track()
    const before = tree('p')
    track()
    expect(tree('p')).toEqual(before)
  })

  test.each([
    ['missing', () => fs.rmSync('p/.tpl', { recursive: true }), 'not-found'],
    ['cut short', () => write({ [RECORD]: read(RECORD).slice(0, 50) }), 'damaged-data'],
    ['with a broken base', () => fs.appendFileSync(partOf('f'), 'not base64!\n'), 'damaged-data'],
    ['without its base', () => fs.rmSync(PARTS, { recursive: true }), 'damaged-data'],
    [
      'whose origin is no git address',
      () => swap(RECORD, '"name"', `"origin": {"url": "ext::id", "commit": "${'a'.repeat(40)}"}, "name"`),
      'damaged-data',
    ],
    ['newer', () => swap(RECORD, '"format": 2', '"format": 3'), 'newer-format'],
    [
      'that has moved a file from outside',
      () => swap(partOf('f'), '"path"', '"groupPath":"../victim","path"'),
      'unsafe-path',
    ],
    ...['../victim', '/victim', '.git/config', 'link/victim'].map((name) => [
      `that names ${name}`,
      () => swap(partOf('f'), '"path":"f"', `"path":"${name}"`),
      'unsafe-path',
    ]),
  ])('one %s is an error, and nothing changes', (_, spoil, code) => {
    publish({ f: 'x' })
    track()
    write({ victim: 'x', 'p/link': { link: '..' } })
    publish({ other: 'y' })
    spoil()
    const before = tree('.')
    expect([json('update', '-d', 'p', '--trust').error.code, json('status', '-d', 'p').error.code]).toEqual([
      code,
      code,
    ])
    expect(tree('.')).toEqual(before)
  })

  test('cannot make tpl print a file of this machine', () => {
    publish({ f: 'x' })
    track()
    write({
      'token.yml': 'hunter2: x',
      [RECORD]: read(RECORD).replace('../g', '../token.yml').replace('"name": "g"', '"name": "./token.yml"'),
    })
    expect(tpl('status', '-d', 'p')).toMatchObject({ status: 1, stderr: expect.not.stringContaining('hunter2') })
  })

  test('grants no trust, and no hook gets a made-up secret', () => {
    const spec = (text) =>
      `vars:\n  key: {secret: true}\n  idle: {secret: true, when: false}\ntree:\n  f: {$content: ${text}}\nhooks: {after: ['printf $TPL_VAR_KEY > env']}\n`
    ok(group(spec('a')), 'key=old', '--track', '--trust', '-d', 'p')
    for (const [text, args, env] of [
      ['b', ['key=new'], 'old'],
      ['c', ['--trust'], 'old'],
      ['d', ['key=new', '--trust'], 'new'],
    ]) {
      group(spec(text))
      expect([update(...args).status, project()]).toEqual([0, { f: text, env }])
    }
  })
})

describe('two branches', () => {
  const VARS = '  a: {default: 1}\n  b: {default: 1}\n  x: {default: false}\n  y: {default: false}\n'
  const MORE =
    '  x1: {$if: x, $content: x}\n  x2: {$if: y, $content: y}\n  j: {$merge: json, $content: {a: "${a}", k: 0, b: "${b}"}}\n'
  const FILES = { 'f.eta': '<%= a %>\n\n<%= b %>\n', one: 'one\n', two: 'two\n' }

  /** Runs an update on each of two branches, and returns what git says to merging them. */
  function merged(onSide, onMain) {
    publish(FILES, VARS, MORE)
    track()
    commit('p', {})
    git('p', 'checkout', '-b', 'side')
    onSide()
    commit('p', {})
    git('p', 'checkout', 'main')
    publish(FILES, VARS, MORE)
    onMain()
    commit('p', {})
    return () => git('p', 'merge', '--no-edit', 'side')
  }
  const values =
    (...args) =>
    () =>
      ok('update', '-d', 'p', ...args)
  const version =
    (files, vars = VARS) =>
    () => {
      publish({ ...FILES, ...files }, vars, MORE)
      ok('update', '-d', 'p')
    }

  test.each([
    ['neighbouring values that go into one file', values('a=2'), values('b=3'), {}, { f: '2\n\n3\n' }],
    ['values that each add a file', values('x=true'), values('y=true'), {}, { x1: 'x', x2: 'y' }],
    [
      'a value and a new version',
      values('a=2'),
      version({ one: 'ONE\n' }),
      { one: 'ONE\n' },
      { f: '2\n\n1\n', one: 'ONE\n' },
    ],
    [
      'different files of the group',
      version({ one: 'ONE\n' }),
      version({ two: 'TWO\n' }),
      { one: 'ONE\n', two: 'TWO\n' },
      { one: 'ONE\n', two: 'TWO\n' },
    ],
  ])('that changed %s merge in git', (_, onSide, onMain, files, result) => {
    merged(onSide, onMain)()
    publish({ ...FILES, ...files }, VARS, MORE)
    expect([status('--strict').status, update().status, project()]).toMatchObject([0, 0, result])
  })

  test('merge when one gains vars on both sides of a value that the other changes', () => {
    const vars = VARS.replace('  y:', '  n1: {default: 1}\n  y:').concat('  n2: {default: 1}\n')
    merged(values('y=true'), version({}, vars))()
    ok('status', '--strict', '-d', 'p')
  })

  test('that changed one value get a way out, which works', () => {
    expect(merged(values('a=2'), values('a=3'))).toThrow()
    const [, wayOut] = /conflict markers from a git merge[\s\S]*\((git .*?),/.exec(update().stderr)
    execSync(`${wayOut} && git checkout -q --ours f j`, { cwd: 'p' })
    expect([update('a=2').status, read('p/f'), status('--strict').status]).toEqual([0, '2\n\n1\n', 0])
  })
})

test('a record that a formatter or autocrlf has rewritten is left as it is', () => {
  publish({ f: LINES }, '  a: {default: 1}')
  track()
  write({
    [RECORD]: JSON.stringify(JSON.parse(read(RECORD)), null, '\t'),
    [partOf('f')]: read(partOf('f')).replaceAll('\n', '\r\n'),
  })
  expect([update().stdout, status('--strict').status]).toEqual(['nothing to change\n', 0])
})
