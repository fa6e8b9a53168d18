import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { git, group, json, ok, read, tree, write } from '../support/index.js'
import { LINES, project, publish, recorded, status, swap, track, update } from '../support/project.js'

test('a binary clash stays open until a side is chosen', () => {
  publish({ 'i.png': '\0a' })
  track()
  write({ 'i.png': '\0mine', 'new.png': '\0mine' }, 'p')
  publish({ 'i.png': '\0theirs', 'new.png': '\0theirs' })
  expect([update().status, update().status, status().status]).toEqual([1, 1, 1])
  expect(
    json('status', '-d', 'p')
      .generations[0].open.map((one) => one.path)
      .sort(),
  ).toEqual(['i.png', 'new.png'])
  expect([update('--force').status, project(), status('--strict').status]).toEqual([
    0,
    { 'i.png': '\0theirs', 'new.png': '\0theirs' },
    0,
  ])
})

test('what .tpl/ignore lists is left alone, and merges rightly once it is taken off', () => {
  publish({ a: LINES, 'dir/b': 'old', dropped: 'x', c: 'old' })
  track()
  write({ '.tpl/ignore': '\ufeff# ours\r\n/a\r\ndir/\r\ndropped\r\n', a: LINES.replace('one', 'mine') }, 'p')
  ok('status', '--strict', '-d', 'p')
  publish({ a: LINES.replace('five', 'new'), 'dir/b': 'new', 'dir/added': 'new', c: 'new' })
  expect(update('--force').stdout).toContain('1 updated, 4 ignored')
  expect([project(), status('--strict').status]).toEqual([
    { a: LINES.replace('one', 'mine'), 'dir/': '', 'dir/b': 'old', dropped: 'x', c: 'new' },
    0,
  ])
  fs.rmSync('p/.tpl/ignore')
  update()
  expect(project()).toEqual({
    a: 'mine\ntwo\nthree\nfour\nnew\n',
    'dir/': '',
    'dir/b': 'new',
    'dir/added': 'new',
    c: 'new',
  })
})

test('a .tpl/ignore that cannot be read stops the update', () => {
  publish({ a: 'old' })
  track()
  publish({ a: 'new' })
  write({ list: 'a', 'p/.tpl/ignore': { link: '../../list' } })
  expect([update().stderr, project()]).toEqual([expect.stringContaining('not a file of this project'), { a: 'old' }])
})

