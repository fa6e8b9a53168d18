import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { applyEdits, replaceEdit } from '../../src/edit/apply-edits.js'
import { generate } from '../../src/index.js'
import { generated, group, read, write } from '../support/index.js'
import { edited, refused } from './editing.js'

const node = (inject, content) => `{$inject: {${inject}}, $content: ${JSON.stringify(content)}}`
const edits = (...nodes) => `{$edits: [${nodes.join(', ')}]}`
const crlf = (text) => text.replaceAll('\n', '\r\n')

/** Rows of a title, the file before, `$inject`, the content, the file after, and its name. Each is tried with CRLF too. */
function injects(rows) {
  test.each(rows)('%s', async (_, before, inject, content, after, file = 'f') => {
    expect(await edited(before, node(inject, content), file)).toBe(after)
    if (before.includes('\n')) expect(await edited(crlf(before), node(inject, content), file)).toBe(crlf(after))
  })
}

describe('lines', () => {
  // biome-ignore format: one case a line
  injects([
    ['the last match of a regex', 'import a\nimport b\n\nrun()\n', 'after: "^import ", regex: true, last: true', 'import c', 'import a\nimport b\nimport c\n\nrun()\n'],
    ['the last of a text', 'a {\n}\nb {\n}\n', 'before: "}", last: true', '  x', 'a {\n}\nb {\n  x\n}\n'],
    ['a regex over two lines', 'a\nb\nc\n', 'after: "a\\\\nb\\\\n", regex: true', 'x', 'a\nb\nx\nc\n'],
    ['a regex that starts on a blank line', 'a\n\n  b\n', 'before: "^\\\\s*b$", regex: true', 'x', 'a\n\nx\n  b\n'],
    ['a regex that is only the end', 'a\n', 'after: "(?![\\\\s\\\\S])", regex: true', 'x', 'a\nx\n'],
    ["the marker's indentation", 'def f():\n\t# here\n', 'after: "# here", indent: true', 'if x:\n\n  y()', 'def f():\n\t# here\n\tif x:\n\n\t  y()\n'],
    ['the start of a script', '#!/bin/sh\nls\n', 'at: start', 'set -e', '#!/bin/sh\nset -e\nls\n'],
    ['the start of XML', '<?xml version="1.0"?>\n<a/>\n', 'at: start', '<!-- c -->', '<?xml version="1.0"?>\n<!-- c -->\n<a/>\n'],
    ['the start of Rust', '#![no_std]\n', 'at: start', '// c', '// c\n#![no_std]\n'],
    ['unless', 'import {M} from "./m";\n', 'at: start, unless: ./m', "import { M } from './m'", 'import {M} from "./m";\n'],
    ['unless, with no marker left', 'done\n', 'after: gone, unless: done', 'x', 'done\n'],
    ['a regex for a blank line that only the end is', 'a\nb\n', 'after: "^$", regex: true', 'x', 'a\nb\nx\n'],
    ['after an import of many lines', "import {\n  b,\n} from 'b'\nrun()\n", 'after: "^import ", regex: true, last: true', 'import c', "import {\n  b,\n} from 'b'\nimport c\nrun()\n"],
    ['lines that a formatter has had', 'a\nuse("m", {\n  k: 1,\n});\n', 'after: a', "use( 'm', {k: 1} )", 'a\nuse("m", {\n  k: 1,\n});\n', 'f.ts'],
    ['sorted past an attribute', 'mod a;\n#[cfg(test)]\nmod z;\n', 'after: "^mod ", regex: true, last: true, sorted: true', 'mod y;', 'mod a;\nmod y;\n#[cfg(test)]\nmod z;\n'],
    ['sorted with a decorator', '# r\n@get(1)\ndef a():\n  pass\n@get(2)\ndef c():\n  pass\n', 'after: "# r", sorted: true', '@get(3)\ndef b():\n  pass', '# r\n@get(1)\ndef a():\n  pass\n@get(3)\ndef b():\n  pass\n@get(2)\ndef c():\n  pass\n'],
    ['sorted', '# mods\nmod ant\nmod dog\n\nmain\n', 'after: "# mods", sorted: true', 'mod cat', '# mods\nmod ant\nmod cat\nmod dog\n\nmain\n'],
    ['sorted last, above other code', '# mods\nmod ant\nfn main\nuse x\n', 'after: "# mods", sorted: true', 'mod yak', '# mods\nmod ant\nmod yak\nfn main\nuse x\n'],
    ['sorted above a marker', 'xs = [\n  a,\n  // why\n  c,\n]\n', 'before: "]", sorted: true', '  B,', 'xs = [\n  a,\n  B,\n  // why\n  c,\n]\n'],
    ['sorted by character codes', 'A\nZ\nb\n', 'at: end, sorted: true', 'M', 'A\nM\nZ\nb\n'],
    ['sorted with numbers', 'v2\nv10\n', 'at: start, sorted: true', 'v9', 'v2\nv9\nv10\n'],
    ['sorted blocks', 'x:\n  a:\n    z: 1\n  c:\n    a: 1\ny:\n', 'after: "x:", sorted: true', '  b:\n    k: 1', 'x:\n  a:\n    z: 1\n  b:\n    k: 1\n  c:\n    a: 1\ny:\n'],
    ['sorted among the matches', '// top\nimport b\nimport c\nrun\n', 'after: "^import ", regex: true, last: true, sorted: true', 'import a', '// top\nimport a\nimport b\nimport c\nrun\n'],
  ])

  test('a value in a regex is text', async () => {
    write({ 'out/f': 'abc\na.c\n' })
    const spec = 'vars: {v: }\ntree: {f: {$inject: {after: "^${v}$", regex: true}, $content: x}}'
    expect(await generated(spec, { v: 'a.c' })).toEqual({ f: 'abc\na.c\nx\n' })
  })
})

