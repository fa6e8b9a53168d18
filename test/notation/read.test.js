import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { formatTree, parseTree, TplError } from '../../src/index.js'
import { NOTATIONS } from '../../src/notation/tree.js'
import { failure } from '../support/index.js'
import { flatten, paths } from '../support/trees.js'

describe('one tree in many hands', () => {
  test.each([
    ['diagram', 'app/\n├── lib/\n│   └── a.js\n└── b.md'],
    ['diagram', 'app\n├─┬ lib\n│ ╰─ a.js\n╰─ b.md\n\n1 directory, 2 files'],
    [
      'diagram',
      '$ tree -p app\n[drwxr-xr-x]  app\n|-- [drwxr-xr-x]  lib\n|   `-- [-rw-r--r--]  a.js\n`-- [-rw-r--r--]  b.md',
    ],
    ['diagram', 'app\n├── app/lib\n│\u00a0\u00a0 └── app/lib/a.js\n└── app/b.md'],
    ['diagram', '📦app\n ┣ 📂lib\n ┃ ┗ 📜a.js\n ┗ 📜b.md'],
    [
      'diagram',
      'Folder PATH listing\r\nVolume serial number is 1234-ABCD\r\nC:\\WORK\\app\r\n+---lib\r\n|       a.js\r\n|\r\n    b.md\r\n',
    ],
    ['diagram', 'app\n|____lib\n| |____a.js\n|____b.md'],
    ['diagram', 'app\n|-- lib\n|---- a.js\n|-- b.md'],
    [
      'diagram',
      ' app/\n ├── lib/    <- code, which goes\n │   │          on here\n │   ├── a.js entry point\n │   └── ...\n  └── b.md (docs)',
    ],
    ['diagram', ' * app/\n * ├── lib/\n * │   └── a.js\n * └── b.md'],
    ['diagram', '\x1b[01;34mapp\x1b[0m\n├── lib 源代码\n│   └── a.js：入口\n└── b.md// notes'],
    ['diagram', '|--app\n  |--lib\n    |--a.js\n   ...\n  |--b.md\n  |--[your files here]'],
    ['diagram', '|- app\n |- lib（代码）\n  |- a.js\n |- b.md'],
    ['diagram', 'app\n├─lib\n│      a.js\n│  b.md'],
    ['indent', '- :file_folder: app\n  - :file_folder: lib\n    - :scroll: a.js\n  - b.md'],
    ['indent', 'app/\n\tlib/\n\t\ta.js\n\tb.md'],
    ['indent', '\ufeff    app\r      lib\r        a.js\r      b.md'],
    ['indent', '* `app/`: the root\n  * **lib**\n    * [a.js](lib/a.js) - code\n  * b.md'],
    ['indent', '/app\n  /lib\n    /a.js\n  /b.md'],
    ['paths', '.\n./app\n./app/lib\n./app/lib/a.js\n./app/b.md'],
    ['paths', 'app\\lib\\a.js\napp\\b.md'],
    ['json', '{"app": {"lib": {"a.js": null}, "b.md": ""}}'],
    ['json', '{"app/lib/a.js": true, "app/gone": false, "app/b.md": true}'],
    ['json', '["app/lib/a.js", "app/b.md"]'],
    ['json', '[["app", "lib", "a.js"], ["app", "b.md"]]'],
    [
      'json',
      '[{"type":"directory","name":"app","contents":[{"type":"directory","name":"lib","contents":[{"type":"file","name":"a.js"}]},{"type":"file","name":"b.md"}]},{"type":"report"}]',
    ],
    ['json', '// a layout\n{"app": ["lib/a.js", "b.md"]}'],
    ['oneline', 'app > lib > a.js | b.md'],
    ['oneline', 'app>d(lib) f(b.md) | lib > "a.js"'],
    ['shorthand', '/app\n    +lib # code\n        a.js\n    b.md'],
    ['dirtt', '<dirtt basename="app"><file basename="lib/a.js"/><file basename="b.md"/></dirtt>'],
    ['spec', 'tree:\n  app:\n    lib/a.js:\n    b.md:\n'],
  ])('%s: %j', async (notation, text) => {
    const tree = await parseTree(text)
    expect([tree.notation, flatten(tree.children)]).toEqual([
      notation,
      ['app/', 'app/lib/', 'app/lib/a.js', 'app/b.md'],
    ])
  })
})

