import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { commit, failure, git, json, ok, read, tpl, write } from '../support/index.js'
import { recorded } from '../support/project.js'
import { openTerminal, testWith } from '../support/terminal.js'
import { ANSWERS, copier, filesIn, made } from './templates.js'

const printed = async (config, values, text = '{{ [q] }}') =>
  (await made(copier(config, { 'f.jinja': text }), values)).f

describe('questions', () => {
  test.each([
    ['q: 1', { q: '7' }, '[7]'],
    ['q: 1.0', { q: 19 }, '[19.0]'],
    ['q: yes', {}, '[True]'],
    ['q: {type: bool, default: "{{ 1 > 2 }}"}', {}, '[False]'],
    ['q: {type: str, default: 3.10}', {}, "['3.1']"],
    ['q: {type: str}', { q: '3.10' }, "['3.10']"],
    ['q: {}', { q: '{a: [1.0, no]}' }, "[{'a': [1.0, False]}]"],
    ['q: {type: json}', { q: '{"2": 1, "1": null}' }, "[{'2': 1, '1': None}]"],
    ['q: {default: null}', {}, '[None]'],
    ['a: x\nq: {default: ["{{ a }}", 2]}', {}, "[['x', 2]]"],
    ['q: {type: int, choices: {One: 1, Two: {value: 2}}}', { q: '2' }, '[2]'],
    ['q: {type: str, choices: [[A, a], [B, b]], default: b}', {}, "['b']"],
    ['a: x\nq: {type: str, choices: "[{{ a }}, y]"}', { q: 'x' }, "['x']"],
    ['q: {multiselect: true, choices: [a, b, 3]}', { q: [3, 'a'] }, "[['a', 3]]"],
    ['q: {type: str, multiselect: true, choices: [a, b], default: "[b]"}', {}, "[['b']]"],
    ['q: {type: str, default: "{{ 2 * 2 }}", when: false}', {}, "['4']"],
    ['q: {type: str, multiselect: true, choices: ["3.9", "3.10"], default: "[3.10]"}', {}, "[['3.10']]"],
    ['q: {type: str, choices: {build: null, out: null}}', { q: 'out' }, "['out']"],
    ['q: {type: str, choices: [MIT, no]}', { q: false }, "['False']"],
    ['q: {type: bool, when: false}', {}, '[Undefined]'],
    ['q: {type: str, default: "{{ later }}"}\nlater: {type: str}', { later: 'L' }, "['L']"],
    ['q: {type: str, default: "", when: false, validator: "no"}', {}, "['']"],
  ])('%j with %j gives %s', async (config, values, text) => {
    expect(await printed(config, values)).toBe(text)
  })

  test.each([
    ['q: {type: int}', {}, /needs a value for q/],
    ['q: {type: str, default: "{{ UNSET }}"}', {}, /needs a value for q/],
    ['q: 1', { q: 'x' }, /a whole number/],
    ['q: true', { q: 'maybe' }, /true or false/],
    [
      'q: {type: str, validator: "{% if q | length < 2 %}too short{% endif %}"}',
      { q: 'x' },
      /cannot be "x": too short/,
    ],
    ['q: {type: str, default: "", validator: "{% if not q %}empty{% endif %}"}', {}, /empty/],
    ['q: {type: str, choices: {A: {value: a, validator: not now}, B: b}}', { q: 'a' }, /not now/],
    ['q: {multiselect: true, choices: [a]}', { q: ['b'] }, /one of a/],
    ['q: {type: text, default: a}', {}, /"text" is no type/],
    ['q: {default: "{{ a.b.c }}", when: false}', {}, /undefined|unknown/],
    ['_jinja_extensions: [copier_templates_extensions.TemplateExtensionLoader]', {}, /copier_templates_extensions/],
    ['_min_copier_version: "10.1"', {}, /needs copier 10.1/],
    ['_envops: {finalize: x}', {}, /finalize is not supported/],
    ['_envops: {undefined: jinja2.StrictUndefined}\nq: "{{ x }}"', {}, /"x"/],
    ['!include ../x.yml', {}, /leads outside/],
    ['!include copier.yml', {}, /includes itself/],
  ])('%j with %j is refused', async (config, values, message) => {
    expect((await failure(printed(config, values))).message).toMatch(message)
  })

  test('the answers file has what was asked, and no secret', async () => {
    const config =
      'a: 1.0\nb: {default: x, when: false}\nc: {default: hunter22, secret: true}\nd: [y]\n_answers_file: .c/a.yml'
    const answers = (await made(copier(config, ANSWERS)))['.c/a.yml']
    expect(answers).toBe(`_src_path: ${fs.realpathSync('t')}\na: 1.0\nd:\n- y\n`)
  })

  test('a secret reaches its file, and neither the output nor the record', () => {
    copier(
      'pw: {type: str, default: x, secret: true}\nurl: {default: "db:{{ pw }}", when: false}\n_message_after_copy: "use {{ pw }}"',
      { ...ANSWERS, '.env.jinja': '{{ url }}' },
    )
    const runs = [
      tpl('./t', 'pw=Zq9xK2mPw7Lr', '-d', 'p', '--diff'),
      tpl('./t', 'pw=Zq9xK2mPw7Lr', '-d', 'p', '--track'),
    ]
    expect([read('p/.env'), (JSON.stringify(runs) + recorded()).includes('Zq9xK2mPw7Lr')]).toEqual([
      'db:Zq9xK2mPw7Lr',
      false,
    ])
  })
})

