import path from 'node:path'
import { expect, test } from 'vitest'
import { group, json, names, ok, ROOT, read, tpl, tree, write } from '../support/index.js'

test('init writes a group that checks, generates and names its schema', () => {
  ok('init', 'mine')
  expect(ok('check', '--strict', { cwd: 'mine' })).toBe('ok mine: 2 branches rendered, 1 test passed\n')
  ok('./mine', 'name=Big World', 'loud=yes', '-d', 'out')
  expect(read('out/big-world/greet.sh')).toBe('echo "HELLO, BIG WORLD!"\n')
  expect(read(path.join('mine', /\$schema=(.*)/.exec(read('mine/spec.yml'))[1]))).toBe(ok('schema'))
  expect(JSON.parse(ok('schema')).required).toEqual(['tree'])
})

test('the built-in groups pass, with no warning', () => {
  const { ok: isOk, groups } = json('check', path.join(ROOT, 'templates'), '--strict')
  expect([isOk, groups.map(({ name }) => name)]).toEqual([
    true,
    ['my-example', 'python-package', 'react-component', 'ts-package', 'vfx-show'],
  ])
})

test('a fault on one branch is found, with the values that reach it', () => {
  const vars = 'vars:\n  name: {pattern: "[A-Z]+"}\n  db: {default: false}\n  kind: {choices: [a, b], default: a}\n'
  const source = group(`${vars}tree:\n  f: {$content: t.eta}\n`, {
    't.eta': '<%= name %>\n<% if (db && kind === "b") { %><%= gone %><% } %>',
  })
  expect(json('check', source).groups[0]).toMatchObject({
    ok: false,
    branches: 4,
    errors: [{ line: 2, message: 'unknown name "gone" (with db=true, kind=b)' }],
  })
})

test('every template is compiled, reached or not, and the silent mistakes are errors', () => {
  const files = {
    'a.eta': '<%- x %>',
    'b.eta': "<% // it's %> 'gone' <% ; %>",
    'c.eta': '<% if (false) { %><%= include("d") %><% } %>',
    'd.eta': '<% ) %>',
  }
  const { errors } = json(
    'check',
    group('templates:\n  a:\n  b:\ntree:\n  f: {$if: "false", $content: c.eta}\n  g: {$if: "1 +"}\n', files),
  ).groups[0]
  expect(errors.map(({ file }) => path.basename(file)).sort()).toEqual(['a.eta', 'b.eta', 'd.eta', 'spec.yml'])
})

test('unused vars and templates are warnings, which fail only with --strict', () => {
  const spec =
    'vars:\n  a:\n  b:\n  c:\n  idle:\ntemplates:\n  part:\n  spare:\ntree:\n  ${a}: {$content: t.eta}\nhooks: {after: [echo $TPL_VAR_C]}\n'
  const source = group(spec, {
    't.eta': '<%= include("part") %><%= "idle" %><%= it.typo ?? a.idle ?? "" %>',
    'part.eta': '<%= it.b %>',
    'spare.eta': '',
    'stray.eta': '',
  })
  expect(json('check', source).groups[0].warnings.map(({ message }) => message)).toEqual([
    'it.typo is always undefined',
    'the var "idle" is never used',
    'the template "spare" is never used',
    'the template file "stray.eta" is never used',
  ])
  expect([tpl('check', source).status, tpl('check', source, '--strict').status]).toEqual([0, 1])
})

test('tests compare with snapshots, and --update-snapshots rewrites them', () => {
  const spec =
    'vars:\n  a:\ntree:\n  d/f: {$content: "${a} <%= date() %> <%= uuid() %>"}\n  new:\ntests:\n  - {name: t, vars: {a: 1}, expect: snap}\n'
  const source = group(spec, { 'snap/d/f': 'other', 'snap/old/x': '' })
  expect(tpl('check', source)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/d\/f: differs[\s\S]*-other[\s\S]*new: not in the snapshot\n.*old\/x: missing/),
  })
  expect(tpl('check', source, '--update-snapshots')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('delete old/x'),
  })
  expect(names('g/snap')).toEqual(['d/', 'd/f', 'new'])
  ok('check', source)
})

test.each(['.', 'parts', '../elsewhere'])('the snapshot folder %s is refused', (folder) => {
  write({ 'elsewhere/mine': 'x' })
  group(`tree:\n  f: {$content: '<%= include("parts/a") %>'}\ntests:\n  - {name: t, expect: ${folder}}\n`, {
    'parts/a.eta': 'a',
  })
  const before = tree('.')
  expect([tpl('check', './g', '--update-snapshots').status, tree('.')]).toEqual([1, before])
})

test('in a registry folder every group is checked, past a broken one', () => {
  write({ 'a/spec.yml': 'tree: [', 'b/spec.yml': 'tree:\n  x: {$use: c}\n', 'c/spec.yml': 'tree:\n  f:\n' }, 'groups')
  expect(tpl('check', 'groups')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^failed a: 1 error\nok b.*\nok c/),
  })
})

test.each([
  ['vars: {a: {default: no}}\ntree:\n  f: {$if: a}', /counts as true/],
  ['vars: {a: }\ntree:\n  f: {$if: a = 1}', /assigns/],
  ['vars: {a: }\ntree:\n  "{{a}}-${a}":', /\{\{a\}\} is plain text/],
  ['vars: {a: }\ntree:\n  ${a}: {$content: "${upper(a)} ${other(a)}"}', /\$\{upper\(a\)\} is plain text/],
  ['tree:\n  f: {$content: ./gone.txt}', /has no .\/gone.txt/],
  ['vars: {a: }\ntree:\n  ${a}:\nhooks: {after: ["echo ${a}"]}', /not rendered/],
])('the slip in %j is a warning', (spec, message) => {
  expect(json('check', group(spec)).groups[0].warnings).toMatchObject([
    { message: expect.stringMatching(message), line: expect.any(Number) },
  ])
})

test('a bare name means the folder here, not its registered copy', () => {
  ok('add', group('tree:\n'))
  group('tree: [')
  expect(tpl('check', 'g').status).toBe(1)
})
