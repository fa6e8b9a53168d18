import fs from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { generate, TplError } from '../../src/index.js'
import { formatArgumentValue, parseAssignments } from '../../src/spec/arguments.js'
import { toValue } from '../../src/spec/yaml/node.js'
import { failure, group, json, ok, read, tpl, write } from '../support/index.js'

const DUMP = 'tree:\n  v.json: {$content: "<%= json(it) %>"}\n'

function parsed(...args) {
  return Object.fromEntries([...parseAssignments(args)].map(([name, { node }]) => [name, toValue(node)]))
}

function valuesFor(vars, ...args) {
  ok(group(`vars:\n${vars}\n${DUMP}`), ...args, '-d', 'out', '-f')
  return JSON.parse(read('out/v.json'))
}

describe('arguments', () => {
  test.each([
    [["a=10,b='hello, world!',c=false"], { a: 10, b: 'hello, world!', c: false }],
    [['a=10', 'b=x y'], { a: 10, b: 'x y' }],
    [['a=b=c'], { a: 'b=c' }],
    [["a=O'Brien,b=D'Arcy"], { a: "O'Brien", b: "D'Arcy" }],
    [[`a="it's, so",b='it's'`], { a: "it's, so", b: "it's" }],
    [['a=1.10,b=007,c=1e3,d=-2.5,e=True'], { a: '1.10', b: '007', c: '1e3', d: -2.5, e: true }],
    [[`a='10',b="true",c=,d=null`], { a: '10', b: 'true', c: '', d: 'null' }],
    [["xs=[a, 2, 'b,c', 010],ys=[],z=[id].tsx"], { xs: ['a', 2, 'b,c', '010'], ys: [], z: '[id].tsx' }],
    [['a = 1, b = 2,'], { a: 1, b: 2 }],
  ])('%j', (args, values) => {
    expect(parsed(...args)).toEqual(values)
  })

  test.each(['a', 'a=1,b', "a='open", 'a=[1,2', '=1'])('%j is wrong usage', (text) => {
    expect(tpl('my-example', text)).toMatchObject({ status: 2, stderr: expect.stringContaining('hint:') })
  })

  test('any text gives values or a TplError', () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab1=,\'"[] \n.'), maxLength: 30 })
    fc.assert(
      fc.property(text, (argument) => {
        try {
          expect(parseAssignments([argument])).toBeInstanceOf(Map)
        } catch (error) {
          expect(error).toBeInstanceOf(TplError)
        }
      }),
      { numRuns: 3000 },
    )
  })

  test('a value that `tpl show` prints reads back the same', () => {
    const scalar = fc.oneof(fc.boolean(), fc.integer(), fc.string({ unit: fc.constantFrom(..."a1 ,.=[]'") }))
    fc.assert(
      fc.property(fc.oneof(scalar, fc.array(scalar)), (value) => {
        expect(parsed(`v=${formatArgumentValue(value)}`)).toEqual({ v: value })
      }),
    )
  })
})

