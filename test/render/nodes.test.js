import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import {
  failure,
  generated,
  group,
  IS_ROOT,
  json,
  modeOf,
  names,
  ok,
  read,
  tpl,
  tree,
  write,
} from '../support/index.js'

describe('$if and $each', () => {
  test('repeat files and folders, nested, with the condition asked for each item', async () => {
    const spec = `vars:\n  xs:\ntree:
  \${x.name}:
    $each: x in xs
    $if: x.name !== 'skip'
    \${y}.txt: {$each: y in x.files, $content: "\${y} of <%= x.name %>"}
`
    const xs = [{ name: 'a', files: [1, 2] }, { name: 'skip' }, { name: 'b', files: [] }]
    expect(await generated(spec, { xs })).toEqual({ 'a/': '', 'a/1.txt': '1 of a', 'a/2.txt': '2 of a', 'b/': '' })
  })

  test.each([
    ['${x}: {$each: x in a}', /needs a list, but "a" is a string/],
    ['same: {$each: "x in [1, 2]"}', /two nodes make "same"/],
    ['f: {$if: gone}', /unknown name/],
    ['${a.slice(9)}:', /name is empty/],
  ])('%s fails at its line', async (node, message) => {
    expect(await failure(generated(`vars:\n  a:\ntree:\n  ok:\n  ${node}\n`, { a: 'x' }))).toMatchObject({
      line: 5,
      message: expect.stringMatching(message),
    })
    expect(fs.existsSync('out')).toBe(false)
  })
})

describe('$from and $copy', () => {
  const binary = Buffer.from([0, 255, 254, 13, 10, 60, 37])
  const files = {
    'files/${a}/t.txt.eta': '<%= a %>',
    'files/plain.txt': '<%= a %>',
    'files/.env': 'dot',
    'files/empty/': '',
    'files/logo.png': binary,
    'files/run.sh.eta': '#!<%= a %>',
    'files/tool': 'x',
    'files/link': { link: 'run.sh.eta' },
  }
  const make = (spec) => {
    group(`vars:\n  a: {default: v}\ntree:\n${spec}`, files)
    for (const name of ['run.sh.eta', 'tool']) fs.chmodSync(`g/files/${name}`, 0o750)
  }

  test('$from renders names and *.eta, copies the rest, and it all survives `tpl add`', () => {
    make('  $from: files\n  beside:\n')
    ok('add', 'g')
    fs.rmSync('g', { recursive: true })
    ok('g', '-d', 'out')
    expect(tree('out', { exact: true })).toEqual({
      'v/': '755 ',
      'v/t.txt': '644 v',
      'plain.txt': '644 <%= a %>',
      '.env': '644 dot',
      'empty/': '755 ',
      beside: '644 ',
      'logo.png': `644 ${binary.toString('latin1')}`,
      'run.sh': '755 #!v',
      tool: '755 x',
      link: { link: 'run.sh' },
    })
  })

  test('$copy keeps names, bytes and modes', async () => {
    make('  all: {$copy: files}\n  one: {$copy: files/tool}\n  own: {$copy: files/tool, $mode: 600}\n')
    fs.chmodSync('g/files/empty', 0o500)
    await generate('./g', { dir: 'out' })
    expect(tree('out/all', { exact: true })).toEqual(tree('g/files', { exact: true }))
    expect([modeOf('out/one'), modeOf('out/own')]).toEqual(['750', '600'])
  })

  test('a file too large to copy at once arrives whole', async () => {
    const big = Buffer.alloc(17 * 2 ** 20 + 5, 'abc')
    await generate(group('tree:\n  big: {$copy: big}\n', { big }), { dir: 'out' })
    expect(fs.readFileSync('out/big').equals(big)).toBe(true)
    expect((await generate('./g', { dir: 'out' })).changes[0].action).toBe('unchanged')
  })
})

describe('$use', () => {
  test('puts another group at its place, with its own values, hooks and message', () => {
    group(
      'vars:\n  who:\n  on: {default: true}\ntree:\n  hi: {$content: "${who} ${on}"}\nmessage: inner ${who}\nhooks: {after: [[touch, hooked]]}\n',
      {},
      'base',
    )
    ok('add', 'base')
    const spec =
      'vars:\n  xs:\ntree:\n  $use: base\n  $with: {who: top}\n  ${x}:\n    $each: x in xs\n    $use: base\n    $with: {who: "${upper(x)}", on: "${!x}"}\n    own:\n'
    expect(ok(group(spec), 'xs=[a]', '-d', 'out', '--trust')).toContain('inner top\ninner A')
    expect(tree('out')).toEqual({
      hi: 'top true',
      hooked: '',
      'a/': '',
      'a/hi': 'A false',
      'a/own': '',
      'a/hooked': '',
    })
  })

  test('finds a folder inside the group, and a neighbour', async () => {
    group('tree:\n  n:\n', {}, 'near')
    expect(
      await generated('tree:\n  a: {$use: ./sub}\n  b: {$use: ../near}\n', {}, { 'sub/spec.yml': 'tree:\n  s:\n' }),
    ).toEqual({ 'a/': '', 'a/s': '', 'b/': '', 'b/n': '' })
  })

  test('a cycle shows its chain', async () => {
    group('tree:\n  x: {$use: b}\n', {}, '.tpl/groups/a')
    group('tree:\n  x: {$use: a}\n', {}, '.tpl/groups/b')
    expect(await failure(generate('a'))).toMatchObject({ message: expect.stringContaining('a -> b -> a'), line: 2 })
  })

  test.each([
    ['{$use: my-example}', 'missing-value'],
    ['{$use: my-example, $with: {a: 1, z: 2}}', 'unknown-var'],
    ['{$use: my-exmple}', 'not-found'],
    ['{$use: /somewhere/else}', 'unsafe-path'],
    ['{$use: "file:///somewhere.git"}', 'unsafe-path'],
  ])('%s fails at its line', async (node, code) => {
    expect(await failure(generated(`tree:\n  x: ${node}\n`))).toMatchObject({ code, line: 2 })
  })
})

