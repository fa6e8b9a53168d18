import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import { commit, failure, group, json, modeOf, ok, read, tpl, tree, write } from '../support/index.js'
import { openTerminal, testWith } from '../support/terminal.js'
import { cookiecutter, filesIn, made } from './templates.js'

const project = (config, files, values, more) => made(cookiecutter(config, files, more), values, 'out/p')
const printed = async (config, text, values) => (await project(config, { f: text }, values)).f

describe('vars', () => {
  test.each([
    [{ a: 'X y', b: '{{ cookiecutter.a | lower }}' }, {}, 'x y'],
    [{ a: 'X', b: '{{ cookiecutter.a }}!' }, { a: '{{ 1 + 1 }}' }, '{{ 1 + 1 }}!'],
    [{ b: ['x', 'y'] }, {}, 'x'],
    [{ a: 'y', b: ['x', '{{ cookiecutter.a }}'] }, { b: 'y' }, 'y'],
    [{ b: [1, 2] }, { b: 2 }, '2'],
    [{ b: true }, { b: 'no' }, 'False'],
    [{ b: null }, {}, 'None'],
    [{ b: { k: '{{ cookiecutter.z }}', n: [1] }, z: 'late' }, {}, "{'k': 'late', 'n': ['1']}"],
    [{ b: { k: { x: 1, y: 2 } } }, { b: '{"k": {"y": 3}}' }, "{'k': {'x': '1', 'y': '3'}}"],
    [
      { _a: '{{ raw }}', __c: '{{ cookiecutter.p }}', b: '{{ cookiecutter._a }} {{ cookiecutter.__c }}' },
      {},
      '{{ raw }} p',
    ],
  ])('%j with %j gives %s', async (config, values, text) => {
    expect(await printed(config, '{{ cookiecutter.b }}', values)).toBe(text)
  })

  test('numbers keep their spelling and keys their order, also through a record', () => {
    cookiecutter('{"p": "p", "v": 19.0, "m": {"10": 1, "9": 2}, "_f": 2.0}', {
      f: '{{ cookiecutter.v }} {{ cookiecutter.m }} {{ cookiecutter._f }}',
    })
    ok('./t', '-d', 'out', '--track')
    expect([read('out/p/f'), tpl('status', '-d', 'out', '--strict').status]).toEqual([
      "19.0 {'10': '1', '9': '2'} 2.0",
      0,
    ])
  })

  test.each([
    [{ b: ['red', 'green'] }, { b: 'gren' }, /must be one of red, green/],
    [{ b: true }, { b: 'maybe' }, /true or false/],
    [{ b: {} }, { b: 'x' }, /a mapping/],
    [{ b: 'x' }, { c: 'x' }, /has no var "c"/],
    [{ b: [] }, {}, /has no choices/],
  ])('%j with %j is refused', async (config, values, message) => {
    expect((await failure(project(config, {}, values))).message).toMatch(message)
  })

  test('_cookiecutter has the choices, with the one that was made first', async () => {
    expect(await printed({ c: ['a', 'b', 'c'] }, '{{ _cookiecutter.c }}', { c: 'b' })).toBe("['b', 'a', 'c']")
  })
})