describe('lines do not count as already there', () => {
  // biome-ignore format: one case a line
  injects([
    ['in an earlier block', 'a: [\n  M,\n],\nb: [\n  // b\n],\n', 'before: "// b"', '  M,', 'a: [\n  M,\n],\nb: [\n  M,\n  // b\n],\n'],
    ['in a later block', 'a: [\n],\nb: [\n  M,\n],\n', 'after: "a: ["', '  M,', 'a: [\n  M,\n],\nb: [\n  M,\n],\n'],
    ['in a later block, for content with no indentation', 'a: [\n  // a\n],\nb: [\n  M,\n],\n', 'after: "// a"', 'M,', 'a: [\n  // a\nM,\n],\nb: [\n  M,\n],\n'],
    ['under another key', 'a:\nb:\n  - m\n', 'after: "a:"', '  - m', 'a:\n  - m\nb:\n  - m\n'],
    ['in another function', 'def a():\n    m()\ndef b():\n    # b\n', 'before: "# b", indent: true', 'm()', 'def a():\n    m()\ndef b():\n    m()\n    # b\n'],
    ['in another section', '[a]\n\n[b]\nm = 1\n', 'after: "[a]"', 'm = 1', '[a]\nm = 1\n\n[b]\nm = 1\n'],
    ['in a comment', 'l = [\n  /*\n  M,\n  */\n]\n', 'after: "l = ["', '  M,', 'l = [\n  M,\n  /*\n  M,\n  */\n]\n', 'f.ts'],
    ['in a docstring', '"""\nimport m\n"""\n', 'at: end', 'import m', '"""\nimport m\n"""\nimport m\n', 'f.py'],
    ['deeper in a list', 'l = [\n  f([\n    M,\n  ]),\n]\n', 'after: "l = ["', '  M,', 'l = [\n  M,\n  f([\n    M,\n  ]),\n]\n', 'f.ts'],
    ['in another chain of calls', 'f {\n  a\n    .x()\n  b\n    .m()\n}\n', 'after: ".x()"', '    .m()', 'f {\n  a\n    .x()\n    .m()\n  b\n    .m()\n}\n', 'f.ts'],
    ['in another case', 'switch {\ncase a:\ncase b:\n\tm()\n}\n', 'after: "case a:"', '\tm()', 'switch {\ncase a:\n\tm()\ncase b:\n\tm()\n}\n', 'f.go'],
    ['under a label with a comment', 'switch {\ncase a:\ndefault: // x\n\tm()\n}\n', 'after: "case a:"', '\tm()', 'switch {\ncase a:\n\tm()\ndefault: // x\n\tm()\n}\n', 'f.go'],
    ['deeper, below a kept marker', '# M\ndef f():\n  import a\n', 'replace: "# M\\n"', '# M\nimport a\n', '# M\nimport a\ndef f():\n  import a\n', 'f.py'],
    ['under another heading', '## A\n## B\n- m\n', 'after: "## A"', '- m', '## A\n- m\n## B\n- m\n', 'f.md'],
  ])

  test.each([
    ['before', '# a\n# b\n', 'M\n# a\nM\n# b\n'],
    ['after', '# a\n# b\n', '# a\nM\n# b\nM\n'],
  ])('beyond another marker of the run (%s)', async (side, before, after) => {
    const [a, b] = ['a', 'b'].map((name) => node(`${side}: "# ${name}"`, 'M'))
    expect([await edited(before, edits(a, b)), await edited(before, edits(b, a))]).toEqual([after, after])
  })

  test('at the end, if the run has put them at a marker', async () => {
    expect(await edited('# a\n', edits(node('before: "# a"', 'M'), node('at: end', 'M')))).toBe('M\n# a\nM\n')
  })
})

