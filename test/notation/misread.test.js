import { describe, expect, test } from 'vitest'
import { parseTree } from '../../src/index.js'
import { failure, json, names, ok, tpl, write } from '../support/index.js'
import { paths, reading } from '../support/trees.js'

const APP = ['app/', 'app/lib/', 'app/lib/a.js', 'app/b.md']
const sorted = (list) => [...list].sort()

describe('right, and without a warning', () => {
  test.each([
    ['<br>', 'app<br>\n├── lib <br/>\n│   └── a.js </br>\n└── b.md<BR />'],
    [
      'HTML on one line',
      '<pre>app/<br>├── <b>lib</b><br>│&nbsp;&nbsp;&nbsp;└── <a href="x/a.js">a.js</a><br>&#9492;── b.md</pre>',
    ],
    ['an HTML list', '<ul><li>app<ul>\n<li>lib<ul><li>a.js</li></ul></li>\n<li>b.md</li></ul></li></ul>'],
    ["Markdown's line breaks", 'app\\\n├── lib\\\n│   └── a.js\\\n└── b.md\\\n'],
    ['line numbers', ' 8 app/\n 9 ├── lib/\n10 │   └── a.js\n11 └── b.md'],
    [
      'elisions',
      'app\n├── [...]\n├── lib\n│   ├── a.js\n│   ├── pic*.png\n│   └── etcetera\n├── [etc.]\n├── *.log\n└── b.md',
    ],
    ['a space in a connector', 'app/\n|-- lib/\n|    |-- a.js\n| -- b.md'],
    ['a command without a prompt', 'tree\napp\n├── lib\n│   └── a.js\n└── b.md'],
    ['a command with flags', 'exa --tree app\napp\n├── lib\n│  └── a.js\n└── b.md'],
    ['a prompt of two lines', 'me at home in work\n✗  tree\n.\n└── app\n    ├── lib\n    │   └── a.js\n    └── b.md'],
    ['a title', 'Project Structure\napp/\n├── lib/\n│   └── a.js\n└── b.md'],
    ['a remark inside bold marks', '* **`app/` (the root):**\n  * `lib/`\n    * `a.js`\n  * `b.md`'],
    [
      'a remark that wraps below its bullet',
      '* `app/` -- all of it\n  * `lib/` -- the code, which\n    is kept in small files\n    * `a.js`\n  * `b.md`',
    ],
    ['a copy button', 'Copy code\napp/\n  lib/\n    a.js\n  b.md'],
    ['a tree that starts on the fence', '```app/\n├── lib/\n│   └── a.js\n└── b.md\n```'],
    ['remarks in a column', 'app\n|- lib     the code\n|  |- a.js(v2)\n|- b.md    notes'],
    ['tags for kinds', '[DIR] app\n  [DIR] lib\n      - a.js\n  - b.md'],
    ['a table', '| Path | Use |\n|---|---|\n| `app/lib/a.js` | code |\n| `app/b.md` | notes |'],
    ['437 shown as 1252', 'C:\\app\n³   b.md\n³\nÀÄÄÄlib\n        a.js'],
    ['866 shown as 1251', 'C:\\app\nі   b.md\nі\nАДДДlib\n        a.js'],
    ['UTF-8 shown as 1252', 'app\nâ”œâ”€â”€ lib\nâ”‚Â Â  â””â”€â”€ a.js\nâ””â”€â”€ b.md'],
    ['UTF-8 shown as 437', 'app\nΓö£ΓöÇΓöÇ lib\nΓöé   ΓööΓöÇΓöÇ a.js\nΓööΓöÇΓöÇ b.md'],
    ['ls -R', 'app:\nb.md  lib\n\napp/lib:\na.js'],
    ["BSD's ls -R", '% ls -R app\nb.md\tlib\n\napp/lib:\na.js'],
    [
      'ls -lR',
      'app:\ntotal 4\n-rw-r--r--@ 1 me me 2048 May  2  2020 b.md\ndrwxr-xr-x 2 me me 4.0K 2026-01-02 09:15 lib\n\napp/lib:\n合計 0\n-rw-r--r-- 1 me me 0  6月  1 18:25 a.js',
    ],
    [
      'exa --tree --long',
      'Permissions Size User Date Modified Name\ndrwxr-xr-x     - me   23 Dec 06:43  app\ndrwxr-xr-x     - me   23 Dec  2020  ├── lib\n.rw-r--r--     0 me   23 Dec 06:43  │  └── a.js\n.rw-r--r--     0 me   23 Dec 06:43  └── b.md',
    ],
    [
      'lsd --tree --long',
      'drwxr-xr-x me me 4.0 KB Wed Dec 23 06:43:01 2026 \uf115 app\ndrwxr-xr-x me me 4.0 KB Wed Dec 23 06:43:01 2026 ├── \uf115 lib\n.rw-r--r-- me me   0 B  Wed Dec 23 06:43:01 2026 │   └── \ue74e a.js\n.rw-r--r-- me me   0 B  Wed Dec 23 06:43:01 2026 └── \ue609 b.md',
    ],
    [
      'tar -tv',
      'drwxr-xr-x me/me 0 2026-12-23 06:43 app/\n-rw-r--r-- me/me 0 2026-12-23 06:43 app/lib/a.js\n-rw-r--r-- me/me 9 2026-12-23 06:43 app/b.md',
    ],
    [
      'dir /s',
      ' Directory of C:\\w\\app\n\n12/23/2026  06:43 AM    <DIR>          .\n12/23/2026  06:43 AM    <DIR>          lib\n12/23/2026  06:43 AM             1,234 b.md\n    1 File(s)  1,234 bytes\n\n Directory of C:\\w\\app\\lib\n\n12/23/2026  06:43 AM       4 a.js',
    ],
  ])('%s', async (_, text) => {
    const found = await reading(text)
    expect([sorted(found.paths), found.warnings]).toEqual([sorted(APP), []])
  })

  test.each([
    ['a.js / b.js', ['a.js', 'b.js']],
    ['a.js, b.js, …  # both', ['a.js', 'b.js']],
    ['`a.js`, `b.css`, `c.md`: the app', ['a.js', 'b.css', 'c.md']],
    ['a.py  b.toml  c.spec  ...', ['a.py', 'b.toml', 'c.spec']],
    ['Makefile    build    scripts', ['Makefile']],
    ['a.py    alice    2024-01-01    12KB', ['a.py']],
    ['css/ img/', ['css/', 'img/']],
    ['a.h/.cpp', ['a.h', 'a.cpp']],
    ['a.{h,c}', ['a.h', 'a.c']],
    ['a.js Node.js entry point', ['a.js']],
    ['**init**.py', ['__init__.py']],
    ['main.py主程序', ['main.py']],
    ['utils small helper functions', ['utils/']],
    ['pics/*.png', ['pics/']],
    ['[...].ts', ['[...].ts']],
    ['now@ ⇒ v2', ['now->v2']],
    ['Data Structure/', ['Data Structure/']],
  ])('the line %s', async (line, expected) => {
    expect(await reading(`.\n└── ${line}`)).toMatchObject({ paths: expected, warnings: [] })
  })

  test('a listing keeps odd names, and all that has no heading is a file', async () => {
    const text = ".:\n build   docs  'my dir'  \"it's.md\"\n\n'./my dir':\nrun*\n\n./docs:\n"
    expect(await reading(text)).toMatchObject({
      paths: ['build', 'docs/', 'my dir/', 'my dir/run', "it's.md"],
      warnings: [],
    })
    expect(
      await paths('lrwxrwxrwx 1 me me 4 May  2 09:15 now -> v2\n-rw-r--r-- 1 me me 4 May  2 09:15 2024 a -> b'),
    ).toEqual(['now->v2', '2024 a -> b'])
  })

  test('a root may be called tree, or three.js', async () => {
    expect(await paths('tree\n└── a.c')).toEqual(['tree/', 'tree/a.c'])
    expect(await paths('three.js\n└── a.js')).toEqual(['three.js/', 'three.js/a.js'])
  })
})

