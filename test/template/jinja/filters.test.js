// The expected texts are those of Jinja2 3.1.6, PyYAML 6 and the standard library of Python 3.11.
import { describe, expect, test } from 'vitest'
import { rendered } from './support.js'

describe("Jinja2's own", () => {
  test.for([
    ["{{ ['b', 'A', 'a'] | sort | unique | join('/') }}", 'A/b'],
    [
      "{{ [{'k': 'B', 'v': 1}, {'k': 'a', 'v': 2}, {'k': 'b', 'v': 3}] | groupby('k') | map('first') | list }}",
      "['a', 'B']",
    ],
    ["{{ [{'p': {'q': [4]}}, {'p': {}}] | map(attribute='p.q.0', default=0) | sum }}", '4'],
    ["{{ [{'n': 1}, {'n': 5}] | rejectattr('n', 'lt', 2) | list }}", "[{'n': 5}]"],
    [
      "{{ [range(5) | batch(3, '_') | list, range(5) | slice(3) | list, {'b': 1, 'a': 2} | dictsort] }}",
      "[[[0, 1, 2], [3, 4, '_']], [[0, 1], [2, 3], [4]], [('a', 2), ('b', 1)]]",
    ],
    [
      "{{ ['x\\n\\ny' | indent(1, true), 'alpha beta gamma delta' | truncate(11, leeway=0), 'a-b (c' | title] }}",
      "[' x\\n\\n y', 'alpha...', 'A-B (C']",
    ],
    ["{{ 'an open-ended, unbreakable text' | wordwrap(8) }}", 'an open-\nended, u\nnbreakab\nle text'],
    [
      "{{ ['<p>a &amp;\\n b</p>' | striptags, {'a b': 'c/d'} | urlencode, 1536 | filesizeformat(true)] }}",
      "['a & b', 'a+b=c%2Fd', '1.5 KiB']",
    ],
    ["{{ {'b': \"<'é\", 'a': [1.0]} | tojson(1) }}", '{\n "a": [\n  1.0\n ],\n "b": "\\u003c\\u0027\\u00e9"\n}'],
    [
      "{{ {'b': ['word ' * 9] * 2, 'a': 1} | pprint }}",
      "{'a': 1,\n 'b': ['word word word word word word word word word ',\n       'word word word word word word word word word ']}",
    ],
    [
      "{{ [{} is sequence, true is integer, 'upper' is filter, range is callable, 6 is divisibleby 4] }}",
      '[True, False, True, True, False]',
    ],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})

describe('regular expressions', () => {
  test.for([
    ["{{ 'v1.22\\n' | regex_replace('(?P<major>\\\\d+)\\\\.(\\\\d+)$', '\\\\2-\\\\g<major>') }}", 'v22-1\n'],
    [
      "{{ ['über ٣' | regex_findall('\\\\b\\\\w'), 'a=1,b=' | regex_findall('(\\\\w)=(\\\\d)?'), 'a_ b' | regex_findall('[^\\\\W_]')] }}",
      "[['ü', '٣'], [('a', '1'), ('b', '')], ['a', 'b']]",
    ],
    [
      "{{ ['Ab' | regex_search('(?i)\\\\Aa(x)?(B)\\\\Z', '\\\\1', '\\\\2'), 'a' | regex_search('b'), 'aa' | regex_search('(?P<c>.)(?P=c)')] }}",
      "[[None, 'b'], None, 'aa']",
    ],
    [
      "{{ ['ab' | regex_replace('|a', '-'), 'a\\rb\\nc' | regex_replace('^.', '#', multiline=true), 'a.b c' | regex_escape] }}",
      "['---b-', '#\\rb\\n#', 'a\\\\.b\\\\ c']",
    ],
    ["{{ 'x{a}]' | regex_search('(?x) x {a} ] # braces that count nothing') }}", 'x{a}]'],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})

describe('paths, dates and seeds', () => {
  test.for([
    [
      "{{ ['a/b/' | basename, '/a' | dirname, '.rc' | splitext, 'a/b' | relpath('a/c'), 'C:\\\\x\\\\y' | win_dirname] }}",
      "['', '/', ('.rc', ''), '../b', 'C:\\\\x']",
    ],
    ["{{ [\"it's\" | quote, 'tpl' | to_uuid] }}", "['\\'it\\'\"\\'\"\\'s\\'', 'd3d3fb3a-d3da-543d-a196-653f0738bb0d']"],
    ["{{ ('2021-01-03 09:05:00' | to_datetime).strftime('%a %-d %b %G-%V %I%p %j') }}", 'Sun 3 Jan 2020-53 09AM 003'],
    [
      '{{ [now() - now().replace(year=2023, month=1), now().isoformat()] }}',
      "[datetime.timedelta(days=396), '2024-02-29T11:04:05+00:00']",
    ],
    [
      "{{ [1000 | ans_random(seed='app'), 50 | ans_random(10, 5, seed=7), 'abcd' | shuffle(seed='x')] }}",
      "[242, 35, ['a', 'b', 'd', 'c']]",
    ],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})

describe('JSON and YAML', () => {
  test.for([
    ["{{ {'b': [1, {}], 'a': 'é'} | jsonify(2) }}", '{\n  "a": "\\u00e9",\n  "b": [\n    1,\n    {}\n  ]\n}'],
    [
      '{{ \'{"10": 1.0, "2": [12345678901234567890, NaN]}\' | from_json | to_json }}',
      '{"10": 1.0, "2": [12345678901234567890, NaN]}',
    ],
    [
      "{{ {'z': ['yes', '1.0', '', 'a: b', '- x', 'é', none, 1e20], 'a': {'b': []}} | to_nice_yaml }}",
      "a:\n    b: []\nz:\n- 'yes'\n- '1.0'\n- ''\n- 'a: b'\n- '- x'\n- é\n- null\n- 1.0e+20\n",
    ],
    ["{{ {'a': [1, 'x,y'], 'b': {'c': [{}]}} | to_yaml }}", "a: [1, 'x,y']\nb:\n  c:\n  - {}\n"],
    [
      "{{ {'plain': 'word ' * 7 ~ 'end', 'lines': 'a\\nb\\n', 'tab': 'word\\t ' * 5} | to_nice_yaml(width=20) }}",
      'lines: \'a\n\n    b\n\n    \'\nplain: word word word\n    word word word word\n    end\ntab: "word\\t word\\t word\\t\\\n    \\ word\\t word\\t "\n',
    ],
    [
      "{{ ['plain' | to_yaml, 'true' | to_yaml, ([[1]] * 2) | to_yaml, 'a\\nb' | to_yaml(default_style='|')] }}",
      "['plain\\n...\\n', \"'true'\\n\", '- &id001 [1]\\n- *id001\\n', '|-\\n  a\\n  b\\n']",
    ],
    [
      "{{ '[yes, Off, y, 017, 0o7, 1_000, 1:30, 1e3, 1.e+3, .5, ~, 2001-02-03, !!str 4]' | from_yaml }}",
      "[True, False, 'y', 15, '0o7', 1000, 90, '1e3', 1000.0, 0.5, None, datetime.date(2001, 2, 3), '4']",
    ],
    [
      "{{ 'a: &a {x: 1, y: 2}\\nb: {y: 3, <<: *a}\\nc: 1\\nc: 2' | from_yaml }}",
      "{'a': {'x': 1, 'y': 2}, 'b': {'x': 1, 'y': 3}, 'c': 2}",
    ],
    [
      '{{ \'a:\\n  b: "one\\n  two"\\n  c: [\\n1,\\n]\\nd: |\\n  no end\' | from_yaml }}',
      "{'a': {'b': 'one two', 'c': [1]}, 'd': 'no end'}",
    ],
    ["{{ '1\\n---\\n2' | from_yaml_all | list }}", '[1, 2]'],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})
