import fs from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { formatTree, parseTree } from '../../src/index.js'
import { failure, modeOf, names, ok, read, tpl, tree, write } from '../support/index.js'
import { openTerminal, testWith } from '../support/terminal.js'
import { reading } from '../support/trees.js'

const fence = (info, body, marks = '```') => `${marks}${info}\n${body}\n${marks}\n\n`
const TREE = fence('', 'app/\n└── src/\n    └── a.js')
const TWINS = fence('', 'app/\n├── src/\n│   └── a.js\n└── test/\n    └── a.js')
const BODY = 'let a = `{{x}} ${y} <%= z %>`'
const ANSWER = `A small app.\n\n${fence('', 'app/\n├── .gitignore\n└── a.js')}### a.js\n\n${fence('js', BODY)}**.gitignore**\n\n${fence('', 'dist/\nlog.txt')}Run it:\n\n${fence('sh', 'node a.js')}`
const FILLED = { 'app/': '', 'app/.gitignore': 'dist/\nlog.txt\n', 'app/a.js': `${BODY}\n` }
const filled = (text, options) => reading(text, { fill: true, ...options })

describe('a block is named by', () => {
  test.each([
    ['a heading', `### src/a.js\n\n${fence('js', BODY)}`],
    ['a heading with more', `#### 📄 2. File: \`app/src/a.js\` (the entry)\n${fence('', BODY)}`],
    [
      'a heading above words and a command',
      `## a.js\nFirst:\n${fence('sh', 'npm i x')}**Code:**\n${fence('js', BODY)}`,
    ],
    ['a wordy heading', `### Step 2: The server (a.js)\n\nIt listens.\n\n${fence('javascript', BODY)}`],
    ['a bold line', `**1. \`a.js\`**:\n${fence('js', BODY)}`],
    ['a line of its own', `src\\a.js\n${fence('js', BODY)}`],
    ['a sentence', `With Node.js ready, save this as a.js, next to \`b.css\`:\n${fence('js', BODY)}`],
    ['a sentence in Chinese', `创建a.js文件：\n${fence('js', BODY)}`],
    ['a summary', `<details><summary>a.js</summary>\n\n${fence('js', BODY)}</details>`],
    ['an item of a list', `1. **a.js**\n\n   \`\`\`js\n   ${BODY}\n   \`\`\`\n`],
    ['a heading above its output', `### a.js\nExpected output:\n${fence('', 'hi')}The code:\n${fence('js', BODY)}`],
    ['a heading above a request', `### a.js\n**Request:**\n${fence('', 'GET /')}**Code:**\n${fence('js', BODY)}`],
    ['a heading in Chinese', `### 模型：\`src/a.js\`\n${fence('js', BODY)}`],
    ['a heading with words stuck to it', `### 入口a.js\n${fence('js', BODY)}`],
    ['a heading in Korean', `### a.js를 만듭니다\n${fence('js', BODY)}`],
    ['a sentence after it', `${fence('js', BODY)}Save this as \`a.js\`.\n`],
    ['the line above a bullet', `a.js\n- \`\`\`js\n  ${BODY}\n  \`\`\`\n`],
    ["a path on the writer's machine", fence('js title="/Users/me/app/src/a.js"', BODY)],
    ['a title', fence('js title="src/a.js" {1}', BODY)],
    ['a suffix of the language', fence('js:src/a.js', BODY, '~~~')],
  ])('%s', async (_, part) => {
    for (const text of [TREE + part, (TREE + part).replaceAll('\n', '\r\n'), `${part}\n## Layout\n\n${TREE}`]) {
      expect(await filled(text)).toMatchObject({ contents: { 'app/src/a.js': `${BODY}\n` }, warnings: [] })
    }
  })

  test('a first comment, which stays unless the file is JSON', async () => {
    const text =
      fence('sh', '#!/bin/sh\n# bin/go.sh\nls') + fence('json', '// a.json\n{}') + fence('css', '/* File: a.css */')
    expect((await filled(text)).contents).toEqual({
      'bin/go.sh': '#!/bin/sh\n# bin/go.sh\nls\n',
      'a.json': '{}\n',
      'a.css': '/* File: a.css */\n',
    })
  })

  test.each([
    ['json', '.eslintrc', '// .eslintrc', '{}'],
    ['xml', 'a.xml', '<!-- a.xml -->', '<?xml version="1.0"?>'],
    ['sh', 'a.sh', '# a.sh', '#!/bin/sh'],
    ['', 'a.txt', '// a.txt', 'flask'],
    ['json title="a.json"', 'a.json', '// a.json', '{}'],
  ])('a first comment, which goes where it would break the file: %s %s', async (info, name, label, body) => {
    expect((await filled(fence(info, `${label}\n${body}`))).contents).toEqual({ [name]: `${body}\n` })
  })

  test.each([
    ['2、util.py', 'util.py'],
    ['1.main.py', 'main.py'],
    ['01.intro.py', '01.intro.py'],
    ['配置文件config.py', 'config.py'],
    ['模型：app/models.py', 'app/models.py'],
  ])('the heading %s, with no tree', async (heading, name) => {
    expect((await filled(`### ${heading}\n${fence('python', 'x')}`)).contents).toEqual({ [name]: 'x\n' })
  })

  test('a name that only the tree shows to be a file', async () => {
    const found = await filled(`${fence('', 'app\n└── launch')}### launch\n${fence('sh', 'exec x')}`)
    expect(found).toMatchObject({ paths: ['app/', 'app/launch'], contents: { 'app/launch': 'exec x\n' }, warnings: [] })
  })
})

