import { expect, test } from 'vitest'
import { locate } from '../../../src/shared/errors.ts'
import { parseJson } from '../../../src/template/jinja/data/json-read.ts'
import { dumpJson } from '../../../src/template/jinja/data/json-write.ts'
import { spotOfKey } from '../../../src/template/jinja/data/key-spots.ts'
import { parseYaml, parseYamlDocuments } from '../../../src/template/jinja/data/yaml-read.ts'
import { dumpYaml } from '../../../src/template/jinja/data/yaml-write.ts'
import { mentionsOf, parse } from '../../../src/template/jinja/parse.ts'
import { equals, isTruthy } from '../../../src/template/jinja/python/compare.ts'
import { deepCopy, fromValue, toValue } from '../../../src/template/jinja/python/convert.ts'
import { PyFunction, PyObject } from '../../../src/template/jinja/python/objects/host-objects.ts'
import { PurePath } from '../../../src/template/jinja/python/objects/pure-path.ts'
import { repr, str } from '../../../src/template/jinja/python/print.ts'
import { Dict, Float, Markup, Tuple, Undefined } from '../../../src/template/jinja/python/values.ts'
import { failure, rendered, SYNTAX, thrownBy } from './support.js'

const giving = (value, more) => ({ host: { lookup: (name) => (name === 'it' ? value : undefined), ...more } })

test("a template's changes to the host's values last", () => {
  const answers = new Dict([['a', 1]])
  rendered("{{ it.update({'b': 2.0}) }}", giving(answers))
  expect(repr(answers)).toBe("{'a': 1, 'b': 2.0}")
})

test('a host can give objects, functions and paths', () => {
  const echo = new PyFunction('echo', (args, kwargs) => new Tuple([args, new Dict(kwargs)]))
  const conf = new PyObject('Conf', new Map(Object.entries({ echo, path: new PurePath('a//b/./c.tar.gz') })), 'conf')
  expect(rendered('{{ it }} {{ it.echo(1, k=2) }}', giving(conf))).toBe("conf ([1], {'k': 2})")
  expect(rendered("{{ it.path.parent / 'd' }} {{ it.path.stem }} {{ it.path.suffixes }}", giving(conf))).toBe(
    "a/b/d c.tar ['.tar', '.gz']",
  )
})

test("to_json dumps the host's objects and paths", () => {
  const conf = new PyObject('Conf', new Map([['file', new PurePath('a/b')]]))
  expect(rendered('{{ it | to_json }}', giving(conf))).toBe('{"file": "a/b"}')
})

test('the host may render while it looks a name up', () => {
  const error = failure('{{ it }}\n{{ it + 1 }}', { host: { lookup: () => rendered('{{ "lazy" }}') } })
  expect([error.line, error.column]).toEqual([2, 7])
})

test('only values that go straight to the output are marked', () => {
  const template =
    "{% macro m() %}a{{ 1 }}{% endmacro %}{% set s %}{{ 2 }}{% endset %}{{ m() }}{{ s | int }}{% include 'p' %}"
  expect(rendered(template, { files: { p: 'b{{ 3 }}' }, host: { mark: (text) => `<${text}>` } })).toBe('<a1><2>b<3>')
})

test.for([
  ["it.a ~ it.get('c')", 'a'],
  ['it.keys() | list', ''],
  ['it', 'ab'],
  ['it | jsonify', 'ab'],
  ['it.values() | list', 'ab'],
])('%s reads the keys %j', ([expression, expected]) => {
  const read = new Set()
  rendered(`{{ ${expression} }}`, giving(fromValue({ a: 1, b: 2 }), { onRead: (_, key) => read.add(key) }))
  expect([...read].join('')).toBe(expected)
})

test('yield hands over its items, and is empty until its name has a value', () => {
  const template = "{% yield one from 'ab' %}{{ one }}{% endyield %}.txt"
  const calls = []
  expect(rendered(template, { host: { onYield: (...args) => calls.push(args) } })).toBe('.txt')
  expect(calls).toEqual([['one', ['a', 'b']]])
  expect(rendered(template, { vars: { one: 'a' } })).toBe('a.txt')
  expect(failure(template + template).message).toMatch(/only one/)
})

test('mentions list names and includes', () => {
  const text = "{{ a.b | default(c) }}{% include ['x', 'y'] %}{% import d as e %}"
  expect(mentionsOf(parse({ file: 'f', text }, SYNTAX))).toMatchObject({
    names: ['a', 'c', 'd'],
    includes: ['x', 'y'],
    includesByValue: true,
  })
})

test('values convert, compare and copy', () => {
  const value = fromValue({ list: [1, 1.5, null] })
  const copy = deepCopy(value)
  expect(equals(value, copy)).toBe(true)
  copy.get('list').push(new Tuple([new Markup('m'), new Float(2)]))
  expect([toValue(value), toValue(copy)]).toEqual([{ list: [1, 1.5, null] }, { list: [1, 1.5, null, ['m', 2]] }])
  expect([str(new Float(2)), isTruthy(new Undefined('lenient'))]).toEqual(['2.0', false])
  expect([dumpJson(value), dumpYaml(parseYaml('a: [on]'))]).toEqual(['{"list": [1, 1.5, null]}', 'a:\n- true\n'])
})

test('keys and includes of a file know their lines', () => {
  const text = 'a: "one\ntwo"\nb: 1\n---\n!include more.yml\n'
  const include = (target, at) => `${target}:${locate(at).line}`
  const [first, second] = parseYamlDocuments({ file: 'copier.yml', text }, { include })
  expect(locate(spotOfKey(first, 'b'))).toMatchObject({ line: 3, column: 1 })
  expect(second).toBe('more.yml:5')
  const source = { file: 'cookiecutter.json', text: '{\n  "a": 1\n}' }
  expect(locate(spotOfKey(parseJson(source.text, source), 'a'))).toMatchObject({ line: 2, column: 3 })
})

test('broken JSON and YAML files give their line', () => {
  const json = { file: 'j', text: '{\n"a": 1,\n}' }
  expect(thrownBy(() => parseJson(json.text, json))).toMatchObject({ file: 'j', line: 3 })
  expect(thrownBy(() => parseYamlDocuments({ file: 'y', text: 'a: 1\nb: {{ x }}' }))).toMatchObject({
    file: 'y',
    line: 2,
  })
})
