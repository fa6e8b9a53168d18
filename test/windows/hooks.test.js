import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { group, names, ok as onLinux, read, tree, write } from '../support/index.js'
import { NODE_EXE, ok, refused, sharedPath, windowsPath } from './support/index.js'

const SAVE_ARGUMENTS = {
  'files/save.js': "require('fs').writeFileSync(process.argv[2], process.argv.slice(3).join('|'))",
  'files/save.cmd': '@node "%~dp0save.js" %*\r\n',
}
const preloading = (file) => ({ env: { NODE_OPTIONS: `--require ${JSON.stringify(windowsPath(file))}` } })
const withHooks = (...hooks) =>
  group(`vars: {v: {default: x}}\ntree: {$from: files}\nhooks: {after: ${JSON.stringify(hooks)}}`, SAVE_ARGUMENTS)

test.each(['a & echo b> made', '100% %OS% ^ !OS!', 'a "q" | <x> (y) \\'])(
  'the value %s reaches a hook as it is',
  (v) => {
    ok(withHooks(['node', 'save.js', 'list', '${v}'], 'echo !TPL_VAR_V!> line'), `v=${v}`, '--trust', '-d', 'my app')
    expect(tree('my app', { skip: ['save.js', 'save.cmd'] })).toEqual({ list: v, line: `${v}\r\n` })
  },
)

// Wine's cmd drops the escape that Windows' own takes for a %, so that sign is not tried here.
test('a batch file, such as npm, runs by its bare name, and gets whole arguments', () => {
  const v = 'a & b ^ !OS! "q"'
  ok(withHooks(['save', 'got', '${v}', 'two words'], ['npm', 'init', '--yes']), `v=${v}`, '--trust', '-d', 'out')
  expect(read('out/got')).toBe(`${v}|two words`)
  expect(JSON.parse(read('out/package.json')).name).toBe('out')
})

test('a hook that fails ends the run, and leaves the files', () => {
  expect(refused(withHooks('exit 3'), '--trust', '-d', 'out')).toContain('`exit 3` failed with exit code 3')
  expect(names('out')).toContain('save.js')
})

test('a hook of several lines, which cmd would cut short, is an error', () => {
  const said = refused(withHooks('echo 1 > one\n', 'echo 2 > two\necho 3 > three\n'), '--trust', '-d', 'out')
  expect(said).toContain('cmd runs only one line')
  expect(names('out')).toEqual(['one', 'save.cmd', 'save.js'])
})

test('on a share a program runs, but cmd, which would work in another folder, does not', () => {
  // Wine gives a share's real path as that on a drive, where Windows keeps the share.
  write({ 'share.cjs': "require('fs').realpathSync.native = require('path').resolve" })
  const options = ['--trust', '-d', sharedPath('out'), preloading('share.cjs')]
  for (const hook of ['echo 1 > made', ['save', 'made']]) {
    expect(refused(withHooks(hook), ...options)).toContain('cmd, which cannot work in the network folder')
  }
  ok(withHooks(['node', windowsPath('out/save.js'), windowsPath('out/ran')]), ...options)
  expect(names('out')).toEqual(['ran', 'save.cmd', 'save.js'])
})

test('a formatter works on a scratch copy, in an update too', () => {
  const format = ['node', '-e', "fs.writeFileSync('a/f', fs.readFileSync('a/f', 'utf8').toUpperCase())"]
  const release = (text) => group(`tree: {a/f: {$content: "${text}"}}\nhooks: {format: [${JSON.stringify(format)}]}`)
  ok(release('old text'), '--trust', '--track', '-d', 'p')
  release('new text')
  ok('update', '--trust', '-d', 'p')
  expect(read('p/a/f')).toBe('NEW TEXT')
})

test('git is the git.exe on the PATH, never one in the working folder', () => {
  write({ 'mark.cjs': "if (/git.exe$/.test(process.execPath)) require('fs').writeFileSync('ran', '')", 'src/a': '' })
  fs.copyFileSync(NODE_EXE, 'src/git.exe')
  group('vars: {who: {default: "${here.user}"}}\ntree: {f: }')
  ok('..\\g', '-d', '.', { cwd: 'src', ...preloading('mark.cjs') })
  expect(fs.readdirSync('src').sort()).toEqual(['a', 'f', 'git.exe'])
  ok('..\\g', '-d', '.', { cwd: 'src', env: { ...preloading('mark.cjs').env, PATH: `"${windowsPath('src')}"` } })
  expect(fs.readdirSync('src')).toContain('ran')
})