describe('names', () => {
  test.each([
    '01 - Intro.mp4',
    'Some Band - Some Song.mp3',
    'report (2).pdf',
    'c#.md',
    '[...slug].tsx',
    '+page.svelte',
    '$id.tsx',
    '-x.txt',
    '__init__.py',
    'my notes.txt',
    '日本 語.txt',
  ])('%s is kept whole', async (name) => {
    expect(await paths(`.\n├── ${name}\n└── etc/`)).toEqual([name, 'etc/'])
  })

  test('an arrow to a path is a link, and one to words a comment', async () => {
    expect(await paths('.\n├── now -> v2/ # live\n├── a.js -> the entry point\n└── b.js   -> helpers')).toEqual([
      'now->v2/',
      'a.js',
      'b.js',
    ])
  })

  test('paths from programs keep their odd names', async () => {
    expect(await paths('a/x - y (z).txt\n"a/\\303\\251.txt"')).toEqual(['a/', 'a/x - y (z).txt', 'a/é.txt'])
  })
})

describe('file or folder', () => {
  const text = 'top\n├── Makefile\n├── v1.0\n├── .github\n├── docs\n├── .npmrc\n└── thing'

  test('the name decides, and only real guesses are reported and overridden', async () => {
    const { children, notes } = await parseTree(text)
    expect(flatten(children[0].children)).toEqual(['Makefile', 'v1.0/', '.github/', 'docs/', '.npmrc', 'thing/'])
    expect(notes).toEqual([{ kind: 'guessed', line: 7, message: 'took "thing" for a folder' }])
    expect((await paths(text, { leaves: 'file', stripRoot: true })).slice(3)).toEqual(['docs/', '.npmrc', 'thing'])
  })

  test('where inner folders have slashes, a leaf is a file unless its name says otherwise', async () => {
    expect(await paths('top/\n  a/\n  notes1')).toEqual(['top/', 'top/a/', 'top/notes1'])
    expect(await paths('top/\n  docs')).toEqual(['top/', 'top/docs/'])
  })
})

describe('Markdown', () => {
  const text =
    '# Tool\n\nIt is a tool that does things.\n\n- fast\n- small\n\n```sh\nnpm install tool\ncd tool/\n```\n\n| a | b |\n|---|---|\n\n```\napp/\n└── a.js\n```\n\nThe tests are laid out like this:\n\n- app/\n  - test/\n'

  test('the first tree is taken, with a word about the rest', async () => {
    const warnings = []
    expect(await paths(text, { onWarning: (warning) => warnings.push(warning) })).toEqual(['app/', 'app/a.js'])
    expect(warnings).toEqual([expect.stringContaining('first of 2 trees')])
    expect(await paths(text, { allTrees: true })).toEqual(['app/', 'app/a.js', 'app/test/'])
  })

  test('a chat answer needs no fence, and a fence may hold any notation', async () => {
    expect(await paths('Sure! Here is the layout:\n\napp/\n└── a.js\n\nLet me know if you need more.')).toEqual([
      'app/',
      'app/a.js',
    ])
    expect(await paths('Use this layout for it:\n```json\n{"a.js": null}\n```\n')).toEqual(['a.js'])
  })

  test('the text around a tree is noted as dropped', async () => {
    const { notes } = await parseTree('# Title\n\n```\na/\n└── b.js\n```\nThat is all of it.\n')
    expect(notes.map(({ line, message }) => `${line}: ${message}`)).toEqual([
      '1: dropped the text up to line 3',
      '6: dropped the text up to line 7',
    ])
  })

  test('a long path is no sentence', async () => {
    expect(await paths('a/one two three four five\na/b.txt', { leaves: 'file' })).toEqual([
      'a/',
      'a/one two three four five',
      'a/b.txt',
    ])
  })

  test('prose alone is no tree', async () => {
    expect((await failure(parseTree('# Title\n\nThere is nothing to build in here.\n'))).message).toContain('no tree')
  })
})

test('a folder may have the name of its parent', async () => {
  expect(await paths('app/\n  app/')).toEqual(['app/', 'app/app/'])
})

test('filters', async () => {
  const text = 'a > x.js y.log b > z.js gen > w.js'
  expect(await paths(text, { noFiles: true })).toEqual(['a/', 'a/b/', 'a/b/gen/'])
  expect(await paths(text, { depth: 2 })).toEqual(['a/', 'a/x.js', 'a/y.log', 'a/b/'])
  expect(await paths(text, { exclude: ['*.{log,tmp}', 'b/gen/', '/z.js'] })).toEqual([
    'a/',
    'a/x.js',
    'a/b/',
    'a/b/z.js',
  ])
})