test.each([
  ['commands', `Run \`a.js\` like this:\n${fence('bash', 'node src/a.js')}`],
  ['output', `Running \`a.js\` prints:\n${fence('', 'hello')}`],
  ['headed output', `### Output of a.js\n${fence('', 'hello')}`],
  ['a session', `From \`a.js\`:\n${fence('', '>>> a()')}`],
  ['an example', `Example usage:\n${fence('js', 'a()')}`],
])('%s fill nothing', async (_, part) => {
  const found = await filled(`${TREE}### a.js\n${fence('js', BODY)}${part}`)
  expect([found.contents, found.warnings]).toEqual([{ 'app/src/a.js': `${BODY}\n` }, []])
})

test.each([
  ['requirements.txt', '', 'flask >= 2.0', []],
  ['.gitignore', '', '# .env\n.env', []],
  ['go.sh', 'bash', 'echo "usage: go.sh"', []],
  ['.gitignore', '', './build', ['line 2: the block for .gitignore may be commands or output']],
])('%s may hold %s %j', async (name, language, body, warnings) => {
  const found = await filled(`### ${name}\n${fence(language, body)}`)
  expect(found).toMatchObject({ contents: { [name]: `${body}\n` }, warnings })
})

test('a body keeps its indentation if only its fences are indented', async () => {
  const body = 'if x:\n    y()\n'
  expect((await filled(`1. **a.py**\n   \`\`\`python\n${body}   \`\`\`\n`)).contents).toEqual({ 'a.py': body })
})

test('an answer may be wrapped in a fence', async () => {
  expect((await filled(fence('markdown', ANSWER, '````'))).contents['app/a.js']).toBe(`${BODY}\n`)
})

test("a README's own fences and tree are its content", async () => {
  const readme = '# App\n\n```sh\nnpm i\n```\n\nLayout:\n\n```\nother/\n└── x.js\n```\n\nDone.'
  for (const marks of ['```', '````']) {
    const text = `${fence('', 'app/\n└── README.md')}### README.md\n${fence('markdown', readme, marks)}That is all.\n`
    expect(await filled(text, { allTrees: true })).toEqual({
      paths: ['app/', 'app/README.md'],
      contents: { 'app/README.md': `${readme}\n` },
      warnings: [],
    })
  }
})

