import fs from 'node:fs'
import path from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { commit, faultAt, git, group, json, modeOf, names, ok, read, tpl, tree, write } from '../support/index.js'

const RECORD = 'p/.tpl/generations/g.json'
const LINES = 'one\ntwo\nthree\nfour\nfive\n'

/** A group whose files are the given ones, in place of any earlier version. */
function publish(files, vars = '') {
  fs.rmSync('g', { recursive: true, force: true })
  group(
    `vars:\n${vars}\ntree:\n  $from: files\n`,
    Object.fromEntries(Object.entries({ '': '', ...files }).map(([name, text]) => [`files/${name}`, text])),
  )
}

const track = (...args) => ok('./g', '--track', '-d', 'p', ...args)
const update = (...args) => tpl('update', '-d', 'p', ...args)
const project = () => tree('p', { skip: ['.tpl'] })
const baseOf = (file) => gunzipSync(Buffer.from(JSON.parse(read(file)).base, 'base64')).toString()

describe('the record', () => {
  test('is written only when asked for, by flag or by the spec', () => {
    ok(group('tree:\n  a:\n'), '-d', 'plain')
    ok(group('track: true\ntree:\n  a:\n'), '-d', 'p')
    expect([names('plain'), names('p')]).toEqual([
      ['a'],
      ['.tpl/', '.tpl/generations/', '.tpl/generations/g.json', 'a'],
    ])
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
      format: 1,
      group: { name: 'g', source: '../g' },
      values: { a: 1 },
    })
    expect(read(RECORD)).not.toContain('findme')
    expect(read(RECORD) + baseOf(RECORD)).not.toMatch(new RegExp(`hunter2|${process.cwd()}`))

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
    [
      'with a broken base',
      () => write({ [RECORD]: read(RECORD).replace(/"base": ".{20}/, '"base": "') }),
      'damaged-data',
    ],
    ['newer', () => write({ [RECORD]: read(RECORD).replace('"format": 1', '"format": 2') }), 'newer-format'],
    ...['../victim', '/victim', '.git/config', 'link/victim'].map((name) => [
      `that names ${name}`,
      () =>
        write({
          [RECORD]: JSON.stringify({
            ...JSON.parse(read(RECORD)),
            base: gzipSync(baseOf(RECORD).replace('"path":"f"', `"path":"${name}"`)).toString('base64'),
          }),
        }),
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

test('status tells a changed group from edited files', () => {
  publish({ a: LINES, b: 'b', c: 'c' })
  track()
  const statuses = () => [tpl('status', '-d', 'p').status, tpl('status', '-d', 'p', '--strict').status]
  expect(statuses()).toEqual([0, 0])
  write({ 'p/a': LINES.replace('two', 'mine') })
  fs.rmSync('p/b')
  expect(statuses()).toEqual([0, 1])
  publish({ a: LINES, b: 'b', c: 'new c', 'd.eta': '<%= v %>' }, '  v:')
  expect(statuses()).toEqual([1, 1])
  expect(json('status', '-d', 'p').generations).toEqual([
    {
      id: 'g',
      group: 'g',
      source: '../g',
      groupChanged: true,
      incoming: [
        { path: 'c', state: 'changed' },
        { path: 'd', state: 'added' },
      ],
      edits: [
        { path: 'a', state: 'edited' },
        { path: 'b', state: 'deleted' },
      ],
    },
  ])
  expect(tpl('status', '-d', 'p', '--diff').stdout).toMatch(/\+new c[\s\S]*-two\n\+mine/)
})

describe('update', () => {
  test('merges, adds and drops, and can be previewed and undone', () => {
    publish({ both: LINES, theirs: 'old', ours: 'old', dropped: 'x', 'gone/dropped': 'x', edited: 'x', deleted: 'old' })
    track()
    write({ both: LINES.replace('one', 'mine'), ours: 'mine', edited: 'mine', own: 'mine' }, 'p')
    fs.rmSync('p/deleted')
    publish({ both: LINES.replace('five', 'new'), theirs: 'new', ours: 'old', 'sub/added': 'new', deleted: 'new' })
    const before = tree('p')
    expect([update('--diff').stdout, update('-n').status, tree('p')]).toEqual([
      expect.stringContaining('-five\n+new'),
      0,
      before,
    ])

    const { remarks, changes } = json('update', '-d', 'p')
    expect(changes).toContainEqual({ path: 'both', type: 'file', action: 'modify' })
    expect(remarks).toEqual([
      { path: 'edited', kind: 'dropped' },
      { path: 'deleted', kind: 'deleted' },
    ])
    const merged = {
      both: 'mine\ntwo\nthree\nfour\nnew\n',
      theirs: 'new',
      ours: 'mine',
      edited: 'mine',
      own: 'mine',
      'sub/': '',
      'sub/added': 'new',
    }
    expect(project()).toEqual(merged)
    ok('status', '-d', 'p')
    update('--restore')
    expect(project()).toEqual({ ...merged, deleted: 'new' })
    ok('undo', '-d', 'p')
    ok('undo', '-d', 'p')
    expect(tree('p')).toEqual(before)
  })

  test('a clash gets markers and exit 1, and blocks the next update until it is resolved', () => {
    publish({ f: LINES, bin: '\0old' })
    track()
    write({ f: LINES.replace('two', 'mine'), bin: '\0mine' }, 'p')
    publish({ f: LINES.replace('two', 'new'), bin: '\0new' })
    expect(update()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/bin cannot be merged[\s\S]*f: resolve/),
    })
    expect(project()).toEqual({
      f: 'one\n<<<<<<< yours\nmine\n=======\nnew\n>>>>>>> group\nthree\nfour\nfive\n',
      bin: '\0mine',
    })
    expect(update()).toMatchObject({ status: 1, stderr: expect.stringContaining('still has conflict markers') })
    write({ 'p/f': 'resolved\n' })
    expect([update().status, read('p/f')]).toEqual([0, 'resolved\n'])
  })

  test.each([
    ['--force', 'new'],
    ['--skip-existing', 'mine'],
  ])('%s settles a clash for one side', (flag, side) => {
    publish({ f: LINES })
    track()
    write({ 'p/f': LINES.replace('one', 'mine').replace('five', 'kept') })
    publish({ f: LINES.replace('one', 'new') })
    expect([update(flag).status, read('p/f'), tpl('status', '-d', 'p').status]).toEqual([
      0,
      `${side}\ntwo\nthree\nfour\nkept\n`,
      0,
    ])
  })

  test('a change of mode alone arrives, also in an edited file', () => {
    publish({ f: 'x' })
    track()
    write({ 'p/f': 'mine' })
    fs.chmodSync('g/files/f', 0o755)
    expect(tpl('status', '-d', 'p').status).toBe(1)
    update()
    expect([modeOf('p/f'), read('p/f')]).toEqual(['755', 'mine'])
  })

  test('saved values stay, computed defaults follow, and new vars are defaulted or asked for', () => {
    const files = { 'f.eta': '<%= json(it) %>' }
    publish(files, '  a:\n  port: {default: 1}\n  slug: {default: "${a}-x"}\n  old: {default: 1}')
    track('a=one')
    publish(files, '  a:\n  port: {default: 2}\n  slug: {default: "${a}-x"}\n  more: {default: 3}\n  need:')
    expect([update().stderr, update('need=4', 'prot=1').stderr]).toEqual([
      expect.stringContaining('needs a value for need'),
      expect.stringContaining('"port"'),
    ])
    update('a=two', 'need=4')
    expect(JSON.parse(read('p/f'))).toEqual({ a: 'two', port: 1, slug: 'two-x', more: 3, need: 4 })
  })

  test("the user's edits follow a file that a value renames, unless its new name is taken", () => {
    publish({ '${n}/${n}.txt.eta': `<%= n %>\n${LINES}` }, '  n:')
    track('n=a')
    write({ 'a/a.txt': `a\n${LINES}mine\n`, 'b/b.txt': 'in the way' }, 'p')
    const before = tree('p')
    expect([update('n=b').stderr, tree('p')]).toEqual([expect.stringContaining('in the way'), before])
    fs.rmSync('p/b', { recursive: true })
    expect(json('update', 'n=b', '-d', 'p')).toMatchObject({
      listings: [],
      remarks: [{ path: 'b/b.txt', kind: 'renamed', from: 'a/a.txt' }],
    })
    expect(project()).toEqual({ 'b/': '', 'b/b.txt': `b\n${LINES}mine\n` })
  })

  test.each([2, 3, 4])('a failure at rename %i leaves the project and its record as they were', (nth) => {
    publish({ a: 'old', b: 'old' })
    track()
    publish({ a: 'new', b: 'new' })
    const before = tree('p')
    expect([tpl('update', '-d', 'p', faultAt('renameSync', nth, 'EIO')).status, tree('p')]).toEqual([1, before])
  })
})

describe('injected and merged files', () => {
  const spec = (line, deps) =>
    `vars: {on: {default: true}}\ntree:\n  $if: on\n  app.js: {$content: "${line}", $inject: {after: "// here"}}\n  package.json: {$merge: json, $content: {deps: ${deps}}}\n`
  const start = { 'app.js': '  use(1)\n// here\nend\n', 'package.json': '{\n  "deps": {\n    "own": "1"\n  }\n}\n' }

  test('a changed edit replaces the old one, and a dropped one leaves what the user had', () => {
    write(start, 'p')
    group(spec('use(1)', '{own: "1", a: "1", b: "1"}'))
    track()
    group(spec('use(2)', '{a: "2", c: "1"}'))
    expect([update().status, read('p/app.js'), JSON.parse(read('p/package.json'))]).toEqual([
      0,
      '  use(1)\n// here\nuse(2)\nend\n',
      { deps: { own: '1', a: '2', c: '1' } },
    ])
    update('on=false')
    expect(project()).toEqual(start)
  })

  test('a key that the user changed clashes only if the group changes that key', () => {
    write(start, 'p')
    group(spec('x', '{a: "1"}'))
    track()
    write({ 'p/package.json': read('p/package.json').replace('"a": "1"', '"a": "mine"') })
    group(spec('x', '{a: "1", b: "1"}'))
    expect([update().status, JSON.parse(read('p/package.json')).deps]).toEqual([0, { own: '1', a: 'mine', b: '1' }])
    group(spec('x', '{a: "2", b: "1"}'))
    expect([update().status, read('p/package.json')]).toEqual([
      1,
      expect.stringMatching(/<<<<<<< yours\n.*"mine",\n=======\n.*"2",\n>>>>>>>/),
    ])
  })

  test("a dropped merge spares the user's comments", () => {
    write({ 'p/c.yml': 'a: 1\n' })
    ok(
      group(
        'vars: {on: {default: true}}\ntree:\n  c.yml: {$if: on, $merge: yaml, $content: {db: {image: pg}, b: 2}}\n',
      ),
      '--track',
      '-d',
      'p',
    )
    write({ 'p/c.yml': read('p/c.yml').replace('pg', 'pg # pinned') })
    update('on=false')
    expect(read('p/c.yml')).toBe('a: 1\ndb:\n  image: pg # pinned\n')
  })
})

describe('several generations', () => {
  test('of one group are updated together, or one by one', () => {
    for (const name of ['A', 'B']) ok('react-component', `name=${name}`, '--track', '-d', 'p')
    ok('status', '--strict', '-d', 'p')
    expect(update('name=C')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--only: react-component, react-component-2'),
    })
    expect([update('name=C', '--only', 'react-component').status, update('styles=false').status]).toEqual([0, 0])
    expect(Object.keys(project()).sort()).toEqual(['B/', 'B/B.tsx', 'C/', 'C/C.tsx', 'index.ts'])
    expect(read('p/index.ts')).toBe("export * from './C/C'\nexport * from './B/B'\n")
  })

  test('keep what one drops and another still needs', () => {
    group(
      'vars: {n: , dep: {default: true}}\ntree:\n  ${n}:\n  .:\n    $if: dep\n    shared: {$content: x}\n    log: {$content: line, $inject: {at: end}}\n    j: {$merge: json, $content: {d: {a: 1}}}\n',
    )
    write({ 'p/log': '' })
    for (const name of ['a', 'b']) track(`n=${name}`)
    const before = project()
    expect([update('dep=false', '--only', 'g').status, project()]).toEqual([0, before])
  })

  test("do not take each other's injections for the user's edits", () => {
    publish({ 'app.js': '// routes\nlisten(80)\n' })
    track()
    ok(group('tree:\n  app.js: {$content: use(r), $inject: {after: routes}}\n', {}, 'route'), '--track', '-d', 'p')
    ok('status', '--strict', '-d', 'p')
    publish({ 'app.js': '// routes\nlisten(8080)\n' })
    expect([update().status, read('p/app.js')]).toEqual([0, '// routes\nuse(r)\nlisten(8080)\n'])
  })

  test('other values replace a record only if they write over all its files', () => {
    publish({ '${n}': '', 'README.eta': '<%= n %><%= v %>' }, '  n:\n  v: {default: 1}')
    track('n=a')
    track('n=a', 'v=2', '--skip-existing')
    track('n=b', '--skip-existing')
    expect(names('p/.tpl/generations').map((name) => JSON.parse(read(`p/.tpl/generations/${name}`)).values)).toEqual([
      { n: 'b', v: 1 },
      { n: 'a', v: 2 },
    ])
  })
})
