import fc from 'fast-check'
import { expect, test } from 'vitest'
import { TplError } from '../../../src/shared/errors.ts'
import { parse } from '../../../src/template/jinja/parse.ts'
import { failure, rendered, SYNTAX, thrownBy } from './support.js'

test.for([
  ['a\r\nb\r\n{{ nmae }}', '3:4', '"nmae" is undefined'],
  ['{{ name.uper() }}', '1:9', 'the str has no such attribute: "uper"'],
  ['{{ [\n  name + 1] }}', '2:8', '"+" does not work on str and int'],
  ['{% macro m() %}\n{{ 1 // 0 }}{% endmacro %}\n{{ m() }}', '2:6', 'division by zero'],
  ['{{ name | indent(wide=2) }}', '1:11', 'no such argument: wide'],
  ['\n{% for x in y %}', '2:4', '"for" is never closed'],
  ['{% if 1 %}{% endfor %}', '1:14', 'unexpected tag "endfor"'],
  ['{{ "open }}', '1:4', 'the string is never closed'],
  ['{{ (1] }}', '1:6', 'unexpected "]"'],
  ['{% break %}', '1:4', '"break" is outside a loop'],
  ["{% include 'gone' %}", '1:12', 'template not found: "gone"'],
  ['{% if 0 %}{% for x in [] %}{{ x | odd }}{% endfor %}{% endif %}', '1:35', 'unknown filter "odd"'],
])('%j fails at %s', ([template, place, message]) => {
  const error = failure(template, { vars: { name: 'x' } })
  expect([`${error.line}:${error.column}`, error.message]).toEqual([place, message])
})

test.for([
  'lipsum()',
  "'a' | urlize",
  "[1] | map('string')",
  "'a'.upper",
  '(-8) ** 0.5',
  "{}.keys() - ['a']",
  "'\\N{BULLET}'",
  "'ᤁ' | slugify",
  "'a' | regex_search('(?>a)')",
  "'a' | regex_search('a++')",
  "'a' | regex_search('b(?i:a)')",
  "'!!set {a}' | from_yaml",
])('%s is refused, since Python would give other bytes', (expression) => {
  expect(failure(`{{ ${expression} }}`).message).toMatch(/not supported|cannot be printed/)
})

test('hints name what was meant', () => {
  expect(failure('{{ nmae }}', { vars: { name: 1 } }).hint).toBe('did you mean "name"?')
  expect(failure('{{ 1 | uper }}').hint).toBe('did you mean "upper"?')
  expect(failure('{% do 1 %}', { syntax: { tags: new Set() } }).hint).toBe('it needs jinja2.ext.do')
})

test('an error in an included template has that file', () => {
  expect(failure("{% include 'part' %}", { files: { part: '\n{{ gone }}' } })).toMatchObject({ file: 'part', line: 2 })
})

test('a template that is a piece of a file reports its place in that file', () => {
  const source = { file: 'copier.yml', text: 'a:\n  default: {{ ? }}' }
  const piece = { file: 'default', text: '{{ ? }}' }
  const error = thrownBy(() => parse(piece, SYNTAX, (offset) => ({ source, offset: offset + 14 })))
  expect(error).toMatchObject({ file: 'copier.yml', line: 2, column: 15 })
})

test.for([
  '{}[key]',
  '[].index(key)',
  '{}.pop(key)',
  'key | to_datetime',
  "('*' ~ key) | from_yaml",
  "'a' | hash(key)",
])('the error of %s does not quote a secret', (expression) => {
  const vars = { key: 'hunter2' }
  expect(failure(`{{ ${expression} }}`, { vars }).message).toContain('hunter2')
  const error = failure(`{{ ${expression} }}`, { vars, host: { hasReadSecret: () => true } })
  expect(JSON.stringify(error) + error.stack).not.toContain('hunter2')
})

test('any text either parses and renders, or gives an error with a place', () => {
  const words = `if else endif for in endfor set endset macro endmacro call block endblock raw endraw filter with is not
    x loop 1 2.5 'a' " \\ ( ) [ ] { } , : . | = - + * ~ % upper é {{ }} {% %} {# #}`.split(/\s+/)
  const code = fc.array(fc.constantFrom(...words, '\n'), { maxLength: 6 }).map((parts) => parts.join(' '))
  const piece = fc.oneof(
    code.map((text) => `{{ ${text} }}`),
    code.map((text) => `{% ${text} %}`),
    code,
    fc.string({ unit: 'binary', maxLength: 4 }),
  )
  const property = fc.property(fc.array(piece, { maxLength: 4 }), (pieces) => {
    try {
      rendered(pieces.join(''), { vars: { x: [1] } })
    } catch (error) {
      expect(error).toBeInstanceOf(TplError)
      expect(error.line).toBeGreaterThan(0)
    }
  })
  fc.assert(property, { seed: 14, numRuns: 3000 })
})