test('a copier.yml as people save it is read, or its slip is named', async () => {
  for (const config of ['q:\r  default: 1\r', '\ufeffq: 1\r\n']) expect(await printed(config)).toBe('[1]')
  for (const [config, hint] of [
    ['q:\n\tdefault: 1', 'tabs'],
    ['a: 1\nq:\u00a01\nb: 2', 'no-break'],
    ['```yaml\nq: 1\n```', 'Markdown'],
  ])
    expect((await failure(printed(config))).hint).toContain(hint)
})

describe('files', () => {
  test.each([
    ['', { a: '{{ x }}', 'b.jinja': '{{ 1 }}', b: 'lost', '~c': '', 'd.pyc': '' }, { a: '{{ x }}', b: '1' }],
    [
      '_subdirectory: "{{ s }}"\ns: sub',
      { 'sub/copier.yml': 'x', 'sub/f.jinja': '{% include "top" %}', top: 'T' },
      { 'copier.yml': 'x', f: 'T' },
    ],
    ['_templates_suffix: ""', { a: '{{ 1 }}' }, { a: '1' }],
    [
      '_templates_suffix: .tmpl\n_envops: {variable_start_string: "[[", variable_end_string: "]]"}',
      { '[[ 1 ]].tmpl': '[[ 2 ]]{{ 3 }}' },
      { 1: '2{{ 3 }}' },
    ],
    [
      '_exclude: [copier.yml, d, "!d/keep", "{{ 1 }}.txt"]',
      { 'd/keep': '', 'd/x': '', '1.txt.jinja': '' },
      { 'd/keep': '' },
    ],
    [
      '',
      { '{% if 0 %}d{% endif %}/f': '', '{% if 0 %}g{% endif %}.jinja': '', '{% if 1 %}h{% endif %}.jinja': '' },
      { h: '' },
    ],
    [
      'xs: [a, b]',
      {
        '{% yield x from xs %}{{ x }}{% endyield %}/{% yield y from [1, 2] %}{{ y }}{% endyield %}.jinja':
          '{{ x }}{{ y }}',
      },
      { 'a/1': 'a1', 'a/2': 'a2', 'b/1': 'b1', 'b/2': 'b2' },
    ],
    ['_exclude: [copier.yml, d/*]', { 'd/x': '', 'd/s/x': '' }, { 'd/s/x': '' }],
    ['', { 'f.jinja': '{{ _copier_conf.dst_path }}' }, { f: 'out' }],
    ['', { f: 'F', l: { link: 'f' } }, { f: 'F', l: 'F' }],
    ['_preserve_symlinks: true', { 'l.jinja': { link: './{{ 1 }}' } }, { l: { link: '1' } }],
    ['', { 'f.jinja': 'a\r\n{{ _folder_name }} {{ _copier_conf.sep }}\r\n' }, { f: 'a\nout /\n' }],
    [
      '---\n!include q/*.yml\n---\nb: 3\n_exclude: [copier.yml]',
      { 'q/1.yml': 'a: 1\nb: 2\n_exclude: [q]', 'f.jinja': '{{ a }}{{ b }}' },
      { f: '13' },
    ],
  ])('%j with %j', async (config, files, output) => {
    expect(await made(copier(config, files))).toEqual(output)
  })

  test('_skip_if_exists keeps a file, and the messages are printed', () => {
    copier('_skip_if_exists: ["*.env"]\n_message_before_copy: Hello\n_message_after_copy: "Made {{ _folder_name }}"', {
      'a.env': 'new',
    })
    write({ 'p/a.env': 'mine' })
    expect([ok('./t', '-d', 'p').endsWith('Hello\nMade p\n'), read('p/a.env')]).toEqual([true, 'mine'])
  })

  test('_external_data reads answers files, and no other file of the project', () => {
    write({ 'p/.copier-answers.base.yml': 'a: 1', 'p/keys.yml': 'a: 2' })
    ok(
      copier('_external_data: {base: .copier-answers.base.yml, none: x-answers.yml}', {
        'f.jinja': '{{ _external_data }}',
      }),
      '-d',
      'p',
    )
    expect(read('p/f')).toBe("{'base': {'a': 1}, 'none': {}}")
    expect(
      tpl(copier('_external_data: {k: keys.yml}', { 'g.jinja': '{{ _external_data.k }}' }), '-d', 'p').stderr,
    ).toContain('cannot read keys.yml')
  })
})