describe('lines that are already there', () => {
  const spec =
    'vars: {xs: {type: list}}\ntree: {f: {$each: x in xs, $inject: {after: "# here"}, $content: "go({\\n  ${x}\\n})"}}'
  const run = async (...xs) => (await generate(group(spec), { dir: 'out', values: { xs } })).warnings

  test('are reported with their line if they are further off, and found though they are indented less', async () => {
    write({ 'out/f': 'main {\n  # here\n}\n' })
    expect([await run('a', 'b'), await run('a', 'b'), await run('c')]).toEqual([[], [], []])
    const before = read('out/f')
    expect([await run('b'), read('out/f')]).toEqual([
      [expect.stringMatching(/^f already has "go\(\{ …" on line 9/)],
      before,
    ])
  })

  // biome-ignore format: one case a line
  test.each([
    ['past badly indented lines', 'f() {\n  make()\nif (b) {\n  b()\n}\n  a()\n}\n', 'after: "make()"', '  a()'],
    ['above a badly indented line', 'f() {\n  a()\nb()\n  return\n}\n', 'before: return', '  a()'],
    ['past a bracket in JSX', 'r = [\n  // r\n  { e: <p>Gone :(</p> },\n  a,\n]\n', 'after: "// r"', '  a,'],
    ['past a pattern in JSX', 'r = [\n  // r\n  { e: <p>/api/* x</p> },\n  a,\n  { e: 1 /* y */ },\n]\n', 'after: "// r"', '  a,'],
    ['in a branch of the block', 'f() {\n  if (x) {\n    a()\n  }\n}\n', 'after: "f() {"', '  a()'],
    ["in the marker's own comment", '/*\n uses:\n b\n a\n*/\n', 'after: "uses:"', ' a'],
    ['above a marker with its line end', 'a()\nb()\n// M\n', 'replace: "// M\\n"', 'a()\n// M\n'],
    ['above a regex with its line end', 'a()\nb()\n// M\n', 'replace: "// .+\\n", regex: true', 'a()\n// M\n'],
    ['below a marker with its line end', '// M\nb()\na()\n', 'replace: "// M\\n"', '// M\na()\n'],
  ])('count %s', async (_, text, inject, content) => {
    expect(await edited(text, node(inject, content), 'f.ts')).toBe(text)
    expect(await edited(crlf(text), node(inject, content), 'f.ts')).toBe(crlf(text))
  })

  test('count though a later edit has become the last match', async () => {
    const [call, line] = ['use(b)', 'import b'].map((content) =>
      node('after: "^import ", regex: true, last: true', content),
    )
    expect(await edited('import a\n', edits(call, line))).toBe('import a\nuse(b)\nimport b\n')
  })

  test('that are blank do not draw the next edit away from its marker', async () => {
    expect(await edited('[\n  a,\n\n]\n', edits(node('after: "["', '\n'), node('after: "["', '  b,')))).toBe(
      '[\n  b,\n  a,\n\n]\n',
    )
  })

  test('count though a later edit of the run has added to them', async () => {
    const both = edits(node('at: end', 'xs = [\n]'), node('into: "xs = ["', 'a'))
    expect(await edited('top\n', both)).toBe('top\nxs = [\n  a\n]\n')
  })
})

