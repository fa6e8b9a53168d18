import { describe, expect, test } from 'vitest'
import { choose, conflict, merge } from './merging.js'

const deps = (...pairs) => `{\n  "deps": {\n${pairs.map((pair) => `    ${pair}`).join(',\n')}\n  }\n}\n`

/** Rows of a title, a path, the base, the user's text, the group's text and the result. */
function merges(rows) {
  test.each(rows)('%s', async (_, path, base, ours, theirs, text) => {
    expect(await merge(path, base, ours, theirs)).toEqual({
      text,
      hasConflicts: false,
      method: 'keys',
      settled: 0,
      hints: [],
    })
  })
}

/** The same with a result that has markers. `prefer` must give what choosing that side by hand does. */
function clashes(rows) {
  test.each(rows)('%s is a conflict', async (_, path, base, ours, theirs, text) => {
    expect(await merge(path, base, ours, theirs)).toMatchObject({ text, hasConflicts: true, settled: 0 })
    for (const side of ['ours', 'theirs']) {
      const settled = { text: choose(text, side), hasConflicts: false, settled: 1 }
      expect(await merge(path, base, ours, theirs, side)).toMatchObject(settled)
    }
  })
}

describe('JSON', () => {
  // biome-ignore format: one case a line
  merges([
    ['neighbouring keys', 'package.json', deps('"a": "1"', '"c": "1"'), deps('"a": "1"', '"c": "1"', '"d": "1"'), deps('"a": "1"', '"c": "2"'), deps('"a": "1"', '"c": "2"', '"d": "1"')],
    ['two new last keys', 'a.json', deps('"a": 1'), deps('"a": 1', '"y": 1'), deps('"a": 1', '"x": 1'), deps('"a": 1', '"y": 1', '"x": 1')],
    ['new keys among sorted ones', 'composer.lock', deps('"a": 1', '"b": 1', '"c": 1'), deps('"a": 1', '"b": 1', '"c": 1', '"y": 1'), deps('"a": 1', '"b": 1', '"c": 1', '"x": 1'), deps('"a": 1', '"b": 1', '"c": 1', '"x": 1', '"y": 1')],
    ['a last key that goes', '.babelrc', deps('"a": 1', '"b": 1'), deps('"a": 2', '"b": 1'), deps('"a": 1'), deps('"a": 2')],
    ['one line', '.eslintrc', '{"a":1,"b":2}', '{"a":5,"b":2}', '{"z":0,"a":1,"b":3}', '{"z":0,"a":5,"b":3}'],
    ['comments and a last comma', 'tsconfig.base.json', '{\n  "a": 1,\n}\n', '{\n  "a": 1, // mine\n}\n', '{\n  "a": 2,\n  // why\n  "b": 1\n}\n', '{\n  "a": 2, // mine\n  // why\n  "b": 1,\n}\n'],
    ['a comma before a comment', 'a.jsonc', '{\n  "a": 1\n}\n', '{\n  "a": 1 // mine\n}\n', '{\n  "a": 1,\n  "b": 2\n}\n', '{\n  "a": 1, // mine\n  "b": 2\n}\n'],
    ["the user's indentation", 'a.json', deps('"a": 1'), '{\n\t"deps": {\n\t\t"a": 1\n\t}\n}\n', deps('"a": 1', '"b": {\n      "c": 1\n    }'), '{\n\t"deps": {\n\t\t"a": 1,\n\t\t"b": {\n\t\t\t"c": 1\n\t\t}\n\t}\n}\n'],
    ["the user's order", 'a.json', deps('"a": 1', '"b": 1', '"c": 1'), deps('"c": 1', '"b": 1', '"a": 1'), deps('"a": 2', '"b": 1', '"n": 1', '"c": 1'), deps('"c": 1', '"b": 1', '"n": 1', '"a": 2')],
    ["the group's order, if the user has none", 'a.json', deps('"a": 1', '"b": 1'), deps('"a": 2', '"b": 1'), deps('"b": 1', '"a": 1'), deps('"b": 1', '"a": 2')],
    ['one new key in two places', 'a.json', deps('"a": 1', '"b": 1', '"c": 1'), deps('"n": 1', '"a": 1', '"b": 1', '"c": 1'), deps('"a": 1', '"b": 1', '"n": 1', '"c": 1'), deps('"n": 1', '"a": 1', '"b": 1', '"c": 1')],
    ['a file that both added', 'a.json', '', deps('"a": 1'), deps('"b": 1'), deps('"a": 1', '"b": 1')],
    ['an empty mapping', 'a.json', '{"a": {}}\n', '{"a": {"x": 1}}\n', '{"a": {"y": 1}}\n', '{"a": {"x": 1, "y": 1}}\n'],
    ['list changes that do not overlap', 'a.json', '[1, 2, 3]\n', '[0, 1, 2, 3]\n', '[1, 2]\n', '[0, 1, 2]\n'],
    ['a key that objects inherit', 'a.json', '{"a": 1}\n', '{"a": 1, "__proto__": 1}\n', '{"a": 1, "constructor": 1}\n', '{"a": 1, "__proto__": 1, "constructor": 1}\n'],
  ])
  // biome-ignore format: one case a line
  clashes([
    ['one key with two values', 'package.json', deps('"a": "1"', '"b": 1'), deps('"a": "2"', '"b": 1'), deps('"a": "3"', '"b": 2'), `{\n  "deps": {\n${conflict('    "a": "2",\n', '    "a": "3",\n')}    "b": 2\n  }\n}\n`],
    ['a changed last key that goes', 'a.json', deps('"a": 1', '"b": 1'), deps('"a": 1', '"b": 2'), deps('"a": 1'), `{\n  "deps": {\n${conflict('    "a": 1,\n    "b": 2\n', '    "a": 1\n')}  }\n}\n`],
    ['two new items at one point', 'a.json', '[1]\n', '[1, 2]\n', '[1, 3]\n', conflict('[1, 2]\n', '[1, 3]\n')],
    ['an item that one moves and the other deletes', 'a.json', '[1, 2, 3]\n', '[2, 3, 1]\n', '[2, 3]\n', conflict('[2, 3, 1]\n', '[2, 3]\n')],
    ['two long numbers that differ in their last digit', 'a.json', '[1]\n', '[90071992547409920]\n', '[90071992547409921]\n', conflict('[90071992547409920]\n', '[90071992547409921]\n')],
  ])
})

