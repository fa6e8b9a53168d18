import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { group, json, names, ok, read, tpl, write } from '../support/index.js'
import { project, publish, recorded, status, swap, track, update } from '../support/project.js'

const node = (code) => JSON.stringify([process.execPath, '-e', code])
const QUOTES = node(
  `for (const f of fs.readdirSync('.')) fs.writeFileSync(f, fs.readFileSync(f, 'utf8').replaceAll("'", '"'))`,
)
const formatWith = (hook) => `hooks: {format: [${hook}]}\n`

describe('hooks.format', () => {
  test('makes what is compared, written and recorded, and sees none of the project', () => {
    write({ 'p/own': "'own'" })
    publish({ a: "x = 'one'\n\ny = 'one'\n", b: "'b'" }, '', formatWith(QUOTES))
    expect(track('--trust', '--diff')).toContain('+x = "one"')
    expect(json('./g', '--track', '--trust', '-d', 'p').hooks).toMatchObject([{ status: 'ran', stage: 'format' }])
    expect([status('--strict').status, update().stdout]).toEqual([0, 'nothing to change\n'])
    swap('p/a', 'y = "one"', 'y = "mine"')
    swap('g/files/a', 'one', 'two')
    expect(json('status', '-d', 'p', '--diff').generations[0].incoming).toEqual([
      { path: 'a', state: 'changed', diff: expect.stringContaining("-x = 'one'\n+x = 'two'") },
    ])
    expect([json('update', '-d', 'p').error.code, update('--trust').status]).toEqual(['needs-trust', 0])
    expect([project(), status().status]).toEqual([{ a: 'x = "two"\n\ny = "mine"\n', b: '"b"', own: "'own'" }, 0])
  })

  test('is listed as skipped without trust, and runs without tracking too', () => {
    publish({ a: "'a'" }, '', formatWith(QUOTES))
    expect([tpl('./g', '--track', '-d', 'p').stderr, read('p/a')]).toEqual([
      expect.stringContaining('hooks skipped'),
      "'a'",
    ])
    ok('./g', '--trust', '-d', 'q')
    expect([read('q/a'), update('--trust').status, read('p/a')]).toEqual(['"a"', 0, '"a"'])
  })

  test('may add and remove files, which is no drift', () => {
    publish({ a: 'old', draft: 'x' }, '', formatWith(node("fs.copyFileSync('a', 'copy'); fs.rmSync('draft')")))
    track('--trust')
    expect([project(), status('--strict').status, update().stdout]).toEqual([
      { a: 'old', copy: 'old' },
      0,
      'nothing to change\n',
    ])
    swap('g/files/a', 'old', 'new')
    expect([update('--trust').status, project()]).toEqual([0, { a: 'new', copy: 'new' }])
  })

  test('puts no secret into the record, even by copying it', () => {
    publish(
      { 'a.eta': "'<%= key %>'\n\nold\n", b: 'old' },
      '  key: {secret: true}',
      formatWith(`${QUOTES}, ${node("fs.copyFileSync('a', 'copy')")}`),
    )
    track('key=hunter2', '--trust')
    swap('g/files/b', 'old', 'new')
    expect([update('--trust').stderr, status().status]).toEqual(['', 0])
    swap('g/files/a.eta', 'old', 'new')
    update('--trust')
    expect(project()).toEqual({ a: '"hunter2"\n\nold\n', copy: '"hunter2"\n\nold\n', b: 'new' })
    update('key=hunter2', '--trust')
    expect([project(), recorded()]).toEqual([
      { a: '"hunter2"\n\nnew\n', copy: '"hunter2"\n\nnew\n', b: 'new' },
      expect.not.stringContaining('hunter2'),
    ])
  })

  test('that fails writes nothing and leaves no scratch copy', () => {
    write({ 'tmp/': '' })
    publish({ a: 'x' }, '', formatWith(node('process.exit(3)')))
    const run = tpl('./g', '--trust', '-d', 'p', { env: { TMPDIR: path.resolve('tmp') } })
    expect([run.status, run.stderr, names('p'), names('tmp')]).toEqual([
      1,
      expect.stringMatching(/exit code 3[\s\S]*nothing was written/),
      [],
      [],
    ])
  })
})

describe('hooks.after', () => {
  test('know their occasion and condition, and wait for conflicts to be resolved', () => {
    const hooks =
      'hooks: {after: [{run: "echo first >> log", on: generate}, {run: [sh, -c, "echo later >> log"], on: update}, {run: "echo ci >> log", if: ci}]}'
    const version = (text) => publish({ a: text }, '  ci: {default: false}', hooks)
    version('a\n')
    track('--trust')
    version('b\n')
    update('--trust', 'ci=true')
    write({ 'p/a': 'mine\n' })
    version('c\n')
    expect(update('--trust')).toMatchObject({ status: 1, stderr: expect.stringContaining('the hooks of g wait') })
    expect(read('p/log')).toBe('first\nlater\nci\n')
    write({ 'p/a': 'resolved\n' })
    expect([update('--trust').status, update('--trust').status, read('p/log')]).toEqual([
      0,
      0,
      'first\nlater\nci\nlater\nci\n',
    ])
  })

  test('that fail hide nothing of the update', () => {
    const hooks = 'hooks: {after: [{run: exit 3, on: update}]}'
    publish({ a: 'a\n', dropped: 'x' }, '', hooks)
    track()
    write({ 'p/dropped': 'mine' })
    publish({ a: 'b\n' }, '', hooks)
    expect(update('--trust').stderr).toMatch(/dropped is no longer in the group[\s\S]*exit code 3/)
  })

  test.each([
    ['{if: x}', 'has no "run"'],
    ['{run: x, on: both}', 'must be one of generate, update'],
    ['{run: x, when: y}', 'unknown key "when"'],
  ])('%s is a spec error', (hook, message) => {
    expect(json(group(`tree:\nhooks: {after: [${hook}]}`)).error.message).toContain(message)
  })
})

test("another group's tracked run does not start its hooks over conflict markers", () => {
  publish({ f: 'one\n' })
  track()
  write({ 'p/f': 'mine\n' })
  publish({ f: 'two\n' })
  update()
  const other = group('tree: {x: }\nhooks: {after: [touch ran]}', {}, 'other')
  expect([tpl(other, '--track', '--trust', '-d', 'p').stderr, fs.existsSync('p/ran')]).toEqual([
    expect.stringContaining('f still has conflict markers'),
    false,
  ])
})