describe('replace', () => {
  // biome-ignore format: one case a line
  injects([
    ['a text', 'a\n  debug = false\nb\n', 'replace: "debug = false"', 'debug = true # $1 $&\n', 'a\n  debug = true # $1 $&\nb\n'],
    ['with content that holds the marker', 'x // m\n', 'replace: "// m"', 'a\n// m', 'x a\n// m\n'],
    ['a regex that matches its own result', 'v = 1\n', 'replace: "^v = .*$", regex: true', 'v = 2', 'v = 2\n'],
    ['a longer value than the content', 'v = 21\n', 'replace: "^v = .*$", regex: true', 'v = 2', 'v = 2\n'],
    ['the first of two', 'a: old\nb: old\n', 'replace: old', 'new', 'a: new\nb: old\n'],
    ['the last of two', 'old(1)\nx = old\n', 'replace: old, last: true', 'new', 'old(1)\nx = new\n'],
    ['though the content is mentioned', '# on is best\nx = off\n', 'replace: off', 'on', '# on is best\nx = on\n'],
    ['a value that another key has', 'TZ = True\nDEBUG = False\n', 'replace: "(?<=^DEBUG = )False", regex: true', 'True', 'TZ = True\nDEBUG = True\n'],
    ['below a longer name', 'MY_DEBUG = True\nDEBUG = False\n', 'replace: "DEBUG = False"', 'DEBUG = True', 'MY_DEBUG = True\nDEBUG = True\n'],
    ['inside a word', 'class _N_s {}\n', 'replace: _N_', 'mail', 'class mails {}\n'],
    ['with nothing', 'a\ngone\nb\n', 'replace: "gone\\n"', '', 'a\nb\n'],
    ['with indentation', 'a:\n  TODO\n', 'replace: TODO, indent: true', 'b: 1\nc: 2\n', 'a:\n  b: 1\n  c: 2\n'],
  ])

  test('several times at a marker that each keeps', async () => {
    const twice = (wrap) => edits(...['a', 'b'].map((name) => node('replace: "/*R*/"', wrap(name))))
    expect(
      await edited(
        '/*R*/\n',
        twice((name) => `r(${name})\n/*R*/`),
      ),
    ).toBe('r(a)\nr(b)\n/*R*/\n')
    expect(
      await edited(
        'b, x\n[/*R*/]\n',
        twice((name) => `${name}, /*R*/`),
      ),
    ).toBe('b, x\n[a, b, /*R*/]\n')
  })

  test.each(['^port=.*', '^port=.*\n'])('with a new value that matches %j as the old one did', (marker) => {
    const edit = (port) => ({
      kind: 'inject',
      where: 'replace',
      regex: true,
      marker,
      content: `# ours\nport=${port}\n`,
      spared: [],
    })
    expect(replaceEdit(applyEdits('port=80\n', [edit(81)], 'f'), edit(81), edit(90), 'f').toString()).toBe(
      '# ours\nport=90\n',
    )
  })

  test('two markers with one content', async () => {
    expect(await edited('a: _A\nb: _B\n', edits(node('replace: _A', 'M'), node('replace: _B', 'M')))).toBe(
      'a: M\nb: M\n',
    )
  })
})