describe('YAML', () => {
  const steps = (...items) => `steps:\n${items.map((item) => `  - ${item.replaceAll('\n', '\n    ')}\n`).join('')}`
  // biome-ignore format: one case a line
  merges([
    ['neighbouring keys', 'v.yaml', 'image: a # pinned\ntag: 1\n', 'image: b # pinned\ntag: 1\n', 'image: a # pinned\ntag: 2\n', 'image: b # pinned\ntag: 2\n'],
    ['a value and its comment', 'a.yml', 'a: 1\n', 'a: 2\n', '# above\na: 1 # beside\n', '# above\na: 2 # beside\n'],
    ["a new key goes above the user's comment on the next", 'a.yml', 'a: 1\nc: 1\n', 'a: 1\n# about c\nc: 1\n', 'a: 1\nb: 1\nc: 1\n', 'a: 1\nb: 1\n# about c\nc: 1\n'],
    ['a new heading stays on top', 'a.yml', 'b: 1\n', '# Title\n---\nb: 1\n', 'a: 1\nb: 1\n', '# Title\n---\na: 1\nb: 1\n'],
    ['comments move with their keys', 'a.yml', '# A\na: 1\n# B\nb: 1\n', '# B\nb: 1\n# A\na: 1\n', '# A, better\na: 2\n# B\nb: 1\n', '# B\nb: 1\n# A, better\na: 2\n'],
    ['steps by their names', 'ci.yml', steps('uses: get@v1', 'run: test'), steps('uses: get@v1\nwith: {depth: 0}', 'run: test'), steps('uses: get@v2', 'run: lint', 'run: test'), steps('uses: get@v2\nwith: {depth: 0}', 'run: lint', 'run: test')],
    ['a new first key of an item', 'ci.yml', steps('uses: get@v1'), steps('name: Get\nuses: get@v1'), steps('uses: get@v2'), steps('name: Get\nuses: get@v2')],
    ["the user's indentation", 'a.yml', 'a:\n  b:\n    - 1\n', 'a:\n    b:\n    - 1\n', 'a:\n  b:\n    - 1\n  c:\n    - d: |\n        x:\n          y\n      e:\n        f: 1\n', 'a:\n    b:\n    - 1\n    c:\n    - d: |\n        x:\n          y\n      e:\n          f: 1\n'],
    ['lines of a script', 'a.yml', 'a: 1\nrun: |\n  one\n  two\n  three\n', 'a: 2\nrun: |\n  one\n  two\n  THREE\n', 'a: 1\nb: 1\nrun: |\n  ONE\n  two\n  three\n', 'a: 2\nb: 1\nrun: |\n  ONE\n  two\n  THREE\n'],
    ['flow collections', 'a.yml', 'a: { x: 1, l: [p, q] }\n', 'a: { x: 2, l: [q] }\n', 'a: { x: 1, l: [p, q, r], y: 1 }\n', 'a: { x: 2, l: [q, r], y: 1 }\n'],
    ['anchors', 'a.yml', 'a: &d\n  x: 1\nb:\n  <<: *d\n', 'a: &d\n  x: 2\nb:\n  <<: *d\n', 'a: &d\n  x: 1\n  y: !Ref z\nb:\n  <<: *d\n', 'a: &d\n  x: 2\n  y: !Ref z\nb:\n  <<: *d\n'],
    ['several documents', 'k.yaml', 'kind: A\nx: 1\n---\nkind: B\nx: 1\ny: 1\n', 'kind: A\nx: 1\n---\nkind: C\n---\nkind: B\nx: 2\ny: 1\n', 'kind: A\nx: 1\n---\nkind: B\nx: 1\ny: 2\n', 'kind: A\nx: 1\n---\nkind: C\n---\nkind: B\nx: 2\ny: 2\n'],
    ["the user's quotes", 'a.yml', 'a: x\nb: x\n', 'a: "x"\nb: "x"\n', 'a: y\nb: 1\n', 'a: "y"\nb: 1\n'],
    ['a key that had no value', '.prettierrc', 'env:\n', 'env:\n  A: 1\n', 'env:\n  B: 1\n', 'env:\n  A: 1\n  B: 1\n'],
    ["another spelling of the group's value", 'a.yml', 'a: x\n', "a: 'y'\n", 'a: "y"\n', "a: 'y'\n"],
  ])
  // biome-ignore format: one case a line
  clashes([
    ['a comment on a key that goes', 'a.yml', 'a: 1\nb: 1\n', 'a: 1\n# needed\nb: 1\n', 'a: 2\n', `a: 2\n${conflict('# needed\nb: 1\n', '')}`],
    ['a version that looks like a number', 'a.yml', 'v: 3.1\n', 'v: 3.10\n', 'v: 3.2\n', conflict('v: 3.10\n', 'v: 3.2\n')],
    ['two new names for a mapping', 'a.yml', 'a:\n  x: 1\n', 'b:\n  x: 1\n', 'c:\n  x: 1\n', `${conflict('b:\n', 'c:\n')}  x: 1\n`],
    ['two wordings of a comment', 'a.yml', '# old\na: 1\n', '# mine\na: 1\n', '# new\na: 2\n', `${conflict('# mine\n', '# new\n')}a: 2\n`],
    ['two new steps at one point', 'a.yml', steps('run: a'), steps('run: a', 'run: b'), steps('run: a', 'run: c'), steps('run: a') + conflict('  - run: b\n', '  - run: c\n')],
    ['a step that is edited and replaced', 'a.yml', steps('uses: a'), steps('uses: a\nif: x'), steps('run: b'), `steps:\n${conflict('  - uses: a\n    if: x\n', '  - run: b\n')}`],
    ['a mapping that is edited and renamed', 'a.yml', 'a:\n  x: 1\nz: 1\n', 'a:\n  x: 2\nz: 1\n', 'b:\n  x: 1\nz: 1\n', `${conflict('a:\n  x: 2\n', 'b:\n  x: 1\n')}z: 1\n`],
  ])
})

