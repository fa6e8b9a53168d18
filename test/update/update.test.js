import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { faultAt, group, json, modeOf, ok, read, start, tpl, tree, write } from '../support/index.js'
import { LINES, project, publish, status, textOf, track, update } from '../support/project.js'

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
      needs: ['v'],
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
    expect(update()).toMatchObject({ status: 1, stderr: expect.stringMatching(/^conflict: bin cannot be merged.*\n$/) })
    expect([update('--skip-existing').status, read('p/f'), status().status]).toEqual([0, 'resolved\n', 0])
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
    expect(['g', 'g-2'].map((id) => read(`p/.tpl/generations/${id}.json`).match(/"[nv]": [^{ ]+/g))).toEqual([
      ['"n": "a"', '"v": 2'],
      ['"n": "b"', '"v": 1'],
    ])
  })

  test('two groups of one name, and runs that only seed files, each keep their record', () => {
    for (const name of ['one', 'two'])
      ok(group(`tree: {${name}: {$content: x}}`, {}, `${name}/g`), '--track', '-d', 'p')
    const seeds = group('vars: {n: }\ntree: {"${n}": {$content: x, $exists: keep}}', {}, 'seeds')
    for (const name of ['a', 'b']) ok(seeds, `n=${name}`, '--track', '-d', 'p')
    expect(
      json('status', '-d', 'p')
        .generations.map(({ id }) => id)
        .sort(),
    ).toEqual(['g', 'g-2', 'seeds', 'seeds-2'])
  })

  test.each([[[]], [['--force']]])('runs at the same time keep their records, with %j', async (flags) => {
    publish({ '${n}': 'x' }, '  n:')
    const runs = ['a', 'b', 'c', 'd'].map((name) => start(['./g', `n=${name}`, '--track', '-d', 'p', ...flags]).done)
    expect((await Promise.all(runs)).map((run) => run.status)).toEqual([0, 0, 0, 0])
    publish({ '${n}': 'y' }, '  n:')
    expect([update().status, project()]).toEqual([0, { a: 'y', b: 'y', c: 'y', d: 'y' }])
  })
})

test('the tree tells updated, merged, moved and conflict apart, and shows none of the record', () => {
  publish({ plain: 'old', both: LINES, clash: 'old\n', from: textOf('step'), gone: 'x' })
  track()
  write({ both: LINES.replace('one', 'mine'), clash: 'mine\n' }, 'p')
  publish({ plain: 'new', both: LINES.replace('five', 'new'), clash: 'new\n', to: textOf('step'), added: 'y' })
  expect(json('update', '-d', 'p', '-n').files).toContainEqual({
    path: 'to',
    type: 'file',
    outcome: 'moved',
    from: 'from',
  })
  expect(update().stdout).toBe(`p/
├── added  added
├── both   merged
├── clash  conflict
├── gone   deleted
├── plain  updated
└── to     moved from from
1 added, 1 updated, 1 merged, 1 moved, 1 deleted, 1 conflict
`)
})

test('merges by key, lists joined neighbours, and says what a flag settled', () => {
  publish({ 'p.json': '{\n  "a": 1,\n  "b": 1\n}\n', 'notes.md': LINES })
  track()
  write({ 'p.json': '{\n  "a": 2,\n  "b": 1,\n  "c": 1\n}\n', 'notes.md': LINES.replace('one', 'mine') }, 'p')
  publish({ 'p.json': '{\n  "a": 3,\n  "b": 2\n}\n', 'notes.md': LINES.replace('two', 'new') })
  expect(update('--skip-existing').stderr).toMatch(
    /notes.md: you and the group changed neighbouring lines.*\np.json: a clash was settled with your side/,
  )
  expect(project()).toEqual({
    'p.json': '{\n  "a": 2,\n  "b": 2,\n  "c": 1\n}\n',
    'notes.md': 'mine\nnew\nthree\nfour\nfive\n',
  })
})