describe('files', () => {
  test('a name that renders empty leaves a file out, and a folder goes to the one above', async () => {
    const files = { '{% if 0 %}a{% endif %}': '', 'd/{% if 0 %}e{% endif %}/f': 'x', '{{ cookiecutter.n }}': 'y' }
    expect(await project({ n: 'x/y' }, files)).toEqual({ 'd/f': 'x', 'x/y': 'y' })
  })

  test('a project folder with no name is the output folder, with a warning', () => {
    cookiecutter({ p: '' }, { f: 'x' })
    expect([tpl('./t', '-d', 'out', '--track').stderr, filesIn('out'), tpl('status', '-d', 'out').status]).toEqual([
      expect.stringContaining('gives no name'),
      { f: 'x' },
      0,
    ])
  })

  test('_copy_without_render is fnmatch, and keeps the names inside a copied folder', async () => {
    const files = {
      'a/b.html': '{{ x }}',
      'raw/{{ y }}': '{{ x }}',
      '{{ cookiecutter.p }}.js': '{{ x }}',
      'c.txt': '{{ 1 }}',
    }
    expect(await project({ _copy_without_render: ['*.html', 'ra[v-x]', '{{*}}.js'] }, files)).toEqual({
      'a/b.html': '{{ x }}',
      'raw/{{ y }}': '{{ x }}',
      'p.js': '{{ x }}',
      'c.txt': '1',
    })
  })

  test.each([
    [{}, 'a\r\n{{ "b\\nc" }}\r\n', 'a\r\nb\r\nc\r\n'],
    [{}, 'a\r\nb\nc\r\n', 'a\nb\nc\n'],
    [{}, 'a\rb\r', 'a\rb\r'],
    [{}, '\ufeff{{ 1 }}', '\ufeff1'],
    [{ _new_lines: '\r\n' }, 'a\nb', 'a\r\nb'],
    [{ _jinja2_env_vars: { trim_blocks: true, lstrip_blocks: true } }, '  {% if 1 %}\na\n  {% endif %}\n', 'a\n'],
    [{}, '\0{{ x }}', '\0{{ x }}'],
  ])('with %j, %j gives %j', async (config, text, output) => {
    expect(await printed(config, text)).toBe(output)
  })

  test('text in another encoding is copied, unless it is a template', async () => {
    await project({}, { f: Buffer.from('caf\xe9', 'latin1') })
    expect(fs.readFileSync('out/p/f', 'latin1')).toBe('caf\xe9')
    for (const encoding of ['latin1', 'utf16le']) {
      const bytes = Buffer.from('\ufeff\xe9 {{ cookiecutter.p }}', encoding)
      expect((await failure(project({}, { f: bytes }))).message).toBe(
        '{{cookiecutter.p}}/f is a template, but is not UTF-8 text',
      )
    }
  })

  test('includes come from the project folder and from templates/, and the run bit is kept', async () => {
    cookiecutter({}, { f: '{% include "g" %}{% include "h" %}', g: 'G' }, { 'templates/h': 'H' })
    fs.chmodSync('t/{{cookiecutter.p}}/f', 0o755)
    expect([(await made('./t'))['p/f'], modeOf('out/p/f')]).toEqual(['GH', '755'])
  })

  test('what one file puts into the context, a later one sees', async () => {
    expect(await project({}, { a: '{{ cookiecutter.update({"n": 1}) or "" }}', b: '{{ cookiecutter.n }}' })).toEqual({
      a: '',
      b: '1',
    })
  })

  test.each([
    [{ f: '{% include "../../secret" %}' }, 'unsafe-path'],
    [{ f: { link: '../../secret' } }, 'unsafe-path'],
    [{ f: '{% include "l/secret" %}', l: { link: '../..' } }, 'unsafe-path'],
    [{ '{{ cookiecutter.up }}': '' }, 'needs-trust'],
    [{ f: '{% for a in range(99999) %}{{ "x" * 99999 }}{% endfor %}' }, 'limit'],
  ])('%j is stopped', async (files, code) => {
    write({ secret: 'mine' })
    cookiecutter({ up: '../../x' }, files)
    expect([(await failure(made('./t'))).code, tree('out')]).toEqual([code, {}])
  })

  test('an error has its file and line, in a template and in cookiecutter.json', async () => {
    const inFile = await failure(project({}, { f: 'a\n{{ cookiecutter.nope }}' }))
    const inSpec = await failure(made(cookiecutter('{\n"p": "p",\n"q": "{{ 1 | nope }}"}')))
    const broken = await failure(made(cookiecutter('{\n"p": "p",\n}')))
    expect([inFile, inSpec, broken].map(({ file, line }) => `${file.split('/').at(-1)}:${line}`)).toEqual([
      'f:2',
      'cookiecutter.json:3',
      'cookiecutter.json:3',
    ])
  })
})

test('a Python extension is refused by its name, and the built-in ones work by the fixed clock', async () => {
  expect((await failure(project({ _extensions: ['local_extensions.Mine'] }))).message).toContain(
    'local_extensions.Mine',
  )
  cookiecutter(
    { _extensions: ['jinja2_time.TimeExtension'] },
    { f: "{% now 'utc', '%Y-%m-%d %H' %} {{ 'Ü x' | slugify }}" },
  )
  ok('./t', '-d', 'out', { env: { SOURCE_DATE_EPOCH: '1000000000', TZ: 'Asia/Tokyo' } })
  expect(read('out/p/f')).toBe('2001-09-09 01 u-x')
})

test('SOURCE_DATE_EPOCH fixes the clock of our own groups too', () => {
  group('tree: {f: {$content: "<%= date(\'YYYY-MM-DD HH\') %> <%= new Date().getHours() %>"}}')
  ok('./g', '-d', 'out', { env: { SOURCE_DATE_EPOCH: '1000000000', TZ: 'Asia/Tokyo' } })
  expect(read('out/f')).toBe('2001-09-09 01 1')
  expect(tpl('./g', '-n', { env: { SOURCE_DATE_EPOCH: 'today' } }).stderr).toContain('SOURCE_DATE_EPOCH is "today"')
})

test('a choice of templates is made with template=, and is kept by the record', async () => {
  const inner = (name) => ({
    [`${name}/cookiecutter.json`]: `{"p": "p", "${name}": "1"}`,
    [`${name}/{{cookiecutter.p}}/f`]: `${name} {{ cookiecutter.${name} }}`,
  })
  write(
    { 'cookiecutter.json': '{"templates": {"a": {"path": "./a"}, "b": {"path": "b"}}}', ...inner('a'), ...inner('b') },
    't',
  )
  expect(await made('./t')).toEqual({ 'p/f': 'a 1' })
  ok('./t', 'template=b', 'b=2', '--track', '-d', 'o')
  write({ 'b/{{cookiecutter.p}}/f': 'new {{ cookiecutter.b }}' }, 't')
  ok('update', '-d', 'o/p')
  expect([read('o/p/f'), tpl('update', '-d', 'o/p', 'template=a').status, json('check', 't').ok]).toEqual([
    'new 2',
    1,
    true,
  ])
})

