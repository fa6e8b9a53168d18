import fs from 'node:fs'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { group, names, ok as onLinux, ROOT, read, tree, write } from '../support/index.js'
import { node, ok, onDriveC, refused, sharedPath, tpl, windowsPath } from './support/index.js'

const ONE_FILE = 'tree: {f: {$content: "new text"}}'

test('a built-in group gives the bytes that it gives on Linux, and the built-in tests pass', () => {
  ok('python-package', 'name=my-tool', '-d', 'deep\\windows\\')
  onLinux('python-package', 'name=my-tool', '-d', 'linux')
  expect(names('linux')).toContain('pyproject.toml')
  expect(tree('deep/windows')).toEqual(tree('linux'))
  expect(ok('check', windowsPath(`${ROOT}/templates`), '--strict')).toContain('ok ts-package')
})

test('the library runs template code in its sandbox, and reports paths with slashes', () => {
  group(`tree: {'a\\b.txt': {$content: "<%= 6 * 7 %>"}}`)
  const library = pathToFileURL(`/${windowsPath(`${ROOT}/dist/index.js`).replaceAll('\\', '/')}`)
  write({
    'main.mjs': `import { generate } from '${library}'
      const { changes } = await generate('.\\\\g', { dir: 'out' })
      console.log(changes.map((change) => change.path).join())`,
  })
  expect(node('main.mjs')).toEqual({ status: 0, stdout: 'a,a/b.txt\n', stderr: '' })
  expect(read('out/a/b.txt')).toBe('42')
})

test('a spec with a byte-order mark and CRLF takes values that PowerShell saved as UTF-16', () => {
  group('\ufeffvars:\r\n  word:\r\ntree:\r\n  ${word}.txt: {$content: sub\\t.eta}\r\n', {
    'sub/t.eta': '<%= word %>\r\n',
  })
  write({ 'v.yml': Buffer.from('\ufeffword: café\r\n', 'utf16le') })
  ok('.\\g\\', '--values', 'v.yml', '-d', 'out')
  expect(tree('out')).toEqual({ 'café.txt': 'café\r\n' })
})

test.each([
  ['another drive', () => [onDriveC(), windowsPath]],
  ['a share', () => ['.', sharedPath]],
  ['a path with the long prefix', () => ['.', (file) => `\\\\?\\${windowsPath(file)}`]],
])('generates to %s, and undoes that under another spelling', (_, place) => {
  const [folder, spell] = place()
  ok(windowsPath(group(ONE_FILE)), '-d', spell(`${folder}/My Project`))
  expect(tree(`${folder}/My Project`)).toEqual({ f: 'new text' })
  ok('undo', '-d', windowsPath(`${folder}/My Project`).toLowerCase().replaceAll('\\', '/'))
  expect(fs.existsSync(`${folder}/My Project`)).toBe(false)
})

test('a path may be over 260 characters long', () => {
  const folder = `${'long/'.repeat(60)}out`
  ok(group(ONE_FILE, {}, `${folder}/g`), '-d', folder, '--track')
  expect([read(`${folder}/f`), ok('status', '-d', folder)]).toEqual(['new text', expect.stringContaining('up to date')])
  ok('undo', '-d', folder)
  expect(names(folder)).toEqual(['g/', 'g/spec.yml'])
})

test('~ is the home folder wherever a path is expected, though no Windows shell expands it', () => {
  group('vars: {a: , b: }\ntree: {f: {$content: "${a} ${b}"}}', {}, '../home/g')
  write({ 'v.yml': 'a: 1', 'tree.txt': 'x/y.txt\nx/z.txt\n' }, '../home')
  ok('~\\g', 'b=~\\kept', '--values=~/v.yml', '-d', '~\\out')
  ok('create', '~\\tree.txt', '-d', '~\\out')
  expect(tree('../home/out')).toEqual({ f: '1 ~\\kept', 'x/': '', 'x/y.txt': '', 'x/z.txt': '' })
  expect(refused('create', '~/made.txt\\nother', '--from', 'shorthand')).toContain('"~" is your home folder')
  expect(names('.')).toEqual([])
})

test('a hint quotes a path as cmd and PowerShell take it, and a title ends in one separator', () => {
  expect(ok(group(ONE_FILE), '-d', 'my app\\')).toMatch(/^my app\/\n/)
  expect(refused('undo')).toContain(`tpl undo -d "${windowsPath('my app')}"`)
  expect(ok('./g', '-d', 'C:\\', '--dry-run')).toMatch(/^C:\/\n/)
})

