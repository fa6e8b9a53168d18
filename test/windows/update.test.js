import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { group, modeOf, ok as onLinux, read, tree, write } from '../support/index.js'
import { LINES, project, publish, RECORD, swap, textOf } from '../support/project.js'
import { ok, onDriveC, refused, tpl, windowsPath } from './support/index.js'

const track = () => ok('.\\g', '--track', '-d', 'p')
const update = (...args) => tpl('update', '-d', 'p', ...args)
const expectUpToDate = (run = ok) => expect(run('status', '-d', 'p')).toMatch(/up to date.*\n.*no files were edited/)

test('an update merges into a checkout with CRLF, follows a move, and is undone', () => {
  publish({ 'src/a.txt': LINES, 'b.txt': textOf('b'), 'old.txt': textOf('old') })
  track()
  fs.renameSync('p/b.txt', 'p/src/moved.txt')
  swap('p/src/a.txt', 'one', 'mine')
  for (const [file, text] of Object.entries(tree('p'))) write({ [file]: text.replaceAll('\n', '\r\n') }, 'p')
  const before = tree('p')
  publish({ 'src/a.txt': LINES.replace('five', 'theirs'), 'b.txt': `${textOf('b')}more\n`, 'new/c.txt': 'c\n' })
  ok('update', { cwd: 'p' })
  expect(project()).toEqual({
    'new/': '',
    'new/c.txt': 'c\n',
    'src/': '',
    'src/a.txt': 'mine\r\ntwo\r\nthree\r\nfour\r\ntheirs\r\n',
    'src/moved.txt': `${textOf('b')}more\n`.replaceAll('\n', '\r\n'),
  })
  ok('undo', '-d', 'P')
  expect(tree('p')).toEqual(before)
})

test('a project on another drive than its group is updated with --source, and a fleet is found', () => {
  const fleet = onDriveC()
  publish({ f: 'one\n' })
  ok('.\\g', '--track', '-d', windowsPath(`${fleet}/team/p`))
  expect(read(`${fleet}/team/${RECORD}`)).not.toMatch(/[CW]:/)
  publish({ f: 'two\n' })
  ok('update', '--recursive', '-d', windowsPath(fleet), '--source', '.\\g')
  expect(read(`${fleet}/team/p/f`)).toBe('two\n')
})

describe('a team on both systems', () => {
  const release = (text) => {
    publish({ 'bin/run.sh': `${text}\n`, 'bin/made.sh.eta': `<%= 1 %> ${text}\n` })
    for (const name of ['run.sh', 'made.sh.eta']) fs.chmodSync(`g/files/bin/${name}`, 0o755)
  }

  test('Windows, which sees no run bits, keeps those of a record from Linux', () => {
    release('one')
    onLinux('./g', '--track', '-d', 'p')
    const recorded = tree('p/.tpl')
    expectUpToDate()
    ok('update', '-d', 'p')
    expect(tree('p/.tpl')).toEqual(recorded)
    release('two')
    ok('update', '-d', 'p')
    // As git does, which keeps them in its index.
    for (const name of ['run.sh', 'made.sh']) fs.chmodSync(`p/bin/${name}`, 0o755)
    expect(read('p/bin/made.sh')).toBe('1 two\n')
    expectUpToDate(onLinux)
  })

  test('Linux updates a record from Windows, and adds the run bits', () => {
    release('one')
    track()
    release('two')
    onLinux('update', '-d', 'p')
    expect([read('p/bin/run.sh'), modeOf('p/bin/run.sh')]).toEqual(['two\n', '755'])
    expectUpToDate()
  })

  test.each([
    ['what?.txt', 'Windows forbids the name "what?.txt"'],
    ['a:b', 'Windows forbids the name "a:b"'],
    ['F', '"f" and "F" differ only by case'],
  ])('an update that brings %s is refused until .tpl/ignore lists it', (name, message) => {
    group('tree: {f: {$content: "old text"}}')
    onLinux('./g', '--track', '-d', 'p')
    group(`tree: {f: {$content: "old text"}, "${name}": {$content: "its text"}, added: }`)
    expect(refused('update', '-d', 'p')).toMatch(new RegExp(`${message.replace('?', '.')}[\\s\\S]*\\.tpl/ignore`))
    expect(project()).toEqual({ f: 'old text' })
    write({ 'p/.tpl/ignore': `${name}\n` })
    ok('update', '-d', 'p')
    expect(project()).toEqual({ f: 'old text', added: '' })
  })

  test('a record that has a name with a colon is not called damaged', () => {
    onLinux(group('tree: {"a:b": }'), '--track', '-d', 'p')
    expect(refused('status', '-d', 'p')).toContain('Windows forbids the name "a:b"')
  })
})