describe('into', () => {
  // biome-ignore format: one case a line
  injects([
    ['one line', "xs: [A, f([1], ']'), \"M\" /* ], M */],\n", 'into: "xs: ["', 'M', "xs: [A, f([1], ']'), \"M\", /* ], M */ M],\n"],
    ['braces', "import { A } from './a'\n", 'into: "import {"', 'M', "import { A, M } from './a'\n"],
    ['no spaces', 'f(a,b)', 'into: f', 'c', 'f(a,b,c)'],
    ['a last comma', 'xs = (a,)', 'into: "xs = ("', 'b,', 'xs = (a, b,)'],
    ['many lines', 'xs: [\n  A, // first\n],\n', 'into: "xs: ["', 'M', 'xs: [\n  A, // first\n  M,\n],\n'],
    ['many lines without a last comma', "xs = [\n\t'a'  # it's ]\n]\n", 'into: "xs = ["', "'b'", "xs = [\n\t'a',  # it's ]\n\t'b'\n]\n", 'f.py'],
    ['aligned items', 'xs = [a,\n      b]\n', 'into: "xs ="', 'c', 'xs = [a,\n      b,\n      c]\n'],
    ['an empty list', 'xs: [],\n', 'into: "xs: ["', 'M', 'xs: [M],\n'],
    ['a marker that is the whole empty list', 'xs: [A]\n', 'into: "xs: "', 'M', 'xs: [A, M]\n'],
    ['empty braces', 'export {}\n', 'into: "export {"', 'M', 'export { M }\n', 'f.ts'],
    ['an empty list of many lines', 'a = {\n    xs: [\n    ],\n}\n', 'into: "xs: ["', 'M', 'a = {\n    xs: [\n        M,\n    ],\n}\n'],
    ['an item of many lines', 'xs = [\n  { a: 1 },\n]\n', 'into: "xs = ["', '{\n  b: 2,\n}\n', 'xs = [\n  { a: 1 },\n  {\n    b: 2,\n  },\n]\n'],
    ['an item that a formatter has had', 'xs = [\n  {\n    p: "a",\n  },\n]\n', 'into: "xs = ["', "{p: 'a'}", 'xs = [\n  {\n    p: "a",\n  },\n]\n'],
    ['an item that is only part of another', 'xs = [MailBox, f(Mail), [Mail]]', 'into: "xs = ["', 'Mail', 'xs = [MailBox, f(Mail), [Mail], Mail]'],
    ['two items, of which one is there', 'xs = [b]', 'into: "xs = ["', 'a, b', 'xs = [b, a]'],
    ['a marker in a comment first', '// xs: [old]\nxs: [A]\n', 'into: "xs: ["', 'M', '// xs: [old]\nxs: [A, M]\n'],
    ['regexes, templates and types', 'xs = [/[(,]/, `]${a}`, new Map<A, Z>()]', 'into: "xs = [", sorted: true', 'p', 'xs = [/[(,]/, `]${a}`, new Map<A, Z>(), p]', 'f.ts'],
    ['addresses', 'xs: [http://a/#b, c]\n', 'into: "xs: ["', 'd', 'xs: [http://a/#b, c, d]\n', 'f.yml'],
    ['lifetimes', "fn f(a: &'a [u8], b: &'a str) {}", 'into: "fn f("', 'c: u8', "fn f(a: &'a [u8], b: &'a str, c: u8) {}", 'f.rs'],
    ["Go's imports", 'import (\n\t"fmt"\n)\n', 'into: "import ("', '"os"', 'import (\n\t"fmt"\n\t"os"\n)\n', 'f.go'],
    ['members with semicolons', 'type A = {\n  a: 1;\n}\n', 'into: "type A = {"', 'b: 2;', 'type A = {\n  a: 1;\n  b: 2;\n}\n'],
    ['spaces', 'xs=(a b)\n', 'into: "xs=("', 'c', 'xs=(a b c)\n', 'f.sh'],
    ['an enum with methods', 'enum E { A, B; f() {} }', 'into: "enum E {"', 'C', 'enum E { A, B, C; f() {} }'],
    ['leading commas', 'xs =\n  [ a\n  , b\n  ]\n', 'into: "xs ="', 'c', 'xs =\n  [ a\n  , b\n  , c\n  ]\n'],
    ['past a type', 'const ps: P<T>[] = [A]\n', 'into: "const ps"', 'B', 'const ps: P<T>[] = [A, B]\n', 'f.ts'],
    ["past Go's type", 'var hs = []H{\n\ta,\n}\n', 'into: "var hs ="', 'b', 'var hs = []H{\n\ta,\n\tb,\n}\n', 'f.go'],
    ["Go's fields", 'type T struct {\n\tA, B int\n}\n', 'into: "struct {"', 'C int', 'type T struct {\n\tA, B int\n\tC int\n}\n', 'f.go'],
    ["Go's modules", 'require (\n\ta v1\n)\n', 'into: require', 'b v2', 'require (\n\ta v1\n\tb v2\n)\n', 'go.mod'],
    ['a block of one line', 'deps {\n    use("a")\n}\n', 'into: deps', 'use("b")', 'deps {\n    use("a")\n    use("b")\n}\n', 'f.gradle'],
    ['an enum of one', 'enum C {\n  RED;\n\n  int x() {}\n}\n', 'into: "enum C"', 'BLUE', 'enum C {\n  RED,\n  BLUE;\n\n  int x() {}\n}\n'],
    ["PHP's comments", '[\n  A #old\n]\n', 'into: "["', 'B', '[\n  A, #old\n  B\n]\n', 'f.php'],
    ['an empty tuple', 'T = ()\n', 'into: "T = ("', '"x"', 'T = ("x",)\n', 'f.py'],
    ["Ruby's words", 'xs = %w[a b]\n', 'into: "xs ="', 'c', 'xs = %w[a b c]\n', 'f.rb'],
    ['a template in a template, and a regex after an arrow', 'xs = [`a${f(`]`)}`, s => /\\)/.test(s)]', 'into: "xs = ["', 'b', 'xs = [`a${f(`]`)}`, s => /\\)/.test(s), b]', 'f.ts'],
    ['sorted on one line', 'import { A, Z }', 'into: "{", sorted: true', 'M', 'import { A, M, Z }'],
    ['sorted on many', 'xs = [\n  a, // one\n  // why\n  z\n]\n', 'into: "[", sorted: true', 'm', 'xs = [\n  a, // one\n  m,\n  // why\n  z\n]\n'],
    ['a regex, and its last match', 'xs : [a]\nxs: [b]\n', 'into: "xs\\\\s*:\\\\s*\\\\[", regex: true, last: true', 'c', 'xs : [a]\nxs: [b, c]\n'],
  ])

  test('gives a list that JavaScript reads with just that item more, and taking it out gives the text back', () => {
    const item = fc.constantFrom('1', "']'", '"a,b"', '[2, [3]]', '{ k: "}" }', '`(`', '/* ] */ 4', '(5, 6)')
    const between = fc.constantFrom(', ', ',', ',\n  ', ', // ],\n  ')
    const ends = fc.constantFrom(['', ''], [' ', ' '], ['\n  ', '\n'], ['\n  ', ',\n'], ['\n  ', ' // [\n'])
    fc.assert(
      fc.property(fc.array(item, { minLength: 1, maxLength: 4 }), between, ends, (items, comma, [open, close]) => {
        const text = `xs = [${open}${items.join(comma)}${close}]`
        const edit = { kind: 'inject', where: 'into', marker: 'xs = [', content: '"new"', spared: [] }
        const once = applyEdits(text, [edit], 'f.js')
        const evaluate = (code) => new Function(`let xs; return ${code}`)()
        expect(evaluate(once)).toEqual([...evaluate(text), 'new'])
        expect([applyEdits(once, [edit], 'f.js'), replaceEdit(once, edit, undefined, 'f.js').toString()]).toEqual([
          once,
          text,
        ])
      }),
      { numRuns: fc.readConfigureGlobal().numRuns * 5 },
    )
  })
})