test('it can be added, listed, shown, checked, used and taken from git', async () => {
  const url = commit('repo', {
    'one/cookiecutter.json': '{"p": "p", "c": ["x", "y"]}',
    'one/{{cookiecutter.p}}/f': '{{ cookiecutter.c }}',
  })
  ok('registry', 'add', 'acme', url)
  ok('add', `${url}//one`, '--name', 'mine')
  expect(json('list').groups.map(({ name }) => name)).toEqual(expect.arrayContaining(['one', 'mine']))
  expect(json('show', 'mine')).toMatchObject({
    vars: [{ name: 'p' }, { choices: ['x', 'y'] }],
    tree: [{}, { path: '{{cookiecutter.p}}/f' }],
  })
  expect(json('check', 'acme/one')).toMatchObject({ ok: true, groups: [{ branches: 2 }] })
  expect(await made(group('tree: {sub: {$use: mine, $with: {c: y}}}'))).toEqual({ 'sub/p/f': 'y' })
  cookiecutter({ c: ['x', 'y'] }, { f: '{% if cookiecutter.c == "y" %}{{ nope }}{% endif %}', g: '{% if %}' })
  expect(tpl('add', './t').stderr).toMatch(/\/g:1/)
  fs.rmSync('t/{{cookiecutter.p}}/g')
  expect(tpl('check', 't').stderr).toMatch(/nope.*with c=y/)
})

testWith()('a terminal asks each question, in the words of __prompts__', async () => {
  const __prompts__ = { p: '[bold]Project[/]', c: { __prompt__: 'Colour', g: 'Green' } }
  cookiecutter(
    { c: ['r', 'g'], d: '{{ cookiecutter.p }}-d', __h: 'h', __prompts__ },
    { f: '{{ cookiecutter.c }} {{ cookiecutter.d }}' },
  )
  const terminal = openTerminal()
  terminal.enter('tpl ./t -d out; echo "exit $?"')
  await terminal.sees('p: Project')
  terminal.enter('q')
  await terminal.sees(/c: Colour[\s\S]*Green/)
  terminal.press('Down', 'Enter')
  await terminal.sees('q-d')
  terminal.press('Enter')
  await terminal.sees('exit 0')
  expect(filesIn('out')).toEqual({ 'q/f': 'g q-d' })
})

testWith('cookiecutter')('cookiecutter itself gives the same bytes', async () => {
  const config = {
    name: 'Ünï Code',
    slug: '{{ cookiecutter.name | slugify }}',
    n: 3,
    kind: ['lib', 'app'],
    m: { b: 1, a: [2.5] },
  }
  cookiecutter(
    { ...config, _copy_without_render: ['*.raw'] },
    {
      '{{cookiecutter.slug}}/a.py':
        '{% for i in range(cookiecutter.n | int) -%}\n{{ i / 2 }} {{ "%03d" % i }}\n{% endfor %}',
      'b.sh': 'echo {{ cookiecutter.name.upper() }}\n',
      'm.json': '{{ cookiecutter.m | jsonify }}\n',
      'x.raw': '{{ kept }}',
      '{% if cookiecutter.kind == "app" %}app{% endif %}': '',
      'bin.dat': Buffer.from([0, 255, 123, 123, 0, 1, 2]),
    },
  )
  execFileSync('cookiecutter', ['--no-input', '-o', 'theirs', 't'])
  await generate('./t', { dir: 'ours' })
  expect(Object.keys(filesIn('theirs'))).toHaveLength(5)
  expect(tree('ours', { exact: true })).toEqual(tree('theirs', { exact: true }))
})

test('a pasted tree may use Jinja, and its values stay text', () => {
  const text = 'site/\n{% for n in names %}\n    {{ n | upper }}.txt\n{% endfor %}\n    ${top}\n'
  ok('create', text, 'names=[a,b # c]', 'top=t.md', '-d', 'out')
  expect(Object.keys(filesIn('out')).sort()).toEqual(['site/A.txt', 'site/B # C.txt', 'site/t.md'])
  expect(tpl('create', text, 'top=t', '-n').stderr).toMatch(/names.*\n.*<argument>:2/)
})

test('a .jinja file in our own group stays a plain file', async () => {
  expect(await made(group('tree: {$from: f}', { 'f/a.jinja': '{{ x }}', 'cookiecutter.json': '{}' }))).toEqual({
    'a.jinja': '{{ x }}',
  })
})

test('a choice of templates that leads back to itself is named as such', async () => {
  write({ 't/cookiecutter.json': '{"templates": {"a": {"path": "."}}}' })
  await expect(made('./t')).rejects.toThrow(/nested over 5 deep/)
})
