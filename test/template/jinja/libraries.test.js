import { expect, test } from 'vitest'
import { failure, rendered } from './support.js'

test.for([
  [`{{ "L'été à Øre: 1,000 Straßen" | slugify }}`, 'l-ete-a-ore-1000-strassen'],
  ["{{ 'Привет 世界 😀' | slugify(separator='_') }}", 'privet_shi_jie'],
  ["{{ 'The long &amp; short way' | slugify(max_length=9, word_boundary=true, stopwords=['THE']) }}", 'long-way'],
  ["{{ 'C++ Été' | slugify(replacements=[['+', 'p']], lowercase=false, allow_unicode=true) }}", 'Cpp-Été'],
  [
    "{% now 'utc' %} {% now 'local', '%H:%M %z' %} {% now 'America/New_York', '%H %Z' %}",
    '2024-02-29 13:04 +0200 06 EST',
  ],
  ["{% now 'utc' + 'years=1' %} {% now 'utc' - 'days=1, hours=12', '%d %H' %}", '2025-02-28 27 23'],
  ["{% now 'Europe/Berlin' + 'months=2', '%H %z' %}", '12 +0200'],
])('cookiecutter: %s', ([template, expected]) => {
  expect(rendered(template)).toBe(expected)
})

test.for([
  ["['Yes', 'on', 1, 'y', 0] | map('bool') | list", '[True, True, True, False, False]'],
  ["[1 | ternary('a', 'b'), none | ternary('a', 'b', 'c'), 1.0 | type_debug]", "['a', 'c', 'float']"],
  ["['é' | b64encode, 'w6k=' | b64decode, 'a' | md5]", "['w6k=', 'é', '0cc175b9c0f1b6a831c399e269772661']"],
  ["('a' | hash)[:8] ~ ' ' ~ ('a' | hash('sha256'))[:8]", '86f7e437 ca978112'],
  ['[[1, [2, [3]], none] | flatten, [1, [2, [3]]] | flatten(levels=1)]', '[[1, 2, 3], [1, 2, [3]]]'],
  ["['a'] | map('extract', {'a': {'b': 5}}, 'b') | list", '[5]'],
  ["[{'l': [1, 2]}, {}] | subelements('l', skip_missing=true) | map('last') | list", '[1, 2]'],
  ["[{'k': 2}, {'k': 1}] | ans_groupby('k')", "[(1, [{'k': 1}]), (2, [{'k': 2}])]"],
  ["'a\\n\\nb' | comment", '#\n# a\n#\n# b\n#'],
  ["'a' | comment('cblock')", '/*\n *\n * a\n *\n */'],
  ["['%Y %H' | strftime, '%F' | strftime(86400)]", "['2024 13', '1970-01-02']"],
  ["[pathjoin('a', './b', 'c/'), pathjoin('a', 'b', mode='windows')]", "['a/b/c', 'a\\\\b']"],
])('copier: %s', ([expression, expected]) => {
  expect(rendered(`{{ ${expression} }}`)).toBe(expected)
})

test.for([
  ['uuid4()', /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/],
  ['random_ascii_string(40)', /^[a-zA-Z]{40}$/],
  ['random_ascii_string(40, punctuation=true)', /^[!-/:-~]{40}$/],
  ['make_secret()', /^[\da-f]{128}$/],
  ['(10 ** 30) | ans_random', /^\d{1,30}$/],
  ['range(10 ** 9) | random', /^\d{1,9}$/],
  ["'abcdefghij' | shuffle | join", /^[a-j]{10}$/],
  ["'52:54' | random_mac", /^52:54(:[\da-f]{2}){4}$/],
])("%s depends only on the host's seed", ([expression, shape]) => {
  const [first, again, other] = ['a', 'a', 'b'].map((seed) => rendered(`{{ ${expression} }}`, { seed }))
  expect(first).toMatch(shape)
  expect(again).toBe(first)
  expect(other).not.toBe(first)
})

test.for(['fileglob', 'realpath', 'expanduser', 'expandvars'])('%s may not look at the machine', (name) => {
  expect(failure(`{{ 'x' | ${name} }}`).hint).toMatch(/this machine/)
})

test('a library that is off has no filters and no globals', () => {
  expect(failure('{{ 1 | jsonify }}', { syntax: { libraries: ['ansible'] } }).message).toBe('unknown filter "jsonify"')
  expect(rendered('{{ uuid4 is defined }}', { syntax: { libraries: [] } })).toBe('False')
})
