// The expected texts are those of Jinja2 3.1.6 on Python 3.11.
import { describe, expect, test } from 'vitest'
import { rendered } from './support.js'

describe('tags', () => {
  test.for([
    ["{% for c in 'xyz' %}{% if loop.first %}<{% elif loop.last %}>{% else %}{{ c }}{% endif %}{% endfor %}", '<y>'],
    ["{% for k, v in {'p': 1, 'q': 2}.items() if v > 1 %}{{ k }}{{ loop.length }}{% else %}-{% endfor %}", 'q1'],
    ['{% set seen = [] %}{% for n in [3, 3, 4] if n not in seen %}{% do seen.append(n) %}{{ n }}{% endfor %}', '34'],
    [
      "{% for n in [1, [2, [3]]] recursive %}{{ loop(n) if n is iterable else n ~ '@' ~ loop.depth ~ ' ' }}{% endfor %}",
      '1@1 2@2 3@3 ',
    ],
    ['{% for n in [5, 6] %}{{ n }}{% break %}{% else %}!{% endfor %}', '5!'],
    [
      "{% for n in 'pq' %}{{ loop.revindex }}{{ loop.cycle('+', '-') }}{{ loop.nextitem is defined }} {% endfor %}",
      '2+True 1-False ',
    ],
    [
      "{% set tally = namespace(sum=0, last='') %}{% for n in [4, 5] %}{% set tally.sum, tally.last = tally.sum + n, n %}{% endfor %}{{ tally }}",
      "<Namespace {'sum': 9, 'last': 5}>",
    ],
    [
      "{% set word = 'out' %}{% for _ in [0] %}{% set word = 'in' %}{% endfor %}{% with word = word * 2 %}{{ word }}{% endwith %} {{ word }}",
      'outout out',
    ],
    [
      "{% set title | title %}two words{% endset %}{% filter center(13) | replace(' ', '.') %}{{ title }}{% endfilter %}",
      '..Two.Words..',
    ],
    [
      "{% macro tag(name, end='/' ~ name) %}<{{ name }}{{ kwargs | xmlattr }}>{{ varargs | join }}<{{ end }}>{% endmacro %}{{ tag('i', id=4) }}{{ tag(*'bcde') }}",
      '<i id="4"></i><b>de<c>',
    ],
    [
      '{% macro twice() %}{{ caller(1) }}{{ caller(2) }}{% endmacro %}{% call(n) twice() %}[{{ n }}]{% endcall %}',
      '[1][2]',
    ],
    [
      "{% set comma = joiner('; ') %}{% set turn = cycler('l', 'r') %}{% for _ in range(3) %}{{ comma() }}{{ turn.next() }}{% endfor %}",
      'l; r; l',
    ],
    [
      "{% set lt = '<' | safe %}{% autoescape true %}{{ '<' }}{{ lt ~ '>' }}{{ ['&', '&' | safe] | join }}{% endautoescape %}{{ '<' }}",
      '&lt;<&gt;&amp;&<',
    ],
    ["{% print 1, 'two' %}{% raw %}{{ kept }}{% endraw %}{# gone #}", '1two{{ kept }}'],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})

describe('white space and delimiters', () => {
  test.for([
    ['one \n {{- 2 -}} \n three\r\nfour\r', 'one2three\nfour\n'],
    [
      'top\n  {% if 1 %}\n  in\n  {%+ endif +%}\n  {# note #}\n  {{ 1 }}\n',
      'top\n  in\n  \n  1\n',
      { syntax: { trimBlocks: true, lstripBlocks: true } },
    ],
    ['a\nb\n\n', 'a\r\nb\r\n', { syntax: { keepTrailingNewline: false, newlineSequence: '\r\n' } }],
    ["{{ 'a\nb' }}\n", 'a\r\nb', { syntax: { keepTrailingNewline: false, newlineSequence: '\r\n' } }],
    [
      '[% if 1 %][[ [[7]][0][0] ]] {{ x }}[% endif %]',
      '7 {{ x }}',
      { syntax: { blockStart: '[%', blockEnd: '%]', variableStart: '[[', variableEnd: ']]' } },
    ],
    [
      '% for n in [1,\n 2]:\n{{ n }} ## why\n  % endfor\nend',
      '1\n2\nend',
      { syntax: { lineStatementPrefix: '%', lineCommentPrefix: '##' } },
    ],
  ])('%j', ([template, expected, options]) => {
    expect(rendered(template, options)).toBe(expected)
  })
})

describe('undefined values', () => {
  test.for([
    [
      "[{{ gone }}] {{ gone | length }} {{ gone | list }} {{ gone == gone }} {{ gone or 'x' }}",
      '[] 0 [] True x',
      { syntax: { undefined: 'lenient' } },
    ],
    ['{% for _ in [0] %}{{ who is defined }}{% endfor %}{% set who = 1 %}', 'False', { vars: { who: 'host' } }],
    [
      '{% for _ in [0] %}{{ who }}{% endfor %}{% if 1 %}{% set who = 1 %}{% endif %}',
      'host',
      { vars: { who: 'host' } },
    ],
  ])('%j', ([template, expected, options]) => {
    expect(rendered(template, options)).toBe(expected)
  })
})

describe('other templates', () => {
  const files = {
    base: '<{% block head %}H{% endblock %}|{% block body %}B{{ who }}{% endblock %}>',
    middle: "{% extends 'base' %}{% block head %}m{{ super() }}{% endblock %}",
    part: '({{ who }}{{ n | default(0) }})',
    tools:
      "{% set unit = 'kg' %}{% set _own = 1 %}{% macro show(n) %}{{ n }}{{ unit }}{{ who | default('?') }}{% endmacro %}",
    rows: '{% for r in [1, 2] %}{% block row scoped %}{% endblock %}{% endfor %}',
  }

  test.for([
    [
      "{% for n in [1] %}{% include 'part' %}{% endfor %}{% include ['none', 'part'] %}{% include 'none' ignore missing %}",
      '(me1)(me0)',
    ],
    ["{% import 'tools' as t %}{{ t.show(2) }} {{ t.unit }} {{ t._own is defined }}", '2kg? kg False'],
    ["{% from 'tools' import show as s with context %}{{ s(3) }}", '3kgme'],
    [
      "first {% extends 'middle' %}dropped{% set who = 'child' %}{% block head %}c{{ super() }}{{ super.super() }}{% endblock %}",
      'first <cmHH|Bchild>',
    ],
    ["{% extends 'base' %}{% block body %}{{ self.head() }}{% endblock %}", '<H|H>'],
    ["{% extends 'rows' %}{% block row %}{{ r }}{{ loop.last }}{% endblock %}", '1False2True'],
  ])('%j', ([template, expected]) => {
    expect(rendered(template, { files, vars: { who: 'me' } })).toBe(expected)
  })
})