test('a short name means the place that has no other block, or the one in the tree above it', async () => {
  const both = `### a.js\n${fence('js', 'one')}### test/a.js\n${fence('js', 'two')}`
  expect((await filled(TWINS + both)).contents).toEqual({ 'app/src/a.js': 'one\n', 'app/test/a.js': 'two\n' })
  const part = (name) => `${fence('', `${name}/\n└── a.js`)}### a.js\n${fence('js', name)}`
  expect((await filled(part('x') + part('y'), { allTrees: true })).contents).toEqual({
    'x/a.js': 'x\n',
    'y/a.js': 'y\n',
  })
})

test.each([
  [`${TWINS}### a.js\n${fence('js', 'x')}`, 10, /could be app\/src\/a.js or app\/test\/a.js/],
  [
    `${TREE}### a.js\n${fence('js', 'x')}Change \`a.js\` to:\n${fence('js', 'y')}`,
    13,
    /two blocks for app\/src\/a.js.*line 8/,
  ],
  [`${TREE}### a.js\n${fence('js', 'x')}And then:\n${fence('js', 'y')}`, 13, /two blocks/],
  [`${TREE}### a.js\n\`\`\`js\nlet cut`, 8, /never closed/],
  [`### a.js\n\`\`\`js\nx\n\n### b.js\n${fence('js', 'y')}`, 2, /not clear where the block for a.js ends/],
  [fence('js title="../a.js"', 'x'), 1, /climbs out/],
])('%j stops at line %i', async (text, line, message) => {
  expect(await failure(parseTree(text, { fill: true }))).toMatchObject({
    line,
    message: expect.stringMatching(message),
  })
})

test.each([
  ['', /no content for app\/src\/a.js/],
  [`### lib/b.js\n${fence('js', 'x')}`, /line 8: app\/lib\/b.js is not in the tree, and is added/],
  [`Somewhere:\n${fence('js', 'x')}`, /left out the block at line 8/],
  [`### a.js\n${fence('js', '// ... rest of the code\nx')}`, /only a part/],
  [`Add this to the end of \`a.js\`:\n${fence('js', 'x')}`, /only a part/],
  [`### a.js\n${fence('js', 'x\n// 其他代码')}`, /only a part/],
  [`### a.js\n${fence('js', '-x\n+y')}`, /only a part/],
  [`### pom.xml\n${fence('xml', '<dependencies/>')}`, /only a part/],
  [`You can import it from \`a.js\` anywhere:\n${fence('js', 'x')}`, /named only in passing/],
  [fence('js', '// a.js\nx\n\n// b.js\ny'), /seems to hold b.js too/],
  [`### .env\n${fence('bash', 'source x')}`, /left out the block at line 8/],
  [`### a.js\n${fence('diff', '+x')}`, /is a change to a.js/],
  [`### ~/.bashrc\n${fence('', 'x')}`, /outside the project/],
])('%j gets a warning', async (part, warning) => {
  expect((await filled(TREE + part)).warnings).toContainEqual(expect.stringMatching(warning))
})