describe('file or folder', () => {
  test.each([
    ['┣━shop/\n┃  ┣━src\n┃  ┗━docs\n┗━a.txt', ['shop/src/', 'shop/docs/']],
    ['shop/\n├── src/\n├── assets\n└── a.txt', ['shop/assets/']],
    ['app/\n└── cars/\n    └── [make]', ['app/cars/[make]/']],
    ['a/\nb/\nc/\nscripts/\n  test', ['scripts/test']],
    ['p/\np/bin/\np/bin/x.sh\np/docs', ['p/docs']],
    ['.\n├── one\n└── two\n\n1 directory, 2 files', ['one', 'two']],
    ['.\n├── one\n└── a.txt\n\n2 directories, 1 file', ['one/']],
    ['.\n├── invoices\n├── a.md\n└── ...\n\n12 directories, 40 files', ['invoices/']],
    ['$ find . -type f\n./one\n./docs', ['one', 'docs']],
    ['shop\n├── invoices\n└── a.txt', ['shop/invoices/']],
  ])('%j', async (text, some) => {
    expect(await reading(text)).toMatchObject({ paths: expect.arrayContaining(some), warnings: [] })
  })

  test('in a tree that marks every folder, a name that scripts have too is a file', async () => {
    expect(await reading('.\n├── a/\n├── b/\n├── c/\n└── build')).toMatchObject({
      paths: ['a/', 'b/', 'c/', 'build'],
      warnings: [expect.stringContaining('took "build" for a file')],
    })
  })
})