describe('TOML', () => {
  // biome-ignore format: one case a line
  merges([
    ['neighbouring keys', 'Cargo.toml', '[deps]\na = "1"\n', '[deps]\na = "1"\nb = "1"\n', '[deps]\na = "2"\n', '[deps]\na = "2"\nb = "1"\n'],
    ['a new key stays in its table', 'a.toml', '[a]\nx = 1\n', '[a]\nx = 1\n\n[b]\nx = 1\n', '[a]\nx = 1\ny = 1\n', '[a]\nx = 1\ny = 1\n\n[b]\nx = 1\n'],
    ['a new top key stays above the tables', 'a.toml', 'x = 1\n', 'x = 1\n\n[b]\nx = 1\n', 'x = 1\ny.z = 1\n', 'x = 1\ny.z = 1\n\n[b]\nx = 1\n'],
    ['two new tables', 'a.toml', '[a]\n', '[a]\n\n[b]\n', '[a]\n\n# C\n[c]\n', '[a]\n\n[b]\n\n# C\n[c]\n'],
    ['an inline table', 'a.toml', 'a = { v = "1", f = ["x"] }\n', 'a   = { v = "1", f = ["x", "y"] }\n', 'a = { v = "2", f = ["x"] }\n', 'a   = { v = "2", f = ["x", "y"] }\n'],
    ['an array of several lines', 'pyproject.toml', 'd = [\n  "a",\n  "b",\n]\n', 'd = [\n  "a2", # mine\n  "b",\n]\n', 'd = [\n  "a",\n  "b2",\n  "c",\n]\n', 'd = [\n  "a2", # mine\n  "b2",\n  "c",\n]\n'],
    ['arrays of tables', 'a.toml', '[[bin]]\nname = "a"\nv = 1\n', '[[bin]]\nname = "a"\nv = 1\nw = 1\n[bin.x]\nk = 1\n', '[[bin]]\nname = "a"\nv = 2\n\n[[bin]]\nname = "b"\n', '[[bin]]\nname = "a"\nv = 2\nw = 1\n[bin.x]\nk = 1\n\n[[bin]]\nname = "b"\n'],
  ])
})

