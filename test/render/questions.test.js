import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { failure, generated, git, group, json, ok, read, tpl, write } from '../support/index.js'
import { become, recorded, status, swap, track, update } from '../support/project.js'

const ALL = 'tree: {f: {$content: "<%= json(it) %>"}}'
const valuesOf = async (vars, values) =>
  JSON.parse((await generated(`vars:\n${vars}\n${ALL}`, values, {}, { force: true })).f)

describe('choices', () => {
  const VARS = `  cloud: {choices: [{value: aws, label: Amazon}, gcp]}
  zone: {default: "\${cloud[0]}1", choices: "cloud === 'aws' ? ['a1', { value: 2, label: 'Two' }] : ['g1']"}`

  test('may have labels, or hang on earlier vars', async () => {
    expect(await valuesOf(VARS, { cloud: 'gcp' })).toEqual({ cloud: 'gcp', zone: 'g1' })
    expect(await valuesOf(VARS, { cloud: 'aws', zone: 'a1' })).toEqual({ cloud: 'aws', zone: 'a1' })
    expect((await failure(valuesOf(VARS, { cloud: 'gcp', zone: 'a1' }))).message).toBe(
      '"zone" must be one of g1, not "a1"',
    )
    expect(json('show', './g').vars[0]).toMatchObject({ choices: ['aws', 'gcp'], labels: ['Amazon', 'gcp'] })
    expect(ok('check', './g')).toContain('2 branches')
  })

  test.each([
    ['1', /no list of values/],
    ['[[1]]', /no list of values/],
    ['[]', /has no choices/],
  ])('that come to %s are an error at the var', async (code, message) => {
    expect(await failure(valuesOf(`  a: {choices: "${code}"}`, { a: 1 }))).toMatchObject({
      message: expect.stringMatching(message),
      line: 2,
    })
  })

  test('that no longer have a saved value stop an update', () => {
    group(`vars:\n${VARS}\n${ALL}`)
    track('cloud=aws', 'zone=2')
    expect(update('cloud=gcp')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no longer allowed.*one of g1[\s\S]*pass zone=/),
    })
  })
})

test("validate and pattern fail with the author's own error, and never show a secret", async () => {
  const vars = `  low: {default: 1}
  high: {type: int, default: 2, validate: high > low, error: must be above low}
  name: {default: '', pattern: '[a-z]+', validate: name.length > 1, error: use small letters}
  key: {default: long-enough, secret: true, validate: key.length > 8}`
  const messageFor = async (values) => (await failure(valuesOf(vars, values))).message
  expect(await valuesOf(vars, {})).toMatchObject({ high: 2, name: '' })
  expect([
    await messageFor({ high: 0 }),
    await messageFor({ low: 5 }),
    await messageFor({ name: 'A' }),
    await messageFor({ key: 'short' }),
  ]).toEqual([
    '"high" cannot be "0": must be above low',
    '"high" cannot be "2": must be above low',
    '"name" cannot be "A": use small letters',
    '"key" cannot be that: it must pass key.length > 8',
  ])
})

test('check passes over the sample values that validate refuses, and says if that is all of them', () => {
  const spec = `vars: {a: {default: y, validate: "a === 'x'"}}\n${ALL}\n`
  expect(tpl('check', group(spec))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('no sample values pass'),
  })
  group(`${spec}tests: [{name: t, vars: {a: x}, expect: t}]`)
  ok('check', './g', '--update-snapshots', '--strict')
})