describe('a name with spaces', () => {
  const note = fence('', 'hello')

  test.each([
    [`### \`My Notes.txt\`\n${note}`, 'My Notes.txt'],
    [`Create \`docs/Getting Started.md\`:\n${note}`, 'docs/Getting Started.md'],
    [`${fence('', '.\n└── My Notes.txt')}### My Notes.txt\n${note}`, 'My Notes.txt'],
    [`Create \`data.csv\` (see \`Getting Started.md\`):\n${note}`, 'data.csv'],
    [`Here is the complete login.html:\n${note}`, 'login.html'],
    [`### 创建 login.html\n${note}`, 'login.html'],
    [`### Create notes.txt\n${note}`, 'notes.txt'],
    [`### Project README.md\n${note}`, 'README.md'],
    [`### Backend server.js\n${note}`, 'server.js'],
    [`### Shopping \`list.txt\`\n${note}`, 'list.txt'],
  ])('is settled in %j', async (text, path) => {
    const { contents, warnings } = await filled(text)
    expect({ contents, warnings }).toEqual({ contents: { [path]: 'hello\n' }, warnings: [] })
  })

  test.each([
    [`### My Notes.txt\n${note}`, 'My Notes.txt'],
    [`**meeting notes.md**\n${note}`, 'meeting notes.md'],
    [`### 2. docs/Getting Started.md\n${note}`, 'docs/Getting Started.md'],
    [`Create a file called Chapter 1.md:\n${note}`, 'Chapter 1.md'],
    [`${note}Save this as "Sales 2024.csv".\n`, 'Sales 2024.csv'],
  ])('is offered for %j, with advice that works', async (text, path) => {
    expect((await filled(text)).warnings).toEqual([expect.stringContaining(`write file="${path}"`)])
    expect((await filled(text.replace('```', `\`\`\`text file="${path}"`))).contents).toEqual({ [path]: 'hello\n' })
  })

  test('is not a command in backticks', async () => {
    const text = `### a.js\n${fence('js', 'x')}Call \`bin/report data.csv\`:\n${note}`
    expect((await filled(text)).contents).toEqual({ 'a.js': 'x\n' })
  })
})

test('the filters and --strip-root work on the filled tree', async () => {
  const text = `${TWINS}### a.js\n${fence('js', 'x')}### app/b.js\n${fence('js', 'y')}`
  expect((await filled(text, { exclude: ['a.js'], stripRoot: true })).contents).toEqual({ 'b.js': 'y\n' })
})

describe('without --fill', () => {
  test('the files are counted and stay empty, and no body is a tree', async () => {
    expect(await reading(ANSWER, { allTrees: true })).toEqual({
      paths: Object.keys(FILLED),
      contents: {},
      warnings: ['the document has the content of 2 files; --fill writes it'],
    })
  })

  test('a document without a tree names the flag', async () => {
    const text = `### .gitignore\n${fence('', 'dist/\nlog.txt')}`
    expect((await failure(parseTree(text))).hint).toContain('1 file; --fill')
  })

  test("a tree under a file's name is still a tree", async () => {
    for (const lead of ['### layout.txt', 'Put `a.js` here:']) {
      expect((await reading(`${lead}\n${TREE}`)).paths).toEqual(['app/', 'app/src/', 'app/src/a.js'])
    }
  })

  test.each([
    'An app.\n\nLayout\ntext\nCopy code\napp/\n├── .gitignore\n└── a.js\n\n.gitignore\nCopy code\ndist/\nx.log\n\na.js\njs\nCopy code\nlet a = 1\n\nThen run it.',
    'lua\nCopy\nEdit\napp/\n├── .gitignore\n└── a.js\n1. a.js\njs\nCopy\nEdit\nlet a = 1',
    'Layout\ntext\napp/\n├── .gitignore\n└── a.js\na.js\n\njavascript\nfunction a() {\n  go()\n}\n',
    'Plaintext\nCopy\nDownload\napp/\n├── .gitignore\n└── a.js\na.js\njs\nCopy\nDownload\nhello',
    'lua\nKopieren\nBearbeiten\napp/\n├── .gitignore\n└── a.js\na.js\njs\nKopieren\nBearbeiten\nhello',
    'app/\n├── .gitignore\n└── a.js\n\n.gitignore\nnode_modules\ndist\n',
    'css\nCopy code\napp/\n  .gitignore\n\n  a.js\n.gitignore\nbash\nCopy code\ndist/',
    'css\nCopy code\napp/\n  .gitignore\n  a.js\n.gitignore\nbash\nCopy code\ndist/\nx.log',
  ])('an answer from the screen makes only its tree: %j', async (text) => {
    expect(await reading(text, { allTrees: true })).toMatchObject({
      paths: Object.keys(FILLED),
      warnings: [expect.stringContaining('lost its fences')],
    })
    expect((await failure(parseTree(text, { fill: true }))).message).toContain('lost its fences')
  })
})