describe('INI', () => {
  // biome-ignore format: one case a line
  merges([
    ['sections and keys', '.editorconfig', 'root = true\n[*]\na = 1\n', 'root = true\n[*]\na=1\n\n[*.md]\na = 3\n', 'root = true\n[*]\na = 2\n; why\nb = 1\n', 'root = true\n[*]\na=2\n; why\nb = 1\n\n[*.md]\na = 3\n'],
    ['continuation lines', 'tox.ini', '[t]\ndeps =\n    a==1\n    b==1\n', '[t]\ndeps =\n    a==2\n    b==1\n', '[t]\ndeps =\n    a==1\n    b==2\nc: d\n', '[t]\ndeps =\n    a==2\n    b==2\nc: d\n'],
    ['a value on its own line', 'setup.cfg', '[t]\n', '[t]\na = x\n', '[t]\na =\n  x\n', '[t]\na = x\n'],
    ['keys with colons', '.npmrc', 'a=1\n', 'a=1\n@x:registry=u\n', 'a=1\n@x:other=v\n', 'a=1\n@x:registry=u\n@x:other=v\n'],
  ])
})

describe('files of names', () => {
  // biome-ignore format: one case a line
  merges([
    ['env with export and quotes', '.env.example', 'A=1\nB=1\n', 'export A=1\nB="x\ny" # mine\n', 'A=2\nB=1\nC=\n', 'export A=2\nB="x\ny" # mine\nC=\n'],
    ['requirements', 'requirements/dev.txt', '-r base.txt\nFoo_Bar[x]==1\n', '-r base.txt\n-e .\nfoo-bar[x]==1  # mine\n', '-r base.txt\nFoo_Bar[x]==2\nbaz\n', '-r base.txt\n-e .\nfoo-bar[x]==2  # mine\nbaz\n'],
    ['requirements with markers', 'requirements.txt', 'a==1; os_name=="nt"\na==1; os_name!="nt"\n', 'a==2; os_name=="nt"\na==1; os_name!="nt"\n', 'a==1; os_name=="nt"\na==3; os_name!="nt"\n', 'a==2; os_name=="nt"\na==3; os_name!="nt"\n'],
    ["pip-compile's comments", 'requirements.txt', 'a==1\n    # via x\n', 'a==1\n    # via x\nb==1\n    # via y\n', 'a==1\n    # via x\nc==1\n    # via z\n', 'a==1\n    # via x\nb==1\n    # via y\nc==1\n    # via z\n'],
    ['both append to an ignore file', '.gitignore', 'dist\n', 'dist\nmine\nboth\n', 'dist\nboth\ntheirs\n', 'dist\nmine\nboth\ntheirs\n'],
    ['both append after an exception', '.dockerignore', '*.log\n!a.log\n', '*.log\n!a.log\nmine\n', '*.log\n!a.log\ntheirs\n', '*.log\n!a.log\nmine\ntheirs\n'],
  ])
  // biome-ignore format: one case a line
  clashes([
    ['one env key with two values', '.env.example', 'A=1\n', 'A=1\nP=1\n', 'A=1\nP=2\nQ=1\n', `A=1\n${conflict('P=1\n', 'P=2\n')}Q=1\n`],
    ['one package with two versions', 'requirements.txt', 'a\nb\n', 'x==1\na\nb\n', 'a\nb\nX==2\n', `${conflict('x==1\n', 'X==2\n')}a\nb\n`],
    ['two replacements of a pattern', '.gitignore', 'a\nbuild\n', 'a\n/build\n', 'a\nbuild/\n', `a\n${conflict('/build\n', 'build/\n')}`],
    ['a pattern and an exception at one point', '.gitignore', 'a\n', 'a\n!keep.log\n', 'a\n*.log\n', `a\n${conflict('!keep.log\n', '*.log\n')}`],
  ])
})

