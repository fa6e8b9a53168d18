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
    ['$inject: {replace: "# m"}', 'a\n# m\n', 'one\n# m', 'two\n# m', 'a\ntwo\n# m\n'],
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

describe("what the user has made of an edit's text stays when the edit is dropped", () => {
  // biome-ignore format: one case a line
  test.each([
    ['$inject: {replace: "N = 1"}', 'N = 2', 'N = 1\n', '# was N = 2\nN = 25\n', '# was N = 2\nN = 25\n'],
    ['$inject: {after: "# imports"}', 'import json', '# imports\n', '# imports\ndef f():\n    import json\n', '# imports\ndef f():\n    import json\n'],
    ['$merge: env', 'B=2', 'A=1\n', 'B=mine\nA=1\nB=2\n', 'B=mine\nA=1\n'],
    ['$merge: toml', 'dep = { v = "1" }', 'dep = "1"\n', 'dep = { v = "1" }\n', 'dep = { v = "1" }\n'],
  ])('%s', (edit, content, before, mine, after) => {
    write({ 'p/f': before })
    spec(edit, content)
    track()
    write({ 'p/f': mine })
    spec()
    expect([update().status, read('p/f')]).toEqual([0, after])
  })
})

test("another generation's edits keep their order and their lines when the file's own group changes", () => {
  const own = (name) => group(`tree: {f: {$content: "class ${name}\\n"}}`)
  const edit = (inject, content) => `{$inject: {${inject}}, $content: "${content}"}`
  const imports = ['Tag', 'Tags', 'TagsMore'].map((name) => edit(`at: start, unless: "use ${name}"`, `use ${name}`))
  const more = [
    edit('before: class', 'all {\\n} end'),
    edit('before: "} end"', '  x'),
    edit('at: end, unless: a', ''),
    edit('at: end, unless: b', ''),
  ]
  own('A')
  track()
  ok(group(`tree: {f: {$edits: [${[...imports, ...more]}]}}`, {}, 'other'), '--track', '-d', 'p')
  const before = read('p/f')
  expect(status('--strict').status).toBe(0)
  own('B')
  expect([update().status, read('p/f')]).toEqual([0, before.replace('class A', 'class B')])
})

test('lines that a formatter has rewritten are replaced in their place', () => {
  const version = (n) =>
    group(`vars: {name: }\ntree: {f.ts: {$inject: {after: class}, $content: "  @V${n}( )\\n  \${name}: string ;"}}`)
  write({ 'p/f.ts': 'class {\n}\n' })
  version(1)
  for (const name of ['a', 'b']) track(`name=${name}`)
  write({ 'p/f.ts': read('p/f.ts').replaceAll('( )', '()').replaceAll(' ;', ';') })
  version(2)
  expect([update().status, read('p/f.ts')]).toEqual([
    0,
    'class {\n  @V2( )\n  b: string ;\n  @V2( )\n  a: string ;\n}\n',
  ])
})

test('many merges into one file are changed and dropped together', () => {
  const version = (names) =>
    group(
      `vars: {v: {default: 1}}\ntree: {f: {$each: "n in [${names}]", $merge: yaml, $content: {m: {"k\${n}": "\${v}"}}}}`,
    )
  write({ 'p/f': 'm:\n  k1: 0\n' })
  version('1, 2, 3, 4')
  track()
  expect([update('v=2').status, read('p/f')]).toEqual([0, 'm:\n  k1: 2\n  k2: 2\n  k3: 2\n  k4: 2\n'])
  version('4')
  expect([update().status, read('p/f'), status('--strict').status]).toEqual([0, 'm:\n  k1: 2\n  k4: 2\n', 0])
})