describe('$edits', () => {
  test('each has its own $if and $each, and may merge', async () => {
    write({ 'out/f.json': '{ "xs": [] }\n' })
    const spec = `vars: {names: {default: [a, b]}}
tree:
  f.json:
    $edits:
      - { $each: name in names, $if: name !== 'a', $inject: { into: '"xs": [' }, $content: '"\${name}"' }
      - { $if: false, $inject: { after: gone }, $content: x }
      - { $merge: json, $content: { n: 1 } }
  none: { $edits: [{ $if: false, $inject: { at: end }, $content: x }] }
`
    expect(await generated(spec)).toEqual({ 'f.json': '{ "xs": ["b"], "n": 1 }\n' })
  })

  test('edits the file that the node makes, or the one that is kept in its place', async () => {
    const spec = `tree: {f: {$content: "xs = []", $exists: keep, $edits: [${node('into: "["', 'a')}]}}`
    expect(await generated(spec)).toEqual({ f: 'xs = [a]' })
    write({ 'out/f': 'xs = [mine]' })
    expect(await generated(spec)).toEqual({ f: 'xs = [mine, a]' })
  })
})

// biome-ignore format: one case a line
test.each([
  ['a\nxs = [b,\n', node('into: "xs = ["', 'c'), /\[ is never closed/, 'f', 2],
  ['xs = [\n  f(b],\n]', node('into: "xs = ["', 'c'), /\( is closed by a \]/, 'f', 2],
  ['xs = 1\nys = []', node('into: "xs ="', 'c'), /opens no list/, 'spec.yml', 3],
  ['// xs = []', node('into: "xs = ["', 'c'), /opens no list/, 'spec.yml', 3],
  ['xs = []', node('into: "["', 'f(c'), /is no item/, 'spec.yml', 3],
  ['xs = []', node('into: "["', 'c // why'), /has a comment/, 'spec.yml', 3],
  ['a', node('after: "^b", regex: true', 'c'), /nothing that matches the regex "\^b"/, 'spec.yml', 3],
  ['a', node('after: "(a", regex: true', 'c'), /Unterminated group/, 'spec.yml', 3],
  [`${'a'.repeat(60)}!`, node('after: "^(a+)+$", regex: true', 'c'), /time limit/, 'spec.yml', 3],
  ['admin: 80', node('replace: "(?<=^port: )[0-9]+", regex: true', '80'), /nothing that matches/, 'spec.yml', 3],
  ['a', node('replace: b', 'c'), /no line with the marker "b"/, 'spec.yml', 3],
  ['f(x)\ny = x', node('replace: x', 'c'), /second run .* lines 1 and 2/, 'spec.yml', 3],
  ['a', node('after: a, into: a', 'c'), /exactly one of/, 'spec.yml', 3],
  ['a', node('at: end, last: true', 'c'), /last does not go with at/, 'spec.yml', 3],
  ['a', '{$edits: [{$content: c}]}', /needs \$inject or \$merge/, 'spec.yml', 3],
])('%j with %s is refused at its place', async (before, given, message, file, line) => {
  expect(await refused(before, given)).toMatchObject({ message: expect.stringMatching(message), file: expect.stringMatching(`${file}$`), line })
})