describe('a group changes only the case of a name', () => {
  test.each([
    ['a file', { 'button.tsx': LINES }, { 'Button.tsx': LINES }],
    ['a file, the other way', { 'Button.tsx': LINES }, { 'button.tsx': LINES }],
    ['a file with all new text', { 'a.txt': textOf('old') }, { 'A.txt': textOf('new') }],
    ['a folder', { 'src/deep/a': LINES }, { 'Src/deep/a': LINES }],
    ['a file that becomes a folder', { docs: LINES }, { 'Docs/a': textOf('a') }],
    ['a folder that becomes a file', { 'docs/a': textOf('a') }, { Docs: LINES }],
  ])('of %s', (_, old, next) => {
    publish(old)
    track()
    const before = tree('p')
    publish(next)
    ok('update', '-d', 'p')
    expect(project()).toEqual(tree('g/files'))
    expectUpToDate()
    ok('undo', '-d', 'p')
    expect(tree('p')).toEqual(before)
  })

  test('edits follow the file, and the user hears that git will not notice', () => {
    publish({ 'readme.md': LINES })
    track()
    swap('p/readme.md', 'one', 'mine')
    publish({ 'README.md': LINES.replace('five', 'theirs') })
    expect(update()).toMatchObject({ status: 0, stderr: expect.stringContaining('git rm -r --cached readme.md') })
    expect(project()).toEqual({ 'README.md': 'mine\ntwo\nthree\nfour\ntheirs\n' })
  })

  test("a folder with the user's own files keeps its spelling, and loses nothing", () => {
    publish({ 'src/a': LINES })
    track()
    write({ 'p/src/own': 'mine' })
    const before = tree('p')
    publish({ 'Src/a': `${LINES}six\n` })
    const { status, stdout, stderr } = update()
    expect([status, stderr]).toEqual([0, expect.stringContaining('src keeps its spelling')])
    expect(stdout + stderr).not.toContain('dropped')
    expect(project()).toEqual({ 'src/': '', 'src/a': `${LINES}six\n`, 'src/own': 'mine' })
    expectUpToDate()
    ok('undo', '-d', 'p')
    expect(tree('p')).toEqual(before)
  })

  test('the user may have renamed it already', () => {
    publish({ 'button.tsx': LINES })
    track()
    fs.renameSync('p/button.tsx', 'p/Button.tsx')
    publish({ 'Button.tsx': `${LINES}six\n` })
    ok('update', '-d', 'p')
    expect(project()).toEqual({ 'Button.tsx': `${LINES}six\n` })
  })

  test('a value does the same', () => {
    publish({ '${name}/${name}.ts': LINES }, '  name:')
    ok('./g', 'name=card', '--track', '-d', 'p')
    swap('p/card/card.ts', 'one', 'mine')
    ok('update', 'name=Card', '-d', 'p')
    expect(project()).toEqual({ 'Card/': '', 'Card/Card.ts': LINES.replace('one', 'mine') })
  })
})

test('a file that the user has put in another case is still updated', () => {
  publish({ 'readme.md': 'one\n', 'old.txt': LINES })
  track()
  fs.renameSync('p/readme.md', 'p/README.md')
  fs.renameSync('p/old.txt', 'p/OLD.txt')
  publish({ 'readme.md': 'two\n' })
  ok('update', '-d', 'p')
  expect(project()).toEqual({ 'README.md': 'two\n' })
})
