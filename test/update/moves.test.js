import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { group, json, ok, read, write } from '../support/index.js'
import { project, publish, status, textOf, track, update } from '../support/project.js'

const [STEPS, OTHER] = [textOf('step'), textOf('other')]
const MINE = STEPS.replace('step 1\n', 'mine\n')
const THEIRS = STEPS.replace('step 9', 'theirs')
const BOTH = MINE.replace('step 9', 'theirs')
const move = (from, to) => {
  fs.mkdirSync(path.dirname(`p/${to}`), { recursive: true })
  fs.renameSync(`p/${from}`, `p/${to}`)
}

describe('a file that the group moves', () => {
  test('takes the edits along, by its likeness', () => {
    publish({ 'run.sh': STEPS, 'logo.png': '\0png' })
    track()
    write({ 'run.sh': MINE, 'logo.png': '\0mine' }, 'p')
    publish({ 'bin/start.sh': THEIRS, 'bin/icon.png': '\0png' })
    expect(status().stdout).toContain('moved  run.sh -> bin/start.sh')
    expect([update().stderr, project()]).toEqual([
      expect.stringContaining('run.sh is now bin/start.sh'),
      { 'bin/': '', 'bin/start.sh': BOTH, 'bin/icon.png': '\0mine' },
    ])
  })

  test('takes them along by $was, of a file or a folder, even when a new file takes the old place', () => {
    group('tree: {a: {$content: "x\\n\\ny\\n"}, old: {$from: dir}}', { 'dir/b': 'one\n' })
    track()
    write({ a: 'mine\n\ny\n', 'old/b': 'mine\n' }, 'p')
    group(
      'tree: {a: {$content: fresh}, z: {$content: "x\\n\\nall new\\n", $was: a}, new: {$from: dir, $was: [older, old]}}',
    )
    const after = { a: 'fresh', z: 'mine\n\nall new\n', 'new/': '', 'new/b': 'mine\n' }
    expect([update().status, project(), update().stdout]).toEqual([0, after, 'nothing to change\n'])
  })

  test('is told from its look-alikes when a whole folder moves', () => {
    const files = (folder) => ({ [`${folder}/a`]: `${STEPS}a\n`, [`${folder}/b`]: `${STEPS}b\n` })
    publish(files('src'))
    track()
    write({ 'p/src/a': `${MINE}a\n` })
    publish({ ...files('lib'), 'lib/c': `${STEPS}c\n` })
    expect([update().status, project()]).toEqual([
      0,
      { 'lib/': '', ...files('lib'), 'lib/a': `${MINE}a\n`, 'lib/c': `${STEPS}c\n` },
    ])
  })

  test('is never guessed between two, and stays open until the edits have a home', () => {
    publish({ 'run.sh': STEPS })
    track()
    write({ 'p/run.sh': MINE })
    publish({ 'a.sh': THEIRS, 'b.sh': STEPS.replace('step 8', 'theirs') })
    for (const run of [update(), update()]) {
      expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('run.sh may have become a.sh or b.sh') })
    }
    expect([status().status, project()]).toMatchObject([1, { 'run.sh': MINE, 'a.sh': THEIRS }])
    fs.rmSync('p/run.sh')
    expect([update().status, status().status]).toEqual([0, 0])
  })

  test("keeps another generation's injection, which goes on being updated there", () => {
    publish({ 'app.js': STEPS })
    track()
    const route = (line) => group(`tree: {app.js: {$content: ${line}, $inject: {after: step 3}}}`, {}, 'route')
    ok(route('one'), '--track', '-d', 'p')
    publish({ 'main.js': STEPS })
    update()
    route('two')
    expect([update().status, project(), status('--strict').status]).toEqual([
      0,
      { 'main.js': STEPS.replace('step 4', 'two\nstep 4') },
      0,
    ])
  })
})

