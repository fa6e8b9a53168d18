import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { loadGroup } from '../../src/index.js'
import { failure, generated, group, modeOf, ROOT, read, tpl, write } from '../support/index.js'

describe('the tree', () => {
  test('children make a folder, and an empty node an empty file', async () => {
    const spec =
      'tree:\n  src:\n    a.py:\n    b.py: {}\n    cache: {$type: dir}\n  slashed/:\n  deep/er/c.txt: {$content: text}\n'
    expect(await generated(spec)).toEqual({
      'src/': '',
      'src/a.py': '',
      'src/b.py': '',
      'src/cache/': '',
      'slashed/': '',
      'deep/': '',
      'deep/er/': '',
      'deep/er/c.txt': 'text',
    })
  })

  test('$content is a declared template, a path, or the text itself', async () => {
    write({ 'outside.eta': 'outside <%= a %>' })
    const spec = `vars: {a: {default: 1}}
templates:
  one:
  two: {source: sub/other.txt}
tree:
  quoted: {$content: "&one"}
  bare:
    $content: &one
  sourced: {$content: "&two"}
  path: {$content: sub/three.eta}
  dotted: {$content: ./sub/other.txt}
  absent: {$content: ./run.sh}
  absolute: {$content: ${path.resolve('outside.eta')}}
  raw: {$content: "&one \${a} <%= a %>", $raw: true}
  prose: {$content: "& more"}
`
    const files = { 'one.eta': 'one <%= a %>', 'sub/other.txt': 'two <%= a %>', 'sub/three.eta': 'three' }
    expect(await generated(spec, {}, files)).toEqual({
      quoted: 'one 1',
      bare: 'one 1',
      sourced: 'two 1',
      path: 'three',
      dotted: 'two 1',
      absent: './run.sh',
      absolute: 'outside 1',
      raw: '&one ${a} <%= a %>',
      prose: '& more',
    })
  })

  test('keys and scalars stay as typed', async () => {
    const spec =
      'tree:\n  1.10: {$content: 1.10}\n  007: {$content: 007}\n  true:\n  constructor:\n  $$name:\n  $id.tsx:\n  __proto__:\n'
    await generated(spec)
    expect(fs.readdirSync('out').sort()).toEqual([
      '$id.tsx',
      '$name',
      '007',
      '1.10',
      '__proto__',
      'constructor',
      'true',
    ])
    expect([read('out/1.10'), read('out/007')]).toEqual(['1.10', '007'])
  })

  test.each([
    ['755', '755'],
    ['0755', '755'],
    ['0o755', '755'],
    ['"0640"', '640'],
    ['02775', '2775'],
  ])('$mode: %s', async (written, mode) => {
    await generated(`tree:\n  d: {$type: dir, $mode: ${written}}\n  f: {$mode: ${written}}\n`)
    expect([modeOf('out/d'), modeOf('out/f')]).toEqual([mode, mode])
  })

  test('an unquoted $if that starts with ! means what it says', async () => {
    const spec = 'vars:\n  a:\n  b:\ntree:\n  both:\n    $if: !a && b\n  one:\n    $if: !a\n  always:\n'
    expect(await generated(spec, { a: true, b: true })).toEqual({ always: '' })
    expect(await generated(spec, { a: false, b: true })).toEqual({ always: '', both: '', one: '' })
  })

  test('anchors may be used hundreds of times, and merged', async () => {
    const uses = Array.from({ length: 300 }, (_, index) => `  f${index}: *x\n`).join('')
    const out = await generated(`tree:\n  a: &x {$content: same}\n  m: {<<: *x, $mode: 600}\n${uses}`)
    expect(Object.values(out)).toEqual(Array(302).fill('same'))
    expect(modeOf('out/m')).toBe('600')
  })

  test('a Clyjin group runs as it stands', async () => {
    const spec =
      'name: old\ndescription: d\nvars:\n  name:\n  on:\n    default: true\n    scopes: [$all]\ntemplates:\n  t.cs:\ntree:\n  ${name}:\n    ${name}.cs:\n      $type: file\n      $content: "&t.cs"\n'
    expect(await generated(spec, { name: 'Door' }, { 't.cs.mako': 'class ${name} ${on}\n' })).toEqual({
      'Door/': '',
      'Door/Door.cs': 'class Door True\n',
    })
  })
})