describe('types', () => {
  test('come from type, then from a bool or string default', () => {
    const vars =
      '  s: {default: x}\n  b: {default: true}\n  n: {default: 1}\n  i: {type: int}\n  f: {type: number}\n  l: {type: list}\n  t: {type: string}'
    expect(valuesFor(vars, 's=10,b=No,n=x,i=007,f=1.10,l=one,t=[id]')).toEqual({
      s: '10',
      b: false,
      n: 'x',
      i: 7,
      f: 1.1,
      l: ['one'],
      t: '[id]',
    })
  })

  test('a bool takes each spelling', async () => {
    const source = group(`vars:\n  b: {type: bool}\n${DUMP}`)
    for (const [index, b] of ['TRUE', 'false', 'Yes', 'no', 'y', 'N', 'on', 'OFF', '1', '0'].entries()) {
      await generate(source, { values: { b }, dir: 'out', force: true })
      expect(JSON.parse(read('out/v.json'))).toEqual({ b: index % 2 === 0 })
    }
  })

  test('numbers stay as typed in value files and in the spec', () => {
    write({ 'v.yml': 'a: 1.10\nb: 007\n', 'v.json': '{"c": 1e3, "d": 5, "e": "5"}' })
    const vars = '  a:\n  b:\n  c:\n  d:\n  e:\n  f: {default: 1.10}'
    expect(valuesFor(vars, '--values', 'v.yml', '--values', 'v.json')).toEqual({
      a: '1.10',
      b: '007',
      c: '1e3',
      d: 5,
      e: '5',
      f: '1.10',
    })
  })

  test('arguments come before a value file, and that before the default', () => {
    write({ 'v.yml': Buffer.from('\ufeffa: file\r\nb: file\r\n', 'utf16le') })
    const vars = '  a: {default: d}\n  b: {default: d}\n  c: {default: d}'
    expect(valuesFor(vars, 'a=argument', '--values', 'v.yml')).toEqual({ a: 'argument', b: 'file', c: 'd' })
  })

  test('a default may use earlier vars, and one expression keeps its type', () => {
    const vars =
      '  a:\n  slug: {default: "${kebab(a)}-x"}\n  off: {default: "${!a}"}\n  text: {default: "${lower(a)}"}\n  ys: {default: ["${a}", 1]}'
    expect(valuesFor(vars, 'a=MyApp', 'text=10')).toEqual({
      a: 'MyApp',
      slug: 'my-app-x',
      off: false,
      text: '10',
      ys: ['MyApp', 1],
    })
  })

  test('a var whose `when` is false is not required', () => {
    const vars =
      '  db: {default: false}\n  url: {when: db}\n  pool: {when: db, default: 5}\n  ssl: {when: db, type: bool}'
    expect(valuesFor(vars)).toEqual({ db: false, pool: 5, ssl: false })
    expect(json('./g', 'db=true').error.message).toContain('url, ssl')
  })
})

describe('checks', () => {
  test.each([
    ['{type: int}', '1.5', /whole number/],
    ['{type: number}', 'x', /a number/],
    ['{type: bool}', 'maybe', /true or false/],
    ['{choices: [red, green]}', 'gren', /one of red, green/],
    ['{type: list, choices: [a]}', '[a,b]', /one of a, not "b"/],
    ['{pattern: "[a-z]+"}', 'abc1', /a match for/],
    ['{type: int, min: 2}', '1', /at least 2/],
    ['{type: string, max: 2}', 'abc', /at most 2 characters/],
    ['{type: list, min: 1}', '[]', /at least 1 items/],
  ])('%s refuses %s from an argument and from a file', (rules, value, message) => {
    const source = group(`vars:\n  v: ${rules}\n${DUMP}`)
    write({ 'v.yml': `\nv: ${value}\n` })
    const expected = { code: 'invalid-value', message: expect.stringMatching(message) }
    expect(json(source, `v=${value}`, '-d', 'out').error).toMatchObject(expected)
    expect(json(source, '--values', 'v.yml', '-d', 'out').error).toMatchObject({ ...expected, file: 'v.yml', line: 2 })
    expect(fs.existsSync('out')).toBe(false)
  })

  test('all missing vars are named at once, and an unknown one gets the nearest match', () => {
    const { status, stderr } = tpl(
      group('vars:\n  name:\n  port:\n  slug: {default: "${kebab(name)}"}\ntree:\n'),
      'nmae=x',
    )
    expect(status).toBe(1)
    expect(stderr).toBe(
      'error: g has no var "nmae"\n  hint: did you mean "name"?\nerror: g needs values for name, port\n  hint: pass name=… port=…\n',
    )
  })

  test('a pattern that would never finish is stopped', async () => {
    const source = group('vars:\n  v: {pattern: "(a+)+b"}\ntree:\n')
    expect((await failure(generate(source, { values: { v: 'a'.repeat(60) } }))).code).toBe('limit')
  })

  test('a secret shows in no error, diff, message or hook', () => {
    const spec =
      'vars:\n  key: {secret: true, min: 6, type: string}\n  url: {default: "x:${key}"}\ntree:\n  a: {$content: "${url}"}\nmessage: got ${key}\nhooks: {after: [[echo, "${key}"]]}\n'
    write({ 'v.yml': 'key: hunt\n' })
    const runs = [
      ['key=hunt'],
      ['--values', 'v.yml'],
      ['key=hunter2', '--diff'],
      ['key=hunter2', '--json'],
      ['key=hunter2', '-v'],
    ]
    for (const args of runs) expect(JSON.stringify(tpl(group(spec), ...args, '-d', 'out'))).not.toContain('hunt')
    expect(read('out/a')).toBe('x:hunter2')
  })
})