describe('a file that the user moved', () => {
  test("gets the group's changes, now and later, however it has changed since", () => {
    publish({ 'src/main.ts': STEPS })
    track()
    move('src/main.ts', 'src/server.ts')
    write({ 'p/src/server.ts': MINE })
    expect(json('status', '-d', 'p').generations[0].moved).toEqual([{ from: 'src/main.ts', path: 'src/server.ts' }])
    publish({ 'src/main.ts': THEIRS })
    expect([update().stderr, project()]).toEqual([
      expect.stringContaining('you moved src/main.ts to src/server.ts'),
      { 'src/': '', 'src/server.ts': BOTH },
    ])
    write({ 'p/src/server.ts': textOf('mine', 99) + BOTH })
    publish({ 'src/index.ts': `${THEIRS}end\n` })
    expect(update().stdout).toContain("server.ts  merged (the group's src/index.ts)")
    expect(project()).toEqual({ 'src/': '', 'src/server.ts': `${textOf('mine', 99)}${BOTH}end\n` })
  })

  test('in a moved folder needs only its name, and new files go there too', () => {
    publish({ 'src/a': STEPS, 'src/deep/empty': '', 'src/gone': OTHER })
    track()
    move('src', 'app/code')
    fs.rmSync('p/app/code/gone')
    publish({ 'src/a': THEIRS, 'src/deep/empty': 'filled', 'src/gone': OTHER, 'src/deep/new': 'new' })
    expect(update().stderr).toBe(
      "you moved src to app/code, and the group's changes follow it\nif that was no move, `tpl undo` and list the old path in .tpl/ignore\napp/code/gone stays deleted (--restore brings it back)\n",
    )
    publish({ 'src/a': THEIRS, 'src/deep/empty': 'filled', 'src/deep/new': 'newer', 'src/more/b': 'b' })
    update()
    expect([project(), status('--strict').status]).toEqual([
      {
        'app/': '',
        'app/code/': '',
        'app/code/a': THEIRS,
        'app/code/deep/': '',
        'app/code/deep/empty': 'filled',
        'app/code/deep/new': 'newer',
        'app/code/more/': '',
        'app/code/more/b': 'b',
      },
      0,
    ])
  })

  test('can be moved again, moved back, and carried by a value that renames its folder', () => {
    publish({ '${n}/a.ts': STEPS }, '  n:')
    track('n=x')
    for (const [from, to] of [
      ['x/a.ts', 'x/b.ts'],
      ['x/b.ts', 'x/a.ts'],
      ['x/a.ts', 'x/c.ts'],
    ]) {
      move(from, to)
      expect(update().stderr).toContain(`you moved ${from} to ${to}`)
    }
    update('n=y')
    expect(project()).toEqual({ 'y/': '', 'y/c.ts': STEPS })
  })

  test('is never guessed between two, not even if one is an exact copy', () => {
    publish({ 'main.ts': STEPS })
    track()
    move('main.ts', 'backup.ts')
    write({ 'p/server.ts': MINE })
    expect(update().status).toBe(0)
    publish({ 'main.ts': THEIRS })
    expect(update()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('main.ts may have become backup.ts or server.ts'),
    })
    expect([project(), status().stdout]).toEqual([
      { 'backup.ts': STEPS, 'server.ts': MINE },
      expect.stringContaining('open: main.ts'),
    ])
    write({ 'p/.tpl/ignore': 'backup.ts\n' })
    expect([update().status, project()]).toEqual([0, { 'backup.ts': STEPS, 'server.ts': BOTH }])
  })

  test('is not looked for among packages, ignored files or other projects', () => {
    publish({ 'a.js': STEPS })
    track()
    ok('./g', '--track', '-d', 'p/inner')
    write({ 'node_modules/x/a.js': STEPS, 'dist/a.js': STEPS, '.gitignore': 'dist\n' }, 'p')
    fs.rmSync('p/a.js')
    publish({ 'a.js': THEIRS })
    expect([update().stderr, JSON.stringify(project())]).toEqual([
      expect.stringContaining('stays deleted'),
      expect.not.stringContaining('theirs'),
    ])
  })

  test('is not written over by a new file of the group', () => {
    publish({ 'a.ts': STEPS })
    track()
    move('a.ts', 'b.ts')
    publish({ 'a.ts': STEPS, 'b.ts': OTHER })
    expect([update('--force').stderr, project()]).toEqual([
      expect.stringContaining('where you moved a.ts'),
      { 'b.ts': STEPS },
    ])
  })
})

test("when a value renames a folder, the user's own files that stay behind are listed", () => {
  publish({ '${n}/sub/a': 'a' }, '  n:')
  track('n=x')
  write({ 'x/own': '', 'x/sub/too': '' }, 'p')
  expect(json('update', 'n=y', '-d', 'p', '-n').remarks).toContainEqual({
    path: 'x',
    kind: 'dropped',
    files: ['x/own', 'x/sub/too'],
  })
  expect(update('n=y').stderr).toContain('stay behind in it:\n  x/own\n  x/sub/too\n')
})

describe('what both have moved stays where the user put it, with a warning', () => {
  test.each([
    ['a file', 'src/a.ts', 'src/log.ts', 'lib/deep/a.ts', 'src/b.ts', 'src/log.ts', 'src/a.ts to lib/deep/a.ts'],
    ['a folder', 'src', 'app', 'lib/deep/a.ts', 'lib/deep/b.ts', 'app/a.ts', 'src to lib/deep'],
  ])('%s', (_, from, to, newA, newB, kept, moved) => {
    publish({ 'src/a.ts': STEPS, 'src/b.ts': OTHER })
    track()
    move(from, to)
    update()
    const before = project()
    publish({ [newA]: THEIRS, [newB]: OTHER })
    expect(update().stderr).toBe(
      `warning: the group has moved ${moved}, but yours stays at ${to}; check the paths that lead to and from it\n`,
    )
    expect([project(), update().stdout, status('--strict').status]).toEqual([
      { ...before, [kept]: THEIRS },
      'nothing to change\n',
      0,
    ])
  })
})

test('a file of the user that only looks like a deleted one is spared once that is in .tpl/ignore', () => {
  publish({ 'a.yml': STEPS })
  track()
  fs.rmSync('p/a.yml')
  write({ 'redis.yml': MINE, '.tpl/ignore': 'a.yml\n' }, 'p')
  publish({ 'a.yml': THEIRS })
  expect([update().status, project()]).toEqual([0, { 'redis.yml': MINE }])
})

test('a file that reads a secret, and one that is only edited, are followed too', () => {
  const spec = (n) =>
    `vars: {key: {secret: true}}\ntree:\n  conf/env: {$content: "K=\${key}\\nA=1\\nB=${n}\\n"}\n  conf/other: {$content: hello}\n  index.ts: {$inject: {at: end}, $content: line ${n}}`
  write({ 'p/index.ts': 'mine\n' })
  group(spec(1))
  track('key=the-secret')
  move('conf', 'cfg')
  move('index.ts', 'src/index.ts')
  group(spec(2))
  expect([update('key=the-secret').status, project()]).toMatchObject([
    0,
    { 'cfg/env': 'K=the-secret\nA=1\nB=2\n', 'src/index.ts': 'mine\nline 2\n' },
  ])
})

test('of two nodes with one $was, neither gets the edits', () => {
  group('tree: {a: {$content: one}}')
  track()
  write({ 'p/a': 'mine' })
  group('tree: {b: {$was: a, $content: two}, c: {$was: a, $content: three}}')
  expect([update(), read('p/a')]).toMatchObject([{ status: 1, stderr: expect.stringContaining('b or c') }, 'mine'])
})
