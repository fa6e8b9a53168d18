import fs from 'node:fs'
import { expect, test } from 'vitest'
import { group, names, tree, write } from '../support/index.js'
import { ok, refused, tpl } from './support/index.js'

const FORBIDDEN = {
  'c?.txt': 'it has "?"',
  'a<b>': 'it has "<"',
  'file:stream': 'it has ":"',
  'C:relative': 'it has ":"',
  'tab\there': 'it has a control character',
  'dot.': 'it ends in a dot',
  'space ': 'it ends in a space',
  CON: 'CON is a device',
  'aux.txt': 'AUX is a device',
  'sub/nul .tar.gz': 'NUL is a device',
  'COM¹': 'COM¹ is a device',
  conin$: 'CONIN$ is a device',
}

const groupOf = (...files) => group(JSON.stringify({ tree: Object.fromEntries(files.map((file) => [file, null])) }))

test.each([[[]], [['--dry-run']]])('every forbidden name is refused at once, with %j', (flags) => {
  const source = groupOf('fine', ...Object.keys(FORBIDDEN).map((name) => `${name}/inside`))
  const { status, stdout } = tpl(source, '-d', 'out', '--json', ...flags)
  const { errors } = JSON.parse(stdout).error
  expect(errors.map(({ code, message, line }) => [code, message, line])).toEqual(
    Object.entries(FORBIDDEN).map(([name, why]) => ['invalid-tree', `Windows forbids the name "${name}": ${why}`, 1]),
  )
  expect([status, fs.existsSync('out')]).toEqual([1, false])
})

test('names that only look forbidden are made', () => {
  const files = ['.dot', 'aux-1.txt', 'com10', 'console', 'x.con', "é 100% ^&!'[],;="]
  ok(groupOf(...files), '-d', 'out')
  expect(names('out')).toEqual(files)
})

test('a forbidden name that is there already can be written and deleted', () => {
  write({ 'aux.txt': 'old', 'dot.': '' }, 'out')
  ok(group('tree: {aux.txt: {$content: "new text"}}'), '-d', 'out', '--force')
  ok('create', '--from', 'shorthand', '-d', 'out', '--force', { input: '-dot.\n' })
  expect(tree('out')).toEqual({ 'aux.txt': 'new text' })
})

test('a name from a value, in a tree, or ahead of a hook is refused too', () => {
  group('vars: {n: }\ntree: {"${n}.txt": }')
  expect(refused('./g', 'n=12:30', '-d', 'out')).toContain('"12:30.txt"')
  expect(refused('create', 'a/b.txt\\na/c?.txt', '-d', 'out')).toContain('Windows forbids the name "a/c?.txt"')
  write(
    { 'cookiecutter.json': '{"n": "p"}', "{{cookiecutter.n}}/{{'prn'}}": '', 'hooks/pre_gen_project.bat': '' },
    'cc',
  )
  expect(refused('./cc', '-d', 'out', '--trust')).toMatch(/^error: Windows forbids the name "p\/prn"/)
  expect(names('out')).toEqual([])
})

test('so is an output folder, or a group, that Windows could not hold', () => {
  expect(refused(groupOf('f'), '-d', 'new.\\out')).toContain('Windows forbids the name "new."')
  // What the program gets for -d "my app\"
  expect(refused('./g', '-d', 'my app"')).toMatch(/it has a quote[\s\S]*\\ before/)
  expect(tpl('add', './g', '--name', 'con').stderr).toContain('"con" cannot be the name of a group')
  expect(names('.')).toEqual(['g/', 'g/spec.yml'])
})

test.each([
  [['a/B.txt', 'A/b.txt'], '"a" and "A"'],
  [['src/é.txt', 'src/É.txt'], '"src/é.txt" and "src/É.txt"'],
  [['docs', 'Docs/'], '"docs" and "Docs"'],
])('the twins %j are refused, in a dry run too', (files, named) => {
  for (const flags of [[], ['--dry-run']]) {
    const said = refused(groupOf(...files), '-d', 'out', ...flags)
    expect(said.match(/^error: .*/gm)).toEqual([`error: ${named} differ only by case, so this disk cannot hold both`])
  }
  expect(fs.existsSync('out')).toBe(false)
})

test('a file that is there in another case is a conflict, and keeps its spelling', () => {
  const before = { 'README.md': 'mine', 'SRC/': '' }
  write(before, 'out')
  group('tree: {readme.md: {$content: "new text"}, src/a: }')
  expect(refused('./g', '-d', 'out')).toContain('readme.md already exists and differs')
  ok('./g', '-d', 'out', '--force')
  expect(tree('out')).toEqual({ 'README.md': 'new text', 'SRC/': '', 'SRC/a': '' })
  ok('undo', '-d', 'out')
  expect(tree('out')).toEqual(before)
})