test('paths that leave the output folder need trust, and then go where they say', () => {
  const other = onDriveC()
  const top = `${other}.txt`
  const places = ['..\\up.txt', windowsPath(`${other}/a/b.txt`), windowsPath(top), sharedPath('shared/c.txt')]
  for (const place of places) {
    expect(refused(group(`tree: {'${place}': }`), '-d', 'out')).toContain('leaves the output folder')
  }
  ok(group(`tree: {${places.map((place) => `'${place}': `)}}`), '-d', 'out', '--trust')
  const made = () => ['up.txt', `${other}/a/b.txt`, top, 'shared/c.txt'].filter((file) => fs.existsSync(file))
  expect([made().length, names('out')]).toEqual([4, []])
  ok('undo', '-d', 'out')
  expect(made()).toEqual([])
})

test('a drive that is not there is named', () => {
  expect(refused(group(ONE_FILE), '-d', 'Q:\\out')).toContain('Q:\\: it does not exist')
  expect(refused(group("tree: {'Q:\\a\\b': }"), '-d', 'out', '--trust')).toMatch(/Q:.: it does not exist/)
  expect(names('out')).toEqual([])
})

test('a read-only file is replaced only with --force, keeps that mark and its spelling, and comes back', () => {
  write({ 'out/F': 'mine' })
  fs.chmodSync('out/F', 0o444)
  expect(refused(group(ONE_FILE), '-d', 'out')).toContain('f already exists and differs')
  ok('./g', '-d', 'out', '--force')
  expect(tree('out', { exact: true })).toEqual({ F: '444 new text' })
  ok('undo', '-d', 'out')
  expect(tree('out', { exact: true })).toEqual({ F: '444 mine' })
})

test('a link that cannot be made stops the run, and the error tells what it needs', () => {
  expect(refused(group('tree: {d/: {f: , l: {$target: f}}}'), '-d', 'out')).toMatch(/link .*d\\l[\s\S]*Developer Mode/)
  expect(names('out')).toEqual([])
})

test('edits keep the CRLF of a file, find it in any case, and are undone', () => {
  const before = { 'Src/': '', 'Src/Index.ts': '// routes\r\nend\r\n', 'package.json': '{\r\n  "a": 1\r\n}\r\n' }
  write(before, 'out')
  group(`tree:
  src\\index.ts: {$inject: {after: "// routes"}, $content: "one\\ntwo\\n"}
  package.json: {$merge: json, $content: '{"b": 2}'}`)
  ok('./g', '-d', 'out')
  expect(tree('out')).toEqual({
    'Src/': '',
    'Src/Index.ts': '// routes\r\none\r\ntwo\r\nend\r\n',
    'package.json': '{\r\n  "a": 1,\r\n  "b": 2\r\n}\r\n',
  })
  expect(ok('./g', '-d', 'out')).not.toContain('modified')
  ok('undo', '-d', 'out')
  expect(tree('out')).toEqual(before)
})

test("create takes Windows' own tree listing, a list with backslashes, and a command for cmd", () => {
  const listing = ['Folder PATH listing', 'Volume serial number is 1234-ABCD', 'C:.', '\\---src', '        a.txt', '']
  write({ 'new/list.txt': 'app\\new\\b.txt\r\napp\\c.txt\r\n' })
  ok('create', '-d', 'out', { input: listing.join('\r\n') })
  ok('create', '.\\new\\list.txt', '-d', 'out')
  ok('create', '/app\\n  said > echo hi', '-d', 'out', '--trust')
  expect(names('out')).toEqual(['app/', 'app/c.txt', 'app/new/', 'app/new/b.txt', 'app/said', 'src/', 'src/a.txt'])
  expect(read('out/app/said')).toBe('hi\r\n')
})

test('capture makes a group that gives the folder again on Linux', () => {
  write({ 'src/shop/shop.txt': 'a shop\r\n' }, 'old')
  expect(tpl('capture', '.\\old\\', 'name=shop', '-d', 'g').status).toBe(0)
  onLinux('./g', 'name=store', '-d', 'out')
  expect(read('out/src/store/store.txt')).toBe('a store\r\n')
})