describe('cookiecutter', () => {
  const release = (text, hooks) =>
    write(
      {
        'cookiecutter.json': '{"name": "proj", "v": "x", "_copy_without_render": ["docs/*.txt"]}',
        '{{cookiecutter.name}}/crlf.txt': `{{ cookiecutter.name }}\r\n${text}\r\n`,
        '{{cookiecutter.name}}/docs/raw.txt': '{{ kept }}',
        ...hooks,
      },
      'g',
    )

  test('a template with a Python hook is generated, updated and undone, and Linux takes it for the same', () => {
    const hook = 'import os\nos.rename("crlf.txt", os.path.join("docs", "{{ cookiecutter.name }}.txt"))\n'
    release('one', { 'hooks/post_gen_project.py': hook })
    ok('.\\g', '--trust', '--track', '-d', 'out')
    const before = tree('out')
    release('two')
    ok('update', '--trust', '-d', 'out\\proj')
    expect(tree('out/proj/docs')).toEqual({ 'proj.txt': 'proj\r\ntwo\r\n', 'raw.txt': '{{ kept }}' })
    expect(onLinux('status', '-d', 'out/proj')).toContain('up to date')
    ok('undo', '-d', 'out\\proj')
    expect(tree('out')).toEqual(before)
  })

  test('a hook in a batch file runs, but not with a value that cmd would take for code', () => {
    release('one', { 'hooks/post_gen_project.bat': '@echo {{ cookiecutter.v }}> said\r\n' })
    expect(refused('./g', 'v=%OS%', '--trust', '-d', 'out')).toContain('the value of "v" would become cmd code')
    ok('./g', "v=it's $5", '--trust', '-d', 'out')
    expect(read('out/proj/said')).toBe("it's $5\r\n")
  })
})

describe('copier', () => {
  const release = (task, text = 'one') =>
    write(
      {
        'copier.yml': `v: {type: str, default: x}\n_tasks: ${JSON.stringify([task])}`,
        'f.jinja': `{{ _copier_conf.os }} ${text}\n`,
        '{{_copier_conf.answers_file}}.jinja': '{{ _copier_answers|to_nice_yaml }}',
      },
      'g',
    )

  test.each([
    ['{{ v }}', '%OS%'],
    ['{{ v }}', 'a^b'],
    ["'{{ v }}'", 'a & echo b> made'],
    ['{{ v|quote }}', 'a & echo b> made'],
    ['"{{ v }}"', '%OS%'],
    ['"{{ v }}"', 'a" & echo b> made'],
  ])('a task with %s refuses %s', (place, v) => {
    release(`echo ${place}> said`)
    expect(refused('./g', `v=${v}`, '--trust', '-d', 'out')).toContain('the value of "v" would become cmd code')
    expect(names('out')).toEqual([])
  })

  test.each([
    ['{{ v }}', "C:\\it's\\$5\\ !OS!", "C:\\it's\\$5\\ !OS!"],
    ['"{{ v }}"', 'R&D (a^b)', '"R&D (a^b)"'],
  ])('a task with %s takes %s', (place, v, said) => {
    release(`echo ${place}> said`)
    ok('./g', `v=${v}`, '--trust', '-d', 'out')
    expect(read('out/said')).toBe(`${said}\r\n`)
  })

  test("in an update, a task that notes the project's path does not leave that of the scratch copy", () => {
    const task = ['node', '-e', "fs.writeFileSync('path', process.argv[1])", '{{ _copier_conf.dst_path }}']
    release(['node', '-e', '0'])
    ok('./g', '--trust', '--track', '-d', 'p')
    release(task, 'two')
    ok('update', '--trust', '-d', 'p')
    expect([read('p/f'), read('p/path')]).toEqual(['windows two\n', windowsPath('p').replaceAll('\\', '/')])
  })
})
