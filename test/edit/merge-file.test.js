import { describe, expect, test, vi } from 'vitest'
import { findPlace } from '../../src/edit/formats/format.js'
import { formatsForPath } from '../../src/edit/formats/format-for-path.js'
import { matchLines } from '../../src/edit/three-way/match-lines.js'
import { mergeFile } from '../../src/edit/three-way/merge-file.js'
import { hasConflictMarkers, mergeText } from '../../src/edit/three-way/merge-text.js'
import { withDeadline } from '../../src/shared/deadline.js'
import { conflict, merge } from './merging.js'

vi.mock('../../src/shared/deadline.js', { spy: true })

describe('by lines', () => {
  test('no conflict where git has none', async () => {
    const [a, b] = ['function a() {\n  one()\n}\n\n', 'function b() {\n  two()\n}\n\n']
    const edited = a.replace('one', 'ONE')
    expect(await merge('a.js', a + b, a, edited + b)).toMatchObject({
      text: edited,
      hasConflicts: false,
      method: 'lines',
    })
  })

  test('a long lock file', async () => {
    const packages = Array.from({ length: 2500 }, (_, index) => `- p${index}\n  dev: true\n  licence: MIT\n\n`).join('')
    const lock = (first, last) => `name ${first}\n${packages}last ${last}\n`
    expect((await merge('x.lock', lock(1, 1), lock(2, 1), lock(1, 2))).text).toBe(lock(2, 2))
  })

  test('markers leave out the lines on which the sides agree', async () => {
    const merged = await merge('a.txt', 'a\n', 'same\nmine\n', 'same\nnew')
    expect(merged.text).toBe(`same\n${conflict('mine\n', 'new\n')}`)
  })

  test('matchLines pairs the common lines', () => {
    expect(matchLines(['a', 'b', 'c'], ['x', 'a', 'c']).join(' ')).toBe('0,1 2,2')
  })

  test('a merge that runs out of time is never settled', async () => {
    const timeOut = () => vi.mocked(withDeadline).mockImplementationOnce((_time, _task, onTimeout) => onTimeout())
    timeOut()
    expect(await mergeFile('a.txt', { ours: 'a\n', base: 'b\n', theirs: 'c\n' }, 'theirs')).toBeUndefined()
    timeOut()
    expect(mergeText('a\n', 'b\n', 'c\n')).toEqual({ text: conflict('a\n', 'c\n'), hasConflicts: true })
  })
})

describe('neighbouring lines', () => {
  test.each([
    ['edits', 'A\nb\n', 'a\nB\n', 'A\nB\n'],
    ['an edit and a deletion', 'b\n', 'a\nB\n', 'B\n'],
  ])('%s are joined, and reported', async (_, ours, theirs, text) => {
    expect(await merge('a.md', 'a\nb\n', ours, theirs)).toMatchObject({
      text,
      hasConflicts: false,
      method: 'neighbours',
    })
  })

  test.each([
    ['an insertion', 'a.md', 'a\nnew\nb\n'],
    ['an edit that adds a line', 'a.md', 'A\nnew\nb\n'],
    ['a file that does not parse', 'a.json', 'A\nb\n'],
    ['data with no known format', 'pom.xml', 'A\nb\n'],
    ['a template of data', 'a.yml.jinja', 'A\nb\n'],
  ])('not with %s', async (_, path, ours) => {
    expect(await merge(path, 'a\nb\n', ours, 'a\nB\n')).toMatchObject({ hasConflicts: true, method: 'lines' })
  })
})

describe('a line merge that goes wrong', () => {
  test.each([
    ['a.yml', 'a: 1\nb: 1\n', 'n: 1\n', 'n: 2\n'],
    ['a.toml', 'a = 1\nb = 1\n', 'n = 1\n', 'n = 2\n'],
    ['a.ini', 'a = 1\nb = 1\n', 'n = 1\n', 'n = 2\n'],
    ['.env', 'a=1\nb=1\n', 'n=1\n', 'n=2\n'],
  ])('doubles a key of %s', async (path, base, mine, theirs) => {
    expect(await merge(path, base, mine + base, base + theirs)).toMatchObject({
      text: conflict(mine, theirs) + base,
      hasConflicts: true,
      hints: ['the key "n" would be there twice, with different values'],
    })
    expect((await merge(path, base, mine + base, base + mine)).text).toBe(mine + base)
  })

  test.each([undefined, 'ours', 'theirs'])('no longer parses, with %s preferred', async (prefer) => {
    const merged = await merge('a.yml', 'a: &x 1\nb: 1\n', 'a: 1\nb: 1\n', 'a: &x 1\nb: 1\nc: *x\n', prefer)
    expect(merged).toMatchObject({ hasConflicts: true, settled: 0, hints: ['the merged file would not be valid YAML'] })
    expect(hasConflictMarkers(merged.text)).toBe(true)
  })

  test('leaves a last comma in JSON that had none', async () => {
    const merged = await merge('a.json', '[\n1,\n\n\n2\n]\n', '[\n1\n\n\n]\n', '[\n1,\n\n3,\n\n2\n]\n')
    expect([merged.method, JSON.parse(merged.text)]).toEqual(['keys', [1, 3]])
  })

  test('puts a key in the wrong table', async () => {
    const merged = await merge(
      'a.toml',
      '[a]\nx = 1\ny = 1\n',
      '[a]\nx = 1\n[b]\ny = 1\n',
      '[a]\nx = 1\ny = 1\nz = 1\n',
    )
    expect(merged).toMatchObject({ text: '[a]\nx = 1\nz = 1\n[b]\ny = 1\n', hasConflicts: false, method: 'keys' })
  })

  test('is right to follow a renamed table', async () => {
    const merged = await merge('a.toml', '[a]\nx = 1\n', '[b]\nx = 1\n', '[a]\nx = 1\nz = 1\n')
    expect(merged).toMatchObject({ text: '[b]\nx = 1\nz = 1\n', hasConflicts: false, method: 'lines' })
  })

  test('is not blamed for what a side had already', async () => {
    const merged = await merge('a.yml', 'a: 1\nb: 1\n', 'a: 1\na: 2\nb: 1\n', 'a: 1\nb: 1\nc: 1\n')
    expect(merged).toMatchObject({ text: 'a: 1\na: 2\nb: 1\nc: 1\n', hasConflicts: false })
  })
})