test.each([
  ['text\nCopy code\ngo\n└── a.go', ['go/', 'go/a.go']],
  ['Copy\n└── a.go', ['Copy/', 'Copy/a.go']],
])('a root may be called like a language or a button: %j', async (text, paths) => {
  expect((await reading(text)).paths).toEqual(paths)
})

describe('the command', () => {
  test('fills the empty files of an earlier run, but other content is a conflict, and undo takes it back', () => {
    ok('create', '-d', 'out', { input: ANSWER })
    write({ 'out/app/a.js': 'mine' })
    const before = tree('out')
    expect([tpl('create', '-d', 'out', '--fill', { input: ANSWER }).status, tree('out')]).toEqual([1, before])
    ok('create', '-d', 'out', '--fill', '--skip-existing', { input: ANSWER })
    expect(tree('out')).toEqual(before)
    fs.writeFileSync('out/app/a.js', '')
    ok('create', '-d', 'out', '--fill', { input: ANSWER })
    expect(tree('out')).toEqual(FILLED)
    ok('undo', '-d', 'out')
    expect(tree('out')).toEqual({ ...before, 'app/a.js': '' })
  })

  test('vars go into names, and never into content', () => {
    const input = `${fence('', 'app/\n└── {{n}}.js')}### {{n}}.js\n${fence('js', BODY)}`
    ok('create', 'n=go', '--fill', '-d', 'out', { input })
    expect(tree('out')).toEqual({ 'app/': '', 'app/go.js': `${BODY}\n` })
  })

  testWith()('asks on a terminal', async () => {
    write({ 'answer.md': ANSWER })
    const terminal = openTerminal()
    terminal.enter('tpl create answer.md -d out')
    await terminal.sees(/content of 2 files/)
    terminal.press('Enter')
    await terminal.sees(/3 created/)
    expect(tree('out')).toEqual(FILLED)
  })
})

describe('--to markdown', () => {
  test('a folder comes back with the same bytes, also by way of CRLF', () => {
    const files = {
      'README.md': '# x\n\n````\n```js\na/\n└── b\n```\n````\n~~~\n',
      'a b/`q`.txt': '\ufeffno end',
      'a b/README.md': '',
      'dos.bat': 'one\r\ntwo',
      'empty/': '',
      docs: '// other.js\n\u00a0<br>\x1b[0m\n',
      'spec.yml': 'tree:\n  a:\n',
      run: '#!/bin/sh\n',
      now: { link: 'run' },
    }
    write(files, 'real')
    fs.chmodSync('real/run', 0o755)
    const text = ok('tree', 'real', '--to', 'markdown')
    for (const [folder, input] of Object.entries({ lf: text, crlf: text.replaceAll('\n', '\r\n') })) {
      expect(tpl('create', '--fill', '-d', folder, { input })).toMatchObject({ status: 0, stderr: '' })
      expect([tree(folder), modeOf(`${folder}/run`)]).toEqual([tree('real'), '755'])
    }
  })

  test('warns of secrets and of what is not text', () => {
    write({ '.env': 'KEY=1\n', '.env.example': 'KEY=\n', 'logo.png': Buffer.from([0x89, 0]) }, 'real')
    const { stdout, stderr } = tpl('tree', 'real', '--to', 'markdown')
    expect(stderr.match(/(?<=warning: ).*(?:logo.png|secrets)/g)).toEqual([
      'not UTF-8 text, so shown only by name: logo.png',
      '.env may hold secrets',
    ])
    expect(tpl('create', '--fill', '-d', 'out', { input: stdout }).stderr).toContain('no content for logo.png')
    expect([names('out'), read('out/.env')]).toEqual([names('real'), 'KEY=1\n'])
  })

  test('many pictures do not crowd out the warnings of secrets', () => {
    const pictures = Array.from({ length: 30 }, (_, n) => [`a/${n}.png`, Buffer.from([0x89, 0])])
    write({ ...Object.fromEntries(pictures), 'z/.envrc': 'a', 'z/example.env': 'a', 'z/prod.env': 'a' }, 'real')
    const { stderr } = tpl('tree', 'real', '--to', 'markdown')
    expect(stderr.match(/\d+ more|\S+(?= may hold)/g)).toEqual(['24 more', 'z/.envrc', 'z/prod.env'])
  })

  test('any texts read back as they were', async () => {
    const pieces = [
      ...'a \t\n\r`~>#"\\\ufeff\u00a0\u2028',
      '\r\n',
      '```',
      '```js\n',
      '// b.js\n',
      '└── c',
      '<br>',
      '### ',
    ]
    const text = (more) => fc.array(fc.constantFrom(...pieces), more).map((parts) => parts.join(''))
    const name = text({ minLength: 1, maxLength: 3 }).map((one) => one.replaceAll('/', ''))
    const files = fc.uniqueArray(fc.record({ name, type: fc.constant('file'), content: text() }), {
      selector: (file) => file.name,
      maxLength: 4,
    })
    await fc.assert(
      fc.asyncProperty(files, async (children) => {
        const written = await formatTree({ children }, 'markdown')
        const expected = Object.fromEntries(children.map((file) => [file.name, file.content]))
        expect((await filled(written)).contents, written).toEqual(expected)
      }),
      { numRuns: fc.readConfigureGlobal().numRuns * 5 },
    )
  })
})