test('a git source is taken at its newest tag, also when it is added, and a clone as it is', () => {
  const release = (text, tag) => {
    const url = commit('t', { 'copier.yml': '', f: text, ...ANSWERS })
    if (tag) git('t', 'tag', tag)
    return url
  }
  for (const tag of ['v1.9', 'v1.10', 'v2.0rc1']) release(tag, tag)
  const url = release('head')
  write({ '.git/info/exclude': 'junk', junk: '' }, 't')
  ok('add', url, '--name', 'mine')
  const versions = [url, `${url}#main`, './t', 'mine'].map((source, index) => {
    ok(source, '-d', `o${index}`)
    const { f, '.copier-answers.yml': answers, ...rest } = filesIn(`o${index}`)
    return [f, /_commit: (.*)/.exec(answers)[1].replace(/-g\w+$/, ''), rest]
  })
  expect(versions).toEqual([
    ['v1.10', 'v1.10', {}],
    ['head', 'v2.0rc1-1', {}],
    ['head', 'v2.0rc1-1', {}],
    ['v1.10', git('t', 'rev-parse', 'v1.10'), {}],
  ])
  expect(json('check', 't').ok).toBe(true)
})

testWith()('a terminal asks with the help, the placeholder and the validator, and only what applies', async () => {
  const config = `_message_before_copy: Welcome
name: {type: str, help: "Name in {{ _folder_name }}", placeholder: my-app, validator: "{% if name == 'x' %}not x{% endif %}"}
never: {type: str, when: "{{ name == 'x' }}"}
v: {type: float, choices: {Old: 1.5, New: 2.0}}
parts: {multiselect: true, choices: [a, b], default: [b]}`
  copier(config, { 'f.jinja': '{{ name }} {{ v }} {{ parts }}' })
  const terminal = openTerminal()
  terminal.enter('tpl ./t -d out; echo "exit $?"')
  await terminal.sees(/Welcome[\s\S]*Name in out\n.*my-app/)
  terminal.enter('x')
  await terminal.sees('not x')
  terminal.enter('y')
  await terminal.sees('New')
  terminal.press('Down', 'Enter')
  await terminal.sees('parts')
  terminal.press('Space', 'Enter')
  await terminal.sees('exit 0')
  expect(read('out/f')).toBe("xy 2.0 ['a', 'b']")
})

test('of a folder with both specs, the file that is named counts, also in a registry and a record', () => {
  copier('_subdirectory: sub', { 'sub/f': '1', 'cookiecutter.json': '{"p": "p"}', '{{cookiecutter.p}}/f': '' })
  ok('add', './t/copier.yml')
  for (const [source, dir] of [
    ['./t', 'a'],
    ['t', 'b'],
    ['./t/copier.yml', 'c'],
  ])
    ok(source, '-d', dir, '--track')
  write({ 't/sub/f': '2' })
  ok('update', '-d', 'c')
  expect(['a', 'b', 'c'].map(filesIn)).toEqual([{ 'p/f': '' }, { f: '1' }, { f: '2' }])
})

test('too many includes are not taken for a circle', async () => {
  const source = copier('!include a.yml\n---\n'.repeat(1001), { 'a.yml': 'q: 1' })
  expect((await failure(made(source))).message).toMatch(/over 1000 includes/)
})
