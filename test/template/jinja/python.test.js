// The expected texts are those of Jinja2 3.1.6 on Python 3.11.
import { describe, expect, test } from 'vitest'
import { rendered } from './support.js'

describe('numbers', () => {
  test.for([
    [
      '{{ [8 / 2, -9 // 4, -9 % 4, 7.5 // -2, 10 ** -5, 3 ** 2 ** 2, -2 ** 2, true + 1] }}',
      '[4.0, -3, 3, -4.0, 1e-05, 81, 4, 2]',
    ],
    [
      '{{ [2 ** 53 + 1, -(10 ** 25) // 3, 10 ** 30 / 7, 2 ** 70 == 2.0 ** 70, 0 * -1] }}',
      '[9007199254740993, -3333333333333333333333334, 1.4285714285714285e+29, True, 0]',
    ],
    ["{{ [12.0, 1e16, 1.5e-7, 'inf' | float, 0b11 + 0o7 + 0xa] }}", '[12.0, 1e+16, 1.5e-07, inf, 20]'],
    [
      "{{ [2.5 | round, 0.285 | round(2), 1250 | round(-2), 1.21 | round(1, 'ceil'), '٤٢' | int, '0b11' | int(0, 0)] }}",
      '[2.0, 0.28, 1200, 1.3, 42, 3]',
    ],
    ['{{ [(255).bit_length(), (2.0).is_integer(), (0.75).as_integer_ratio()] }}', '[8, True, (3, 4)]'],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})

describe('formats', () => {
  test.for([
    [
      "{{ '%-4s|%+05d|%#x|%.1f|%.2e|%G|%c|%r' % ('é', 3, 254, 0.25, 12345, 1e-9, 65, 'q') }}",
      "é   |+0003|0xfe|0.2|1.23e+04|1E-09|A|'q'",
    ],
    [
      "{{ '{0:_>6}|{1:010,.1f}|{2:#_b}|{3:.3}|{k[0]!r:^{w}}'.format('ab', -1234.55, 37, 1234.5, k='z', w=5) }}",
      "____ab|-001,234.5|0b10_0101|1.23e+03| 'z' ",
    ],
    ["{{ '%(n)03d%%' % {'n': 7} }}", '007%'],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})

describe('strings', () => {
  test.for([
    ["{{ ['p😀q'[1:], 'p😀q'.find('q'), '😀' > '\\uffff', 'p😀'.center(5, '*')] }}", "['😀q', 2, True, '**p😀*']"],
    [
      "{{ [' a  b c '.rsplit(none, 1), 'a--b'.split('-'), 'k=v=w'.rpartition('='), 'a\\x0cb\\r\\n'.splitlines(true)] }}",
      "[[' a  b', 'c'], ['a', '', 'b'], ('k=v', '=', 'w'), ['a\\x0c', 'b\\r\\n']]",
    ],
    [
      "{{ [\"o'neil mc-x\".title(), 'ǆa'.capitalize(), 'ẞ'.casefold(), 'Ab Cd'.istitle(), '²'.isdigit()] }}",
      "[\"O'Neil Mc-X\", 'ǅa', 'ss', True, True]",
    ],
    [
      "{{ ['+5'.zfill(4), 'a\\tb'.expandtabs(3), 'xyx'.strip('x'), 'abc'.translate(''.maketrans('a', 'A', 'c'))] }}",
      "['+005', 'a  b', 'y', 'Ab']",
    ],
    [
      "{{ ['é'.encode(), 'é!'.encode('ascii', 'ignore').decode(), \"a'b\\x00\\u200b\"] }}",
      "[b'\\xc3\\xa9', '!', \"a'b\\x00\\u200b\"]",
    ],
    ["{{ '<' + ('x' | tojson) + ('%s' | safe) % '&' }}", '&lt;"x"&amp;'],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})

describe('containers', () => {
  test.for([
    ["{{ {2: 'a', 2.0: 'b', (1, 'x'): none, '2': ()} }}", "{2: 'b', (1, 'x'): None, '2': ()}"],
    [
      "{{ [[1, 2] < [1, 2, 0], (1,) == [1], {'a': [1]} == {'a': [1.0]}, 4 in range(0, 9, 2), range(9)[7:1:-2]] }}",
      '[True, False, True, True, range(7, 1, -2)]',
    ],
    ["{{ [{'a': 1}.items(), {'keys': 1}['keys'], [].__class__.__name__] }}", "[dict_items([('a', 1)]), 1, 'list']"],
    [
      '{% set l = [2, 1] %}{% do l.insert(-1, 5) %}{% do l.sort(reverse=true) %}{% do l.append(l) %}{{ l.pop(0) }} {{ l }}',
      '5 [2, 1, [...]]',
    ],
    [
      "{% set d = dict(a=1) %}{% do d.update([('b', 2)], c=3) %}{{ d.popitem() }} {{ d.setdefault('a', 9) }} {{ d }}",
      "('c', 3) 1 {'a': 1, 'b': 2}",
    ],
    [
      "{% set g = [1, 2, 3] | select %}{{ g | first }} {{ g | list }} {{ g | list }} {{ 'true' if g }}",
      '1 [2, 3] [] true',
    ],
  ])('%j', ([template, expected]) => {
    expect(rendered(template)).toBe(expected)
  })
})