describe('a YAML list of settings', () => {
  const env = (...pairs) => `env:\n${pairs.map((pair) => `  - ${pair}\n`).join('')}`
  const named = (...pairs) => env(...pairs.map((pair) => pair.replace(/(.*)=/, 'name: $1\n    value: ')))
  // biome-ignore format: one case a line
  merges([
    ['two new last ones', 'a.yml', env('A=1'), env('A=1', 'M=1'), env('A=1', 'G=1'), env('A=1', 'M=1', 'G=1')],
    ['by name and value', 'a.yml', named('A=1'), named('A=1', 'M=2'), named('A=1', 'G=3'), named('A=1', 'M=2', 'G=3')],
    ['the same one in two places', 'a.yml', env('A=1', 'B=1'), env('X=1', 'A=1', 'B=1'), env('A=1', 'B=1', 'X=1'), env('X=1', 'A=1', 'B=1')],
  ])
  // biome-ignore format: one case a line
  clashes([
    ['one name with two values', 'a.yml', env('A=1', 'B=1'), env('X=0', 'A=1', 'B=1'), env('A=1', 'B=1', 'X=1'), `env:\n${conflict('  - X=0\n', '  - X=1\n')}  - A=1\n  - B=1\n`],
    ['one name with two values below it', 'a.yml', named('A=1'), named('X=0', 'A=1'), named('A=1', 'X=1'), `env:\n  - name: X\n${conflict('    value: 0\n', '    value: 1\n')}  - name: A\n    value: 1\n`],
  ])
})

describe('spellings and repeats that have a meaning', () => {
  // biome-ignore format: one case a line
  merges([
    ['export', '.env', 'A=1\nB=2\n', 'A=7\nB=2\n', 'export A=1\nexport B=2\n', 'export A=7\nexport B=2\n'],
  ])
  clashes([
    [
      'no against "no"',
      'a.yml',
      'a: 1\n',
      'a: 1\nc: no\n',
      'a: 1\nc: "no"\n',
      `a: 1\n${conflict('c: no\n', 'c: "no"\n')}`,
    ],
  ])
})

test('a key that is meant to repeat is not doubled', async () => {
  const ini = (above, below) => `[a]\n${above}ext=a\nq=1\nr=1\n${below}`
  expect(await merge('php.ini', ini('', ''), ini('ext=b\n', ''), ini('', 'ext=c\n'))).toMatchObject({
    text: ini('ext=b\n', 'ext=c\n'),
    hasConflicts: false,
  })
})