test.each([
  ['a > b >', 1, 7, /needs a name/],
  ['a > | b', 1, 3, /needs a name/],
  ['a > f(b) > c', 1, 12, /cannot hold/],
  ['a > d(b c.txt', 1, 5, /never closed/],
  ['a/\n  ../../x.txt', 2, 3, /climbs out/],
  ['{"a": {\n"b": 3}}', 2, 6, /no meaning/],
  ['{"a": {', 1, 8, /invalid JSON/],
  ['/a\n  b.txt <', 2, 3, /nothing follows/],
  ['/a\n  b < x\n  b < y', 3, 3, /given twice/],
  ['<dirtt>\n<link basename="l" idref="gone"/></dirtt>', 2, 1, /no element has the id/],
  ['<dirtt>\n<dri/></dirtt>', 2, 1, /unknown element/],
  ['<!DOCTYPE d [<!ENTITY e "x">]>\n<dirtt basename="&e;"/>', 2, 20, /entity/],
  ['# only\n# comments', 1, 1, /no tree/],
])('%j is refused at %i:%i', async (text, line, column, message) => {
  expect(await failure(parseTree(text))).toMatchObject({
    line,
    column,
    message: expect.stringMatching(message),
    hint: expect.any(String),
  })
})

describe('properties', () => {
  const pieces = [
    ...'ab.  -+*/\\"\'`#$:?<>|()[]{}~@,=&%_1é日📁├─│\t\n\u00a0\u200b',
    'docs',
    'Makefile',
    '.txt',
    ' -> ',
    '${a}',
    '{{a}}',
    '<%',
    '...',
    'tree',
    'd(',
    'C:',
    '1 file',
    'etc',
  ]
  const text = (length) =>
    fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: length }).map((parts) => parts.join(''))
  const name = text(4)
    .map((one) => one.replaceAll('/', ''))
    .filter((one) => !/^\.{0,2}$/.test(one))
  const trees = (leaves) =>
    fc.letrec((tie) => ({
      nodes: fc.uniqueArray(
        fc.oneof(
          { maxDepth: 3, depthIdentifier: 'tree' },
          ...leaves,
          fc.record({ name, type: fc.constant('dir'), children: tie('nodes') }),
        ),
        { selector: (node) => node.name, maxLength: 3 },
      ),
    })).nodes
  const file = fc.record({ name, type: fc.constant('file') })
  const plain = (nodes) =>
    nodes.map(({ name, type, target, content, mode, children }) => ({
      name,
      type,
      target,
      content,
      mode,
      children: children && plain(children),
    }))
  const runs = { numRuns: fc.readConfigureGlobal().numRuns * 3 }

  test.each(NOTATIONS)('%s reads back what it writes, named or detected', async (notation) => {
    const leaves = [file]
    if (/diagram|indent|^paths|dirtt|spec/.test(notation)) {
      leaves.push(fc.record({ name, type: fc.constant('link'), target: text(3) }))
    }
    if (/^json$|spec|shorthand/.test(notation)) {
      leaves.push(fc.record({ name, type: fc.constant('file'), content: text(5) }))
    }
    if (/dirtt|spec/.test(notation)) leaves.push(fc.record({ name, type: fc.constant('file'), mode: fc.nat(0o7777) }))
    await fc.assert(
      fc.asyncProperty(trees(leaves), async (children) => {
        let isLossy = false
        const written = await formatTree({ children }, notation, {
          onWarning: () => {
            isLossy = true
          },
        })
        fc.pre(!isLossy)
        for (const from of [notation, undefined]) {
          expect(plain((await parseTree(written, { from })).children), written).toEqual(plain(children))
        }
      }),
      runs,
    )
  })

  test.each([undefined, ...NOTATIONS.filter((one) => !one.startsWith('json-'))])(
    'any text read as %s gives a tree or a TplError',
    async (from) => {
      await fc.assert(
        fc.asyncProperty(text(25), async (input) => {
          const outcome = await parseTree(input, { from }).catch((error) => error)
          if (!(outcome instanceof TplError)) expect(outcome).toHaveProperty('children')
        }),
        runs,
      )
    },
  )

  // A quadratic pattern would need minutes here, far past the time-out of any test.
  test.each([
    ' ',
    '-',
    '─',
    '│ ',
    '(',
    '[',
    '"',
    '`',
    '*',
    '.',
    'a ',
    ' - ',
    '\\',
    '<',
    'a@',
    '|_',
    '|-',
    'd(',
    'A.',
    '/',
    '#',
    'a, ',
    'a.js ',
    '<br>',
    '&lt;',
    '{a,',
    '```\n',
    '1 ',
  ])('a very long line of %j is no trouble', async (unit) => {
    const line = unit.repeat(400_000 / unit.length ** 2)
    for (const from of [undefined, 'diagram', 'paths', 'oneline', 'shorthand']) {
      for (const input of [`${line}x`, `a/\n└── b${line}x`, `${line}x\n\`\`\`${line}\n${line}\n\`\`\`\n`]) {
        const outcome = await parseTree(input, { from }).catch((error) => error)
        if (!(outcome instanceof TplError)) expect(outcome).toHaveProperty('children')
      }
    }
  })
})