test.each([
  ['^1.10.0', '^1.9.0', ['"d.a": your 1.10.0 is higher than the group\'s 1.9.0']],
  ['get@v3', 'get@v4', ['"d.a": the group\'s v4 is higher than your v3']],
  ['get@v3', 'put@v4', []],
  ['^1 || ^2', '^3', []],
])('the hint for %s against %s', async (ours, theirs, hints) => {
  const file = (version) => `{"d": {"a": "${version}"}}\n`
  expect(await merge('a.json', file('0'), file(ours), file(theirs))).toMatchObject({ hasConflicts: true, hints })
})

describe("the user's bytes", () => {
  const utf8 = (text) => Buffer.from(text).toString('latin1')
  const files = {
    'a.json': (a, b) => `{\n  "a": "${a}",\n  "b": "${b}"\n}\n`,
    'a.yml': (a, b) => `a: ${a}\nb: ${b}\n`,
    'a.toml': (a, b) => `a = "${a}"\nb = "${b}"\n`,
    'a.ini': (a, b) => `[s]\na = ${a}\nb = ${b}\n`,
    '.env': (a, b) => `a=${a}\nb=${b}\n`,
    '.gitignore': (a, b) => `a${a}\nb${b}\n`,
    'a.txt': (a, b) => `a ${a}\nb ${b}\n`,
  }
  const forms = {
    'UTF-8': (text) => text.replace('mine', utf8('Å…\u2028à')),
    'Latin-1': (text) => text.replace('mine', '\x85\xe9\xa0'),
    'a byte-order mark': (text) => `\xef\xbb\xbf${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'no last line end': (text) => text.slice(0, -1),
  }
  const cases = Object.keys(files).flatMap((path) => Object.keys(forms).map((form) => [path, form]))
  test.each(cases)('%s with %s', async (path, name) => {
    const [file, form] = [files[path], forms[name]]
    const merged = await mergeFile(path, {
      ours: form(file('mine', 'x')),
      base: file('x', 'x'),
      theirs: file('x', 'new'),
    })
    expect(merged).toMatchObject({ text: form(file('mine', 'new')), hasConflicts: false })
  })

  test('mixed line ends stay mixed', async () => {
    const merged = await merge('.env', 'A=1\nB=1\nC=1\n', 'A=1\r\nB=2\nC=1\r\n', 'A=1\nB=1\nC=2\n')
    expect(merged.text).toBe('A=1\r\nB=2\nC=2\r\n')
  })

  test('markers take the line ends, and are found after a byte-order mark', async () => {
    const { text } = await mergeFile('.env', { ours: '\xef\xbb\xbfA=2\r\n', base: 'A=1\n', theirs: 'A=3\n' })
    expect(text).toBe(`\xef\xbb\xbf${conflict('A=2\n', 'A=3\n').replaceAll('\n', '\r\n')}`)
    expect(hasConflictMarkers(text)).toBe(true)
  })
})

describe('formats', () => {
  test.each([
    ['app/.eslintrc', 'JSON,JSON,YAML'],
    ['phpstan.yml.dist', 'YAML'],
    ['Pipfile', 'TOML'],
    ['.env.local', 'env file'],
    ['.env.js', ''],
    ['docs/test-requirements.in', 'requirements file'],
    ['.prettierignore', 'ignore file'],
    ['yarn.lock', ''],
  ])('%s is %j', async (path, names) => {
    expect((await formatsForPath(path)).map(({ name }) => name).join()).toBe(names)
  })

  test.each([
    ['a.json', '{"a": [0, {"b": 42}]}', ['a', 1, 'b']],
    ['a.yml', 'a:\n- 0\n- b: 42 # c\n', ['a', 1, 'b']],
    ['a.toml', '[t]\na = [0, 42]\n', ['[t]', 'a', 1]],
    ['.env', 'export A=42 # c\n', ['A']],
  ])('a key of %s is found', async (path, text, keys) => {
    const [format] = await formatsForPath(path)
    const { valueStart, end } = findPlace(format.outline(text), keys)
    expect(text.slice(valueStart, end)).toBe('42')
  })
})
