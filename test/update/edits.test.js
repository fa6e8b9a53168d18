import { describe, expect, test } from 'vitest'
import { group, ok, read, write } from '../support/index.js'
import { status, swap, track, update } from '../support/project.js'

const spec = (edit, content) =>
  group(`tree:\n  own:\n${content ? `  f: {${edit}, $content: ${JSON.stringify(content)}}` : ''}`)

describe('an edit is changed, undone and dropped', () => {
  // biome-ignore format: one case a line
  test.each([
    ['$inject: {into: "xs = ["}', 'xs = [a, z]\n', 'm', 'n', 'xs = [a, z, n]\n'],
    ['$inject: {into: "xs = [", sorted: true}', 'xs = [\n  b,\n  z\n]\n', 'b, m', 'a, b', 'xs = [\n  a,\n  b,\n  z\n]\n'],
    ['$inject: {replace: "x = off"}', 'x = off\n', 'x = 1', 'x = 2', 'x = 2\n'],
    ['$inject: {after: "^use ", regex: true, last: true}', 'use a\nrun\n', 'use m', 'use n', 'use a\nuse n\nrun\n'],
    ['$inject: {before: "# m", indent: true}', '  # m\n', 'a\nb', 'a\nc', '  a\n  c\n  # m\n'],
    ['$inject: {at: end, sorted: true}', 'b\nz\n', 'm', 'a', 'a\nb\nz\n'],
    ['$inject: {at: end, unless: mail}', 'a\n', 'mail 1', 'mail 2', 'a\nmail 2\n'],
    ['$merge: toml', '[t]\na = 1\n', '[t]\nb = 1\n[u]\nk = 1', '[t]\nb = 2\n[v]\nk = 1', '[t]\na = 1\nb = 2\n\n[v]\nk = 1\n'],
    ['$merge: env', 'A=1\n', '# why\nB=1\nC=1', '# why\nB=2', 'A=1\n# why\nB=2\n'],
    ['$merge: lines', 'a\n', 'a\n# why\nb', 'a\nc', 'a\nc\n'],
    ['$merge: yaml', 'a: 1\n', 'py: 3.1\nr: !Ref A', 'py: 3.10\nr: !Ref B', 'a: 1\npy: 3.10\nr: !Ref B\n'],
    ['$merge: yaml, $exists: keep', 'a: 1\n', 'a: 2\nb: 2', 'a: 3\nb: 3', 'a: 1\nb: 3\n'],
  ])('%s', (edit, before, first, second, after) => {
    write({ 'p/f': before })
    spec(edit, first)
    track()
    const once = read('p/f')
    expect(status('--strict').status).toBe(0)
    spec(edit, second)
    expect([status().status, update().status, read('p/f'), status('--strict').status]).toEqual([1, 0, after, 0])
    ok('undo', '-d', 'p')
    expect(read('p/f')).toBe(once)
    spec()
    expect([update().status, read('p/f')]).toEqual([0, before])
  })
})

test('one line in two sections is tracked for each, also when $edits gains an edit above them', () => {
  const edits = (...names) =>
    group(`tree: {f: {$edits: [${names.map((name) => `{$inject: {before: "# ${name}"}, $content: M}`)}]}}`)
  write({ 'p/f': '# a\n# b\n# c\n' })
  edits('b', 'c')
  track()
  edits('a', 'b', 'c')
  expect([update().status, read('p/f')]).toEqual([0, 'M\n# a\nM\n# b\nM\n# c\n'])
  edits('a', 'c')
  expect([update().status, read('p/f'), status('--strict').status]).toEqual([0, 'M\n# a\n# b\nM\n# c\n', 0])
})

test("an injected line that the user has changed meets the group's change as a conflict of those two", () => {
  write({ 'p/f': 'U=1\n' })
  spec('$inject: {at: end}', 'PORT=1')
  track()
  swap('p/f', 'PORT=1', 'PORT=9')
  spec('$inject: {at: end}', 'PORT=2')
  expect([update().status, read('p/f')]).toEqual([1, 'U=1\n<<<<<<< yours\nPORT=9\n=======\nPORT=2\n>>>>>>> group\n'])
})

test('an injected line that a formatter has indented is still replaced', () => {
  write({ 'p/f': '{\n  # m\n}\n' })
  spec('$inject: {after: "# m"}', 'one')
  track()
  swap('p/f', 'one', '  one')
  spec('$inject: {after: "# m"}', 'two')
  expect([update().status, read('p/f')]).toEqual([0, '{\n  # m\n  two\n}\n'])
})

test('a replacement that cannot be found again stops the update, and one that cannot be taken back is named', () => {
  write({ 'p/f': 'x = off\n' })
  spec('$inject: {replace: "o.f", regex: true}', 'one')
  track()
  swap('p/f', 'one', 'mine')
  spec('$inject: {replace: "o.f", regex: true}', 'two')
  expect([update(), read('p/f')]).toMatchObject([
    { status: 1, stderr: expect.stringContaining('cannot tell where') },
    'x = mine\n',
  ])
  spec()
  expect(update()).toMatchObject({ status: 0, stderr: expect.stringContaining('f keeps a replacement') })
})
