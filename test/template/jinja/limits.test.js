import fc from 'fast-check'
import { expect, test } from 'vitest'
import { withDeadline } from '../../../src/shared/deadline.ts'
import { contains, search, searchFrom } from '../../../src/shared/search.ts'
import { runningAt } from '../../../src/template/jinja/python/running.ts'
import { failure, rendered } from './support.js'

const doubled = (start, next) =>
  `{% set n = namespace(v=${start}) %}{% for _ in range(99) %}{% set n.v = ${next} %}{% endfor %}{{ n.v }}`

test.for([
  '{{ range(10 ** 9) | list }}',
  "{{ 'x' * 10 ** 9 }}",
  '{{ [0] * 10 ** 9 }}',
  '{{ 7 ** (10 ** 9) }}',
  "{{ 'x'.ljust(10 ** 9) }}",
  "{{ '%999999999d' % 1 }}",
  "{{ '{:.999999999f}'.format(1.0) }}",
  "{{ 'a\\nb' | indent(10 ** 9) }}",
  '{{ [1] | tojson(10 ** 9) }}',
  '{{ [1] | batch(10 ** 9, 0) | list }}',
  "{{ range(999) | join('x' * 9999) }}",
  "{{ ('a' * 999).replace('a', 'b' * 9999) }}",
  "{{ ('a' * 999) | regex_replace('a', 'b' * 9999) }}",
  '{{ random_ascii_string(10 ** 9) }}',
  "{% for _ in range(10 ** 9) %}{{ 'x' * 999 }}{% endfor %}",
  '{% set l = [0] %}{% for _ in l %}{% do l.append(0) %}{% endfor %}',
  doubled("'x'", 'n.v ~ n.v'),
  doubled('[0]', 'n.v + n.v'),
  doubled("['x' * 999]", '[n.v, n.v]'),
  doubled('3', 'n.v * n.v'),
])('%s stops at the memory limit', (template) => {
  const error = failure(template, { host: { maxLength: 1_000_000 } })
  expect([error.code, error.message]).toEqual(['limit', expect.stringContaining('memory')])
})

test('many values that are each allowed stop at the memory limit together', () => {
  const template = "{% set l = [] %}{% for n in range(999) %}{% do l.append('x' * 10 ** 7 ~ n) %}{% endfor %}"
  expect(failure(template).message).toContain('memory')
})

test.for([
  "('€' * 10 ** 8) | b64encode",
  "('a ' * 10 ** 7) | title",
  "('a ' * 10 ** 7).swapcase()",
  "['a ' * 10 ** 7] | map('wordcount') | list",
  "('<' * 5 * 10 ** 6) | escape",
  "'€' * (2 * 10 ** 8)",
])('%s is refused before the work starts', (expression) => {
  expect(failure(`{{ (${expression}) | length }}`).message).toContain('memory')
})

test('a long text may still pass through the filters that cost little', () => {
  expect(rendered("{{ ('abcd ' * 10 ** 6) | upper | trim | escape | tojson | length }}")).toBe('5000001')
})

test('a search for a long text ends, though almost all of it matches everywhere', () => {
  const template = `{% set text = 'a' * 10 ** 6 %}{% set part = 'a' * 10 ** 5 ~ 'b' ~ 'a' * 10 ** 5 -%}
    {{ [text.find(part), text.rfind(part), text.count(part), part in text, text.replace(part, '') == text] }}`
  expect(rendered(template)).toBe('[-1, -1, 0, False, True]')
})

test('a search finds what indexOf and lastIndexOf find', () => {
  const text = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom('aaaaaa', 'aaab', 'a'), minLength, maxLength, size: 'max' })
  const property = fc.property(text(0, 60), text(3, 8), (whole, part) => {
    expect([search(whole, part), search(whole, part, 'end')]).toEqual([whole.indexOf(part), whole.lastIndexOf(part)])
  })
  fc.assert(property, { numRuns: 1000 })
})

test('a search from an offset, or in bytes, finds what the built-in one finds', () => {
  const text = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom('aaaaaaa', 'aaaé', 'a😀'), minLength, maxLength, size: 'max' })
  const property = fc.property(text(0, 60), text(2, 6), fc.nat(100), (whole, part, start) => {
    expect(searchFrom(whole, part, start)).toBe(whole.indexOf(part, start))
    expect(contains(Buffer.from(whole), part)).toBe(whole.includes(part))
  })
  fc.assert(property, { numRuns: 1000 })
})

test.for([
  ["'a' | regex_search('(?:a|' * 2000 ~ ')' * 2000)", '1,000 groups'],
  ["'a' | regex_search('a' * 99999)", '32,000 characters'],
  ["'a' | to_datetime('%d' * 9999)", '32,000 characters'],
  ["('a' ~ '\\u0301\\u0316' * 999) | slugify", 'accents'],
  ["'&a [*a]' | from_yaml", 'depth'],
])('%s names its limit', ([expression, limit]) => {
  expect(failure(`{{ ${expression} }}`)).toMatchObject({ code: 'limit', message: expect.stringContaining(limit) })
})

test('a huge range costs nothing until it is listed', () => {
  expect(rendered('{{ range(10 ** 12) | length }} {{ range(10 ** 12) | select | first }}')).toBe('1000000000000 1')
})

test.for([
  ['a macro', '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}'],
  ['a loop', '{% for _ in [0] recursive %}{{ loop([0]) }}{% endfor %}'],
  ['an include', "{% include 'includer' %}"],
  ['a parent', "{% extends 'heir' %}"],
  ['brackets', `{{ ${'['.repeat(9999)}${']'.repeat(9999)} }}`],
  ['tags', '{% if 1 %}'.repeat(9999)],
  ['a sum', `{{ 1${' + 1'.repeat(99_999)} }}`],
  ['JSON', "{{ ('[' * 9999) | from_json }}"],
])('endless nesting of %s is an error', ([, template]) => {
  const files = { includer: "{% include 'includer' %}", heir: "{% extends 'heir' %}" }
  expect(failure(template, { files }).message).toMatch(/nest/)
})

test("JavaScript's properties are out of reach", () => {
  const template = `{% for owner in ['', 1, 1.5, [], (), {}, range(1), range, namespace(), cycler(1), now(), 'a' | safe] %}
    {%- for name in ['constructor', '__proto__', 'prototype', 'toString', 'valueOf', 'typeName', 'run', '__globals__'] %}
      {{- name if owner[name] is defined or owner | attr(name) is defined or name is filter or name is test }}
    {%- endfor %}{% endfor %}{{ constructor is defined }} {{ ''.__class__.__mro__ is defined }}`
  expect(rendered(template)).toBe('False False')
  expect(failure("{{ '{0.constructor}'.format('') }}").message).toMatch(/no such attribute/)
})

test('a render that was stopped tells where it was, and harms no later one', () => {
  const endless = "first\n{{ ('a' * 99 ~ '!') | regex_search('(a+)+$') }}"
  const at = withDeadline(1000, () => rendered(endless), runningAt)
  expect(at.offset).toBe(endless.indexOf('regex_search'))
  expect(rendered('{{ 1 }}')).toBe('1')
  expect(runningAt()).toBeUndefined()
})