describe('errors', () => {
  test('show the file, line, column, source line and a hint', () => {
    group('templates:\n  main.py:\ntree:\n  a:\n    $content: "&mian.py"\n', { 'main.py.eta': '' })
    expect(tpl('./g', '-d', 'out')).toEqual({
      status: 1,
      stdout: '',
      stderr: `error: template "mian.py" is not declared
  g/spec.yml:5:15
  5 |     $content: "&mian.py"
    |               ^
  hint: did you mean "main.py"?
`,
    })
    expect(fs.existsSync('out')).toBe(false)
  })

  test('come all at once, in order', async () => {
    const spec =
      'nmae: x\nvars:\n  a: {type: strng}\n  b: {type: int, default: x}\ntemplates:\n  gone:\ntree:\n  f: {$contnet: x}\n  g: {$mode: 999}\n  g:\n'
    const { errors } = await failure(loadGroup(group(spec)))
    expect(errors.map(({ line }) => line)).toEqual([1, 3, 4, 6, 8, 9, 10])
    expect(errors.map(({ hint }) => hint)).toEqual(
      expect.arrayContaining(['did you mean "name"?', 'did you mean "string"?', 'did you mean "$content"?']),
    )
  })

  test.each([
    ['', /the spec must be a mapping/],
    ['name: x\n', /has no "tree"/],
    ['tree:\n\ta:\n', /invalid YAML/],
    ['tree:\n\u00a0\u00a0a:\n', /no-break space/],
    ['tree:\n  a: text\n', /"a" must be a mapping/],
    ['tree:\n  a: {$content: x, b: }\n', /having children.*\$content/],
    ['tree:\n  a: {$type: link}\n', /needs \$target/],
    ['tree:\n  a: {$inject: {at: end}}\n', /needs \$content/],
    ['tree:\n  a: {$content: x, $inject: {at: end, after: y}}\n', /exactly one/],
    ['tree:\n  a: {$each: xs}\n', /item in list/],
    ['tree:\n  a: {$content: gone.eta}\n', /"gone.eta" is missing/],
    ['tree:\n  a: {$content: {x: 1}}\n', /must be text/],
    ['tree:\n  a: {$copy: gone}\n', /has no "gone"/],
    ['tree: &t\n  a: *t\n', /contains itself/],
    ['tree:\n  a:\n---\ntree:\n', /several documents/],
    ['vars:\n  a: {pattern: "("}\ntree:\n', /regular expression/],
    ['vars:\n  a: {choices: [x], default: y}\ntree:\n', /must be one of x/],
    ['vars:\n  a b:\ntree:\n', /cannot be a var/],
  ])('%j is refused', async (spec, message) => {
    const error = await failure(loadGroup(group(spec)))
    expect(error.message).toMatch(message)
    expect(error).toMatchObject({ file: 'g/spec.yml', line: expect.any(Number), hint: expect.any(String) })
  })
})

test.each([
  ['tree:\n  a:\n    content: x\n', /"\$content"/],
  ['tree:\n  a\n  b\n', /as "name:"/],
  ['vars:\n  - a\ntree:\n', /no "-"/],
  ['hooks: {after: x}\ntree:\n', /after "- "/],
  ['tree:\n  {{a}}.txt:\n', /\$\{name\}/],
])('the hint for %j names the way out', async (spec, hint) => {
  expect((await failure(loadGroup(group(spec)))).hint).toMatch(hint)
})

describe('reads stay inside the group', () => {
  test.each([
    ['tree:\n  a: {$copy: ../private.txt}\n', {}],
    ['tree:\n  $from: ..\n', {}],
    ['templates:\n  t: {source: ../private.txt}\ntree:\n', {}],
    ['templates:\n  t:\ntree:\n', { 't.eta': { link: '../private.txt' } }],
    ['tree:\n  a: {$content: t.eta}\n', { 't.eta': { link: '../private.txt' } }],
    ['tree:\n  a: {$content: ./up/private.txt}\n', { up: { link: '..' } }],
    ['tree:\n  $from: files\n', { 'files/a': { link: '../../private.txt' } }],
  ])('%j with %j', async (spec, files) => {
    write({ 'private.txt': 'private' })
    expect(await failure(loadGroup(group(spec, files)))).toMatchObject({
      code: 'unsafe-path',
      line: expect.any(Number),
    })
  })

  test('a spec.yml that links elsewhere is not read', async () => {
    write({ 'private.txt': 'private: [', 'g/spec.yml': { link: '../private.txt' } })
    expect((await failure(loadGroup('./g'))).code).toBe('unsafe-path')
  })
})

describe('files as people save them', () => {
  const spec = 'vars:\n  a: {default: é}\ntree:\n  f:\n    $content: |\n      x ${a}\n      y\n'
  test.each([
    ['a byte-order mark', `\ufeff${spec}`],
    ['CRLF', spec.replaceAll('\n', '\r\n')],
    ['UTF-16 LE', Buffer.from(`\ufeff${spec}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${spec}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(spec, 'utf16le')],
    ['CR', spec.replaceAll('\n', '\r')],
    ['an empty name', `name:\n${spec}`],
    ['a document start', `---\n${spec}`],
  ])('%s', async (_, saved) => {
    expect(await generated(saved)).toEqual({ f: 'x é\ny\n' })
  })

  test('a legacy encoding is named, with its line', async () => {
    expect(await failure(loadGroup(group(Buffer.from(spec, 'latin1'))))).toMatchObject({ code: 'encoding', line: 2 })
  })
})

test('the schema describes every key', () => {
  const undescribed = []
  JSON.parse(read(path.join(ROOT, 'schemas/spec.schema.json')), (key, value) => {
    if (key === 'properties') undescribed.push(...Object.keys(value).filter((name) => !value[name].description))
    return value
  })
  expect(undescribed).toEqual([])
})