describe('names', () => {
  test('two nodes on one path are an error, but folders may meet', async () => {
    expect(await generated('tree:\n  a/x:\n  a:\n    y:\n')).toEqual({ 'a/': '', 'a/x': '', 'a/y': '' })
    expect(await failure(generated('tree:\n  b/x:\n  b:\n    x:\n'))).toMatchObject({
      code: 'duplicate-path',
      line: 4,
      hint: expect.stringContaining('line 2'),
    })
    expect((await failure(generated('tree:\n  c:\n  c/x:\n'))).code).toBe('duplicate-path')
  })

  test('twins by case, and names that Windows forbids, are warnings', async () => {
    const { warnings } = await generate(group('tree:\n  Readme:\n  README:\n  aux.c:\n  "a?":\n'), { dir: 'out' })
    expect(warnings).toEqual([
      expect.stringContaining('only by case'),
      expect.stringContaining('aux.c'),
      expect.stringContaining('a?'),
    ])
  })
})

describe('owners', () => {
  test('one that cannot be set is a warning', async () => {
    const { warnings } = await generate(group('tree:\n  a: {$owner: no-such-user}\n  b: {$owner: no-such-user}\n'), {
      dir: 'out',
    })
    expect(warnings).toEqual(['could not set the owner "no-such-user" (unknown on this system) on a and 1 more'])
    expect(names('out')).toEqual(['a', 'b'])
  })

  test.runIf(IS_ROOT)('are set by name or id, and a setgid folder passes its group on', async () => {
    await generated('tree:\n  d: {$owner: daemon, $group: 4321, $mode: 02775, f: }\n')
    expect(fs.statSync('out/d')).toMatchObject({ uid: 1, gid: 4321 })
    expect([modeOf('out/d'), fs.statSync('out/d/f').gid]).toEqual(['2775', 4321])
  })
})

describe('hooks', () => {
  const spec = `vars:\n  my-name:\ntree:\n  made:\nhooks:\n  after:
    - [cp, made, "\${my-name}"]
    - printf %s "$TPL_VAR_MY_NAME" > shell.txt; echo noise
`

  test('are listed as skipped without --trust', () => {
    const { status, stderr } = tpl(group(spec), 'my-name=x', '-d', 'out')
    expect([status, names('out')]).toEqual([0, ['made']])
    expect(stderr).toMatch(/skipped.*--trust.*\n {2}cp made x\n/)
  })

  test('run in the output folder, where a value is never shell syntax', () => {
    const value = '$(touch pwned); `touch pwned` *'
    expect(json(group(spec), `my-name=${value}`, '-d', 'out', '--trust').hooks.map(({ status }) => status)).toEqual([
      'ran',
      'ran',
    ])
    expect(tree('out')).toEqual({ made: '', [value]: '', 'shell.txt': value })
  })

  test('do not run in a dry run', () => {
    ok(group(`tree:\nhooks: {after: [[touch, ${path.resolve('ran')}]]}\n`), '--trust', '-n')
    expect(fs.existsSync('ran')).toBe(false)
  })

  test.each(['exit 3', '[no-such-program]'])('%s exits 1 and leaves the files', (hook) => {
    write({ 'g/spec.yml': `tree:\n  made: {$content: x}\nhooks:\n  after:\n    - ${hook}\n    - touch later\n` })
    expect(tpl('./g', '-d', 'out', '--trust')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/exit code 3|not found/),
    })
    expect([names('out'), read('out/made')]).toEqual([['made'], 'x'])
  })
})

test('$from leaves out what $exclude matches, and a name that renders empty with all below it', async () => {
  const files = [
    'a',
    'a.bak',
    'deep/b.tmp',
    'deep/top',
    'top',
    'skip/x',
    'c.md.eta',
    "${ci ? 'ci' : ''}/run",
    "${ci ? 'x' : ''}.eta",
  ]
  const spec = 'vars: {ci: {default: false}}\ntree: {$from: files, $exclude: ["*.{bak,tmp}", /top, skip/, c.md]}'
  const made = await generated(spec, {}, Object.fromEntries(files.map((name) => [`files/${name}`, ''])))
  expect(Object.keys(made).sort()).toEqual(['a', 'deep/', 'deep/top'])
})