describe('here', () => {
  const VARS = `vars:
  name: {default: "\${kebab(here.folder)}"}
  by: {default: "\${here.user} <\${here.email}>"}
  part: {choices: "here.dirs('src')", default: "\${here.dirs('src').at(-1)}"}
`
  const setUp = () => {
    write({ 'p/src/cart/': '', 'p/src/zoo/': '', 'p/src/file': '', 'p/src/link': { link: '..' } })
    git('p', 'init', '-q')
    git('p', 'config', 'user.name', 'Some One')
    git('p', 'config', 'user.email', 'one@example.org')
  }

  test('gives the same values in a clone with another name, user and folders, in a used group too', () => {
    setUp()
    group(`${VARS}tree: {f: {$content: "<%= json(it) %>"}, sub: {$use: ./inner}}`, {
      'inner/spec.yml': `${VARS}${ALL}`,
    })
    track('part=cart')
    const before = [read('p/f'), read('p/sub/f')]
    expect(before.map(JSON.parse)).toEqual([
      { name: 'p', by: 'Some One <one@example.org>', part: 'cart' },
      { name: 'p', by: 'Some One <one@example.org>', part: 'zoo' },
    ])
    fs.renameSync('p', 'clone')
    for (const gone of ['.git', 'src']) fs.rmSync(`clone/${gone}`, { recursive: true })
    write({ 'clone/src/new/': '' })
    ok('status', '--strict', '-d', 'clone')
    ok('update', '-d', 'clone')
    expect([read('clone/f'), read('clone/sub/f')]).toEqual(before)
    expect([tpl('update', '-d', 'clone', 'part=zoo').status, tpl('update', '-d', 'clone', 'part=new').status]).toEqual([
      1, 0,
    ])
  })

  test('is not recorded where a given value takes its place', () => {
    setUp()
    group(`vars: {by: {default: "\${here.email}"}}\n${ALL}`)
    track('by=nobody')
    expect(recorded()).not.toContain('example.org')
  })

  test.each([
    [`vars: {a: {choices: "here.dirs('..')"}}\n${ALL}`, /leads outside/],
    [`vars: {a: {choices: "here.dirs('link')"}}\n${ALL}`, /leads outside/],
    ['vars: {a: }\ntree: {f: {$content: "<%= here.user %>"}}', /only defaults and choices/],
  ])('is confined: %s', (spec, message) => {
    write({ 'out/link': { link: '..' } })
    expect(tpl(group(spec), 'a=x', '-d', 'out').stderr).toMatch(message)
  })

  test('is hidden by a var of its name, and has samples in check', async () => {
    expect(await valuesOf('  here: {default: x}\n  a: {default: "${here}!"}', {})).toEqual({ here: 'x', a: 'x!' })
    ok('check', group(`${VARS}${ALL}`), '--strict')
  })
})

describe('defaults.yml', () => {
  const defaults = (text) => write({ 'config/defaults.yml': text }, path.resolve(process.env.TPL_HOME))
  const SPEC = `vars:\n  author:\n  by: {default: "\${author}!"}\n  kind: {default: a, choices: [a, b]}\n  off: {when: false, default: 0}\n${ALL}`

  test("comes after arguments and before the group's defaults, and gives way where it is not allowed", () => {
    become('me')
    defaults('author: Me\nby: Us\nkind: z\noff: 1\nunknown: 1\n')
    expect(tpl(group(SPEC), 'by=You', '-d', 'p').stderr).toMatch(
      /^warning: your defaults.yml .*"kind" must be one of a, b.*\n$/,
    )
    expect(JSON.parse(read('p/f'))).toEqual({ author: 'Me', by: 'You', kind: 'a', off: 0 })
  })

  test("is recorded, so that a teammate's own changes nothing but a new var", () => {
    become('me')
    defaults('author: Me\nby: Us\n')
    group(SPEC)
    track()
    become('teammate')
    defaults('author: They\nkind: b\nmore: theirs\n')
    expect(status('--strict').status).toBe(0)
    swap('g/spec.yml', 'tree:', '  more:\ntree:')
    expect([update().status, JSON.parse(read('p/f'))]).toEqual([
      0,
      { author: 'Me', by: 'Us', kind: 'a', off: 0, more: 'theirs' },
    ])
  })

  test('that is broken is an error at its place', () => {
    become('me')
    defaults('a: [\n')
    expect(tpl(group(SPEC), '-d', 'p')).toMatchObject({ status: 1, stderr: expect.stringContaining('defaults.yml:') })
  })
})

test.each([
  ['v.json', '// mine\n{\n\t"a": {"b": "http://x"}, /* why */\n}\n'],
  ['v.yml', '{a: {b: http://x}}'],
])('a value may be a mapping, and %s may have its comments', (name, text) => {
  write({ [name]: text })
  ok(group('vars: {a: }\ntree: {f: {$content: "<%= a.b %>"}}'), '--values', name, '-d', 'out')
  expect(read('out/f')).toBe('http://x')
})

test('a pattern that only fails with its Unicode class is an error of the spec', async () => {
  expect(await failure(valuesOf("  n: {pattern: '\\p{L}+\\-x'}", { n: 'a-x' }))).toMatchObject({
    code: 'invalid-spec',
    line: 2,
  })
})