describe('never in silence', () => {
  test.each([
    ['plan.md\n+ lib\n    a.js', ['plan.md', 'lib/', 'lib/a.js'], /line 1: "plan.md" is a file/],
    ['book.tex\n├── one/\n└── two/', ['book.tex', 'one/', 'two/'], /"book.tex" is a file/],
    [
      '├── a.md\n└── lib/\n├── b.js\n└── c.js',
      ['a.md', 'lib/', 'lib/b.js', 'lib/c.js'],
      /line 3: the indentation seems lost/,
    ],
    ['.\n└── a.txt    b.txt', ['a.txt'], /line 2: dropped "b.txt"/],
    ['.\n└── `a.js`, `b.js` and their tests', ['a.js'], /line 2: dropped ", `b.js`/],
    ['.\n└── lib/   ring  crc  mean', ['lib/'], /line 2: dropped "ring/],
    ['.\n└── (made by make) core/', ['(made by make) core/'], /stray marks/],
    ['.\n├── src\n├── one\n└── two\n\n3 directories, 1 file', ['src/', 'one/', 'two/'], /took "one" for a folder/],
    ['.\n└── css    a.css    b.css', ['css/'], /dropped "a.css/],
    ['.\n└── a.js    Node.js    Express.js', ['a.js'], /dropped "Node.js/],
    ['.\n└── 1.jpg ... 9.jpg', ['1.jpg'], /dropped "... 9.jpg"/],
    ['.\n├── a.txt\n└── day-*/\n    └── b.md', ['a.txt'], /line 3: this is a pattern/],
    ['.\n├── a.txt\n├── b.txt\n└── run()', ['a.txt', 'b.txt', 'run()/'], /line 4: the name "run\(\)" looks like code/],
    ['.\n├── x/\n└── auth checks tokens', ['x/', 'auth checks tokens'], /may be a name and a remark/],
    ['.\n├── a.md\n└── terms, conditions', ['a.md', 'terms, conditions/'], /or several names/],
    ['.\n├── a/\n└── now@', ['a/', 'now@'], /stray marks/],
    ['$ ls -F\nnow@  a.txt', ['now', 'a.txt'], /"now" is a link/],
  ])('%j', async (text, expected, warning) => {
    expect(await reading(text)).toMatchObject({
      paths: expected,
      warnings: expect.arrayContaining([expect.stringMatching(warning)]),
    })
  })

  test.each([
    'name: shop\nversion: 1\nport: 80',
    'const a = require("a");\nfunction f() {\n  return a;\n}',
    '<html>\n<head><title>x</title></head>\n<body></body>\n</html>',
    'npm install\nnpm run dev',
  ])('%j is refused, unless its notation is named', async (text) => {
    expect(await failure(parseTree(text))).toMatchObject({
      message: expect.stringContaining('does not look like a tree'),
      line: expect.any(Number),
    })
    expect((await reading(text, { from: 'indent' })).warnings).toContainEqual(
      expect.stringContaining('looks like code'),
    )
  })

  test('the command warns without -v', () => {
    expect(tpl('create', '.\n└── a.txt    b.txt', '-n').stderr).toBe(
      'warning: line 2: dropped "b.txt" after "a.txt" as a remark\n',
    )
  })
})

test.each([
  ['GBK', [0xa9, 0xb8, 0xa9, 0xa4, 0xce, 0xc4], '文/'],
  ['Shift JIS', [0x84, 0xa4, 0x84, 0x9f, 0x95, 0xb6], '文/'],
])('Windows tree output in %s', (_, bytes, name) => {
  write({ 't.txt': Buffer.concat([Buffer.from('C:.\r\n'), Buffer.from(bytes)]) })
  expect([tpl('create', 't.txt', '-d', 'out').stderr, names('out')]).toEqual([
    expect.stringContaining('was read as'),
    [name],
  ])
})

describe('\\n in an argument', () => {
  test.each([
    'app\\new\\notes.txt',
    'src\\ndocs',
    'a.txt\\napp\\new.txt',
    'v1.2\\notes.txt',
    'app\\src\\new.txt b.txt',
  ])('%s may be a path, and is refused', (text) => {
    const { error } = json('create', text, '-d', 'out')
    expect([error.code, error.hint, names('out')]).toEqual([
      'usage',
      expect.stringMatching(/for a path write \S+\/n.*for lines/),
      [],
    ])
  })

  test.each([
    ['a.py\\nb.py', 'a.py\nb.py\n'],
    ['src/\\ndocs/', 'src/\ndocs/\n'],
    ['app\\n  a.py', 'app/\napp/a.py\n'],
    ['app\\new\\notes.txt\n', 'app/\napp/new/\napp/new/notes.txt\n'],
  ])('%j is clear', (text, expected) => {
    expect(ok('convert', text, '--to', 'paths')).toBe(expected)
  })
})

test('words in brackets that stand for a name are kept', async () => {
  expect(await paths('out/\n├── [app name]\n└── [other things]')).toEqual(['out/', 'out/[app name]/'])
})