describe('a file that reads a secret', () => {
  const KEY = '  key: {secret: true}'
  const ENV = 'K=<%= key %>\nU=<%= upper(key) %>\n\ntls=off\n\nlog=on\n'
  const everythingKept = () =>
    recorded() + JSON.stringify(Object.entries(tree(process.env.TPL_HOME)).filter(([name]) => name.endsWith('.json')))

  test('stays open without it, and is merged with it, though it is never stored or shown', () => {
    publish({ '.env.eta': ENV, other: 'old' }, KEY)
    track('key=hunter2')
    swap('p/.env', 'log=on', 'log=mine')
    publish({ '.env.eta': ENV, other: 'new' }, KEY)
    expect([update().stderr, status().status]).toEqual(['', 0])
    publish({ '.env.eta': ENV.replace('tls=off', 'tls=on'), other: 'new' }, KEY)
    const runs = [update(), update('--force'), status('--diff'), update('key=hunter2', '--diff')]
    expect(runs.map((run) => run.status)).toEqual([0, 0, 1, 0])
    expect(runs[1].stderr + runs[2].stdout).toMatch(
      /open: .env reads a secret[\s\S]*U=<secret>[\s\S]*\+tls=on[\s\S]*open: .env/,
    )
    runs.push(update('key=hunter2'))
    expect([read('p/.env'), status().status]).toEqual(['K=hunter2\nU=HUNTER2\n\ntls=on\n\nlog=mine\n', 0])
    expect(JSON.stringify(runs) + everythingKept()).not.toMatch(/hunter2/i)
  })

  test('takes a new secret, and does not drop a comment beside the old one', () => {
    publish({ '.env.eta': ENV }, KEY)
    track('key=first')
    update('key=second')
    expect(read('p/.env')).toBe('K=second\nU=SECOND\n\ntls=off\n\nlog=on\n')
    swap('p/.env', 'K=second', 'K=second # mine')
    expect([update('key=second').status, update('key=third').status]).toEqual([0, 1])
    expect(read('p/.env')).toMatch(/^<{7} yours\nK=second # mine\n={7}\nK=third/)
  })

  test('needs only the secrets that it reads, and none that is empty', () => {
    const files = (text) => ({ 'a.eta': `${text} <%= a %>`, 'b.eta': `${text} <%= b %>`, 'c.eta': `${text}<%= c %>` })
    const vars = '  a: {secret: true}\n  b: {secret: true, default: changeme}\n  c: {secret: true, default: ""}'
    publish(files('old'), vars)
    track('a=one', 'b=two')
    publish(files('new'), vars)
    expect([json('update', 'a=one', '-d', 'p').open, project()]).toEqual([
      [{ path: 'b', reason: 'secret', needs: ['b'] }],
      { a: 'new one', b: 'old two', c: 'new' },
    ])
  })

  test('is open for a change on a branch that only the real secret takes, or that fails without it', () => {
    const files = (text) => ({
      'a.eta': `<% if (key.startsWith('sk:')) { %>${text}<% } %>`,
      'b.eta': `${text} <%= key.split(':')[1].length %>`,
    })
    publish(files('old'), `${KEY}\n  id: {default: "\${key.split(':')[1].trim()}"}`)
    track('key=sk:hunter2')
    expect([status().status, update('key=sk:hunter2').status]).toEqual([0, 0])
    publish(files('new'), KEY)
    expect(json('update', '-d', 'p').open.map((one) => one.path)).toEqual(['a', 'b'])
    expect([update('key=sk:hunter2', '--force').status, project(), status().status]).toEqual([
      0,
      { a: 'new', b: 'new 7' },
      0,
    ])
  })

  test('is followed in a name, an injection and a used group, with no disguise ever written', () => {
    const spec = (text) =>
      `vars:\n${KEY}\ntree:\n  n-\${key}: {$content: ${text}}\n  log: {$inject: {at: end}, $content: "${text} \${key}"}\n  sub: {$use: ./inner, $with: {token: "\${key}"}}\n`
    const inner = (text) => ({
      'inner/spec.yml': `vars: {token: {pattern: "hunter.*"}}\ntree: {f: {$content: "${text} \${token}"}, plain: {$content: x}}`,
    })
    write({ 'p/log': '' })
    ok(group(spec('old'), inner('old')), 'key=hunter2', '--track', '-d', 'p')
    const before = project()
    expect([status().status, update().status, project()]).toEqual([0, 0, before])
    group(spec('new'), inner('new'))
    expect([update().status, project(), status().status]).toEqual([0, before, 1])
    expect([update('key=hunter2', '--force').status, project(), status().status]).toEqual([
      0,
      { 'n-hunter2': 'new', log: 'new hunter2\n', 'sub/': '', 'sub/f': 'new hunter2', 'sub/plain': 'x' },
      0,
    ])
    expect(recorded()).not.toContain('hunter2')
  })

  test('is kept when the group drops it, and never takes the default of a renamed secret', () => {
    publish({ 'a.eta': '<%= key %>', 'b.eta': '<%= key %>' }, KEY)
    track('key=hunter2')
    publish({ 'a.eta': '<%= token %>' }, '  token: {secret: true, default: changeme}')
    expect(update().stderr).toContain('dropped key and gained token')
    publish({ 'a.eta': '<%= token %>' }, '  token: {secret: true, default: changeme, was: key}')
    expect([update().stderr, project()]).toEqual([
      expect.stringContaining('b is no longer in the group'),
      { a: 'hunter2', b: 'hunter2' },
    ])
  })
})

test('a change to a file that git ignores waits for the checkout that has the file', () => {
  const files = (line) => ({ '.gitignore': 'local/\n', 'local/rc': line, other: line })
  publish(files('one\n'))
  track()
  git('p', 'init', '-q')
  fs.renameSync('p/local', 'elsewhere')
  publish(files('two\n'))
  expect(update()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^open: local\/rc is ignored by git.*\n$/),
  })
  expect([status().status, read('p/other')]).toEqual([1, 'two\n'])
  fs.renameSync('elsewhere', 'p/local')
  expect([update().status, read('p/local/rc'), status('--strict').status]).toEqual([0, 'two\n', 0])
})

test('what the user wrote next to a secret is not taken for an earlier secret', () => {
  publish({ 'f.eta': 'URL=/?key=<%= key %>\n' }, '  key: {secret: true}')
  track('key=first-secret')
  swap('p/f', 'secret', 'secret&region=eu')
  expect([update('key=first-secret').status, read('p/f')]).toEqual([0, 'URL=/?key=first-secret&region=eu\n'])
  expect([update('key=other-secret').status, read('p/f')]).toEqual([1, expect.stringContaining('&region=eu')])
})