describe('a tutorial', () => {
  const X = fence('js', 'x()')

  test.each([
    [`In the \`web/\` directory, create \`a.js\`:\n${X}`, ['web/a.js']],
    [`Create a \`web\` folder and, inside it, a file named \`a.js\`:\n${X}`, ['web/a.js']],
    [`Create \`a.js\` next to the \`web/\` folder:\n${X}`, ['a.js']],
    [`## API (\`api/\`)\n### a.js\n${X}### api/b.js\n${X}## Root\n### c.js\n${X}`, ['api/a.js', 'api/b.js', 'c.js']],
    [`${TWINS}## Tests (\`test/\`)\n### a.js\n${X}`, ['app/test/a.js']],
    [`Open it:\n${fence('sh', 'nano a.js')}Add the following code:\n${X}`, ['a.js']],
    [`${fence('sh', '#!/bin/sh\nls')}Save it as \`a.sh\` and run it:\n${fence('sh', 'sh a.sh')}`, ['a.sh']],
    [fence('blade', '{{-- views/a.blade.php --}}\n<p>'), ['views/a.blade.php']],
    [
      `Let us build it.\n\n* \`ext/\`\n    * \`a.js\`\n\n**1. \`a.js\` (logic)**\n\nIt does all the work.\n\n${X}`,
      ['ext/a.js'],
    ],
    [`- ext/\n  - a.js\n\n**a.js**\n${X}`, ['ext/a.js']],
  ])('%j fills %j', async (text, files) => {
    expect(Object.keys((await filled(text)).contents)).toEqual(files)
  })

  test.each([
    [`Add \`x\` to \`APPS\` in \`a.js\`:\n${X}`, /only a part/],
    [`### a.js\n${X}### Running the server\n${X}`, /left out the block at line 7/],
    [`${fence('sh', "cat > b.html << 'EOF'\n<p>\nEOF")}### a.js\n${X}`, /writes b.html with a command/],
  ])('%j is warned of', async (text, warning) => {
    expect(await filled(text)).toMatchObject({ paths: ['a.js'], warnings: [expect.stringMatching(warning)] })
  })

  test('commands that write a file are no tree', async () => {
    const text = `Create \`a.sh\`:\n${fence('bash', "cat > a.sh << 'EOF'\nls -a\nEOF\nchmod +x a.sh")}`
    await expect(filled(text)).rejects.toThrow(/no tree/)
  })
})
